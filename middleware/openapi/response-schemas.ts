import type { JsonSchema } from '../../src/declare/constraint';
import type { ValueType } from '../../src/declare/value-type';
import { writeSchema } from '../../src/schema/schema-writer';
import { plainSettings } from '../../src/schema/settings';
import type { ResponseSettings } from './route-notes';

/** The `content` of a response: a schema for each media type. */
export type Content = Record<string, { schema: JsonSchema }>;

/** The schema of what `serialize` writes for a type. */
export function responseSchemaOf(type: ValueType, settings: ResponseSettings): JsonSchema {
  return writeSchema(type, { ...plainSettings('response'), ...settings, discriminators: true });
}
