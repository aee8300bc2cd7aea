import type { JsonSchema } from '../declare/constraint';
import type { FieldModel } from '../declare/field-model';
import { Default, type Group } from '../declare/groups';
import type { Extension } from '../read/extension';
import type { TypeConverters } from '../read/converters';
import type { FieldLists } from '../read/field-filter';

/**
 * What a schema describes:
 * - `json`: the input of a JSON body.
 * - `text`: the input of a form, a URL, headers or cookies, where there is no `null`.
 * - `output`: the bound value, with property names.
 * - `response`: what `serialize` writes.
 */
export type View = 'json' | 'text' | 'output' | 'response';

/** All of a binder's configuration that a schema can reflect. */
export interface SchemaSettings {
  readonly view: View;
  /** The groups that are sure to be checked. */
  readonly groups: readonly Group[];
  readonly lists: FieldLists;
  readonly typeConverters: TypeConverters;
  readonly extension?: Extension | undefined;
  readonly rejectsUnknown: boolean;
  readonly requiredByDefault: boolean;
  readonly emptyAsNull?: boolean | undefined;
  /** Whether the input is a JSON merge patch (RFC 7396) for a stored object. */
  readonly isPatch?: boolean;
  /** Whether unions get OpenAPI's `discriminator`, which JSON Schema does not know. */
  readonly discriminators?: boolean;
  /** For the `text` view: whether a field with this schema is sent as JSON inside its string. */
  readonly isSentAsJson?: (field: FieldModel, schema: JsonSchema) => boolean;
}

/** The settings for a type on its own, with no binder options. */
export function plainSettings(view: View): SchemaSettings {
  return {
    view,
    groups: [Default],
    lists: { allowed: [], disallowed: [], required: [], converters: new Map() },
    typeConverters: [],
    rejectsUnknown: false,
    requiredByDefault: false,
  };
}
