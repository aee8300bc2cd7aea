import type { JsonSchema } from '../model/constraint';
import type { FieldModel } from '../model/field-model';
import { Default, type Group } from '../model/groups';
import type { Extension } from '../read/extension';

/**
 * What a schema describes:
 * - `json`: the input of a JSON body.
 * - `text`: the input of a form, a URL, headers or cookies, where there is no `null`.
 * - `output`: the bound value, with property names.
 * - `response`: what `serialize` writes.
 */
export type Side = 'json' | 'text' | 'output' | 'response';

/** All of a binder's configuration that a schema can reflect. */
export interface SchemaSettings {
  readonly side: Side;
  /** The groups that are sure to be checked. */
  readonly groups: readonly Group[];
  readonly extension?: Extension | undefined;
  readonly rejectsUnknown: boolean;
  readonly requiredByDefault: boolean;
  readonly emptyAsNull?: boolean | undefined;
  /** Whether the input is a JSON merge patch (RFC 7396) for a stored object. */
  readonly isPatch?: boolean;
  /** Whether unions get OpenAPI's `discriminator`, which JSON Schema does not know. */
  readonly discriminators?: boolean;
  /** For the `text` side: whether a field with this schema is sent as JSON inside its string. */
  readonly isSentAsJson?: (field: FieldModel, schema: JsonSchema) => boolean;
}

/** The settings for a type on its own, with no binder options. */
export function plainSettings(side: Side): SchemaSettings {
  return {
    side,
    groups: [Default],
    rejectsUnknown: false,
    requiredByDefault: false,
  };
}
