import type { JsonSchema } from '../declare/constraint';
import type { FieldModel } from '../declare/field-model';
import { breaksRules, type FieldDefault } from './defaults';
import { orNull, withoutNull } from './keywords';
import type { SchemaPosition } from './position';
import type { SchemaSettings, View } from './settings';
import { needsValue } from './stated-rules';

/** Makes a schema allow or refuse `null`. A form or a URL has no `null`, so there it does neither. */
export function withNull(schema: JsonSchema, allowed: boolean, view: View): JsonSchema {
  if (view === 'text') return schema;
  return allowed ? orNull(schema) : withoutNull(schema);
}

/** Completes the schema of a field's values with `null` and its default, and says if it is required. */
export function asProperty(
  field: FieldModel,
  { type, filter, groups, rules, isPatch }: SchemaPosition,
  value: JsonSchema,
  preset: FieldDefault,
  { view, requiredByDefault }: SchemaSettings,
): { schema: JsonSchema; isRequired: boolean } {
  const isDeclaredRequired =
    (field.required ?? (requiredByDefault && !preset.exists)) || filter.requires(type);
  const isRequired =
    isDeclaredRequired || (!field.partial && breaksRules(preset.value, type, rules, groups));
  const schemaWith = (takesNull: boolean): JsonSchema =>
    withNull(value, (type.nullable || takesNull) && !needsValue(rules, type), view);
  if (view === 'output' || view === 'response') {
    // A default fills a missing value, so the field is always there.
    const hasDefault = preset.value !== undefined;
    return { schema: schemaWith(preset.value === null), isRequired: isRequired || hasDefault };
  }
  // In a merge patch, a missing key keeps the stored value and `null` clears it.
  if (isPatch) return { schema: schemaWith(!isDeclaredRequired), isRequired: false };
  // Unless the type is nullable, the binder reads `null` as "not sent".
  const schema = schemaWith(!isRequired && !field.partial);
  const showsDefault = !isRequired && preset.json !== undefined && preset.json !== null;
  return { schema: showsDefault ? { ...schema, default: preset.json } : schema, isRequired };
}
