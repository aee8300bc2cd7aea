import type { GroupSet } from '../check/group-order';
import type { Constraint, JsonSchema } from '../declare/constraint';
import type { FieldModel } from '../declare/field-model';
import type { ValueType } from '../declare/value-type';
import type { FieldFilter } from '../read/field-filter';
import { breaksRules, type FieldDefault } from './defaults';
import { orNull, withoutNull } from './keywords';
import type { View } from './scalar-schemas';
import { needsValue } from './stated-rules';

/** A place in the input, with what is checked there. */
export interface SchemaPosition {
  readonly type: ValueType;
  readonly filter: FieldFilter;
  readonly groups: GroupSet;
  readonly rules: readonly Constraint[];
}

/** Says whether `null` is allowed, except in text, which has none. */
export function withNull(schema: JsonSchema, allowed: boolean, view: View): JsonSchema {
  if (view === 'text') return schema;
  return allowed ? orNull(schema) : withoutNull(schema);
}

/** Adds to the schema of a field's values what holds for `null` and for a key that is not sent. */
export function asProperty(
  field: FieldModel,
  { type, filter, groups, rules }: SchemaPosition,
  value: JsonSchema,
  preset: FieldDefault,
  { view, requiredByDefault }: { view: View; requiredByDefault: boolean },
): { schema: JsonSchema; isRequired: boolean } {
  const isRequired =
    (field.required ?? (requiredByDefault && !preset.exists)) ||
    filter.requires(type) ||
    (!field.partial && breaksRules(preset.value, type, rules, groups));
  // Without `nullable`, the binder takes null for "not sent".
  const takesNull = view === 'output' ? preset.value === null : !isRequired && !field.partial;
  const schema = withNull(value, (type.nullable || takesNull) && !needsValue(rules, type), view);
  if (view === 'output') return { schema, isRequired: isRequired || preset.value !== undefined };
  const showsDefault = !isRequired && preset.json !== undefined && preset.json !== null;
  return { schema: showsDefault ? { ...schema, default: preset.json } : schema, isRequired };
}
