import type { JsonSchema } from '../declare/constraint';
import type { DeclaredConstraint, FieldModel } from '../declare/field-model';
import { membersOf } from '../declare/shapes';
import { breaksRules, type FieldDefault } from './defaults';
import { merge, orNull, withoutNull } from './keywords';
import type { SchemaPosition } from './position';
import type { SchemaSettings } from './settings';
import { needsValue } from './stated-rules';

/**
 * Makes a schema allow or refuse `null`, and under `emptyAsNull` the empty string that stands for
 * it. A form or a URL has no `null` of its own.
 */
export function withNull(
  schema: JsonSchema,
  allowed: boolean,
  { type, filter }: SchemaPosition,
  { view, emptyAsNull }: SchemaSettings,
): JsonSchema {
  const isInput = view === 'json' || view === 'text';
  const canBeEmpty = membersOf(type).some((member) =>
    member.kind === 'enum'
      ? member.values.includes('')
      : member.kind === 'string' || member.kind === 'json',
  );
  const refusesEmpty = emptyAsNull && isInput && canBeEmpty && (!allowed || filter.requires(type));
  const present = refusesEmpty ? merge(schema, { minLength: 1 }) : schema;
  if (view === 'text') return present;
  return allowed ? orNull(present) : withoutNull(present);
}

/** Completes the schema of a field's values with `null` and its default, and says if it is required. */
export function asProperty(
  field: FieldModel,
  position: SchemaPosition,
  value: JsonSchema,
  preset: FieldDefault,
  settings: SchemaSettings,
): { schema: JsonSchema; isRequired: boolean } {
  const { type, filter, groups, rules, isPatch } = position;
  const { view, requiredByDefault } = settings;
  const isDeclaredRequired =
    (field.required ?? (requiredByDefault && !preset.exists)) || filter.requires(type);
  // `partialOf` waives the rules of its source for an unsent field, but not those added later.
  const whenUnsent = rules.filter((rule: DeclaredConstraint) => !rule.fromPartial);
  const isRequired = isDeclaredRequired || breaksRules(preset.value, type, whenUnsent, groups);
  const schemaWith = (takesNull: boolean): JsonSchema =>
    withNull(value, (type.nullable || takesNull) && !needsValue(rules, type), position, settings);
  if (view === 'output' || view === 'response') {
    // A default fills a missing value, so the field is always there.
    const hasDefault = preset.value !== undefined;
    // Where a sent `null` is ignored, only a `@Normalize` can give one.
    const isNeverNull = field.ignoresNull && field.normalizers.length === 0;
    const schema = isNeverNull
      ? withNull(value, false, position, settings)
      : schemaWith(preset.value === null);
    return { schema, isRequired: isRequired || hasDefault };
  }
  if (field.ignoresNull) {
    const mustBeSent = isRequired && !isPatch;
    return { schema: withNull(value, !mustBeSent, position, settings), isRequired: mustBeSent };
  }
  // In a merge patch, a missing key keeps the stored value and `null` clears it.
  if (isPatch)
    return { schema: schemaWith(!isDeclaredRequired && !field.partial), isRequired: false };
  // Unless the type is nullable, the binder reads `null` as "not sent".
  const schema = schemaWith(!isRequired && !field.partial);
  const showsDefault = !isRequired && preset.json !== undefined && preset.json !== null;
  return { schema: showsDefault ? { ...schema, default: preset.json } : schema, isRequired };
}
