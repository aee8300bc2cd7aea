import { accessOf } from '../../src/access/access-view';
import type { JsonSchema } from '../../src/model/constraint';
import { writeSchema } from '../../src/schema/schema-writer';
import { plainSettings } from '../../src/schema/settings';
import { writtenView } from '../../src/serialize/written-fields';
import type { ValueType } from '../../src/types/value-type';
import type { ResponseSettings } from './route-notes';

/** The `content` of a response: a schema for each media type. */
export type Content = Record<string, { schema: JsonSchema }>;

/** The schema of what `serialize` writes for a type. */
export function responseSchemaOf(type: ValueType, settings: ResponseSettings): JsonSchema {
  const { naming, adapter: extension, requiredByDefault = false } = settings;
  const view = writtenView(accessOf(type, 'writeOnly', naming, extension).view, extension);
  return writeSchema(
    { type, view },
    { ...plainSettings('response'), extension, requiredByDefault, discriminators: true },
  );
}
