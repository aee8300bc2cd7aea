import type { JsonSchema } from '../model/constraint';
import type { DeclaredConstraint, FieldModel } from '../model/field-model';
import { membersOf } from '../types/shapes';
import { breaksRules, type FieldDefault } from './defaults';
import { merge, orNull, withoutNull } from './keywords';
import type { Subject } from './subject';
import type { SchemaSettings } from './settings';
import { needsValue } from './stated-rules';

/**
 * Makes a schema allow or refuse `null`, and under `emptyAsNull` the empty string that stands for
 * it. A form or a URL has no `null` of its own.
 */
export function withNull(
  schema: JsonSchema,
  allowed: boolean,
  { at: { type, isRequired } }: Subject,
  { side, emptyAsNull }: SchemaSettings,
): JsonSchema {
  const isInput = side === 'json' || side === 'text';
  const canBeEmpty = membersOf(type).some((member) =>
    member.kind === 'enum'
      ? member.values.includes('')
      : member.kind === 'string' || member.kind === 'json',
  );
  const refusesEmpty = emptyAsNull && isInput && canBeEmpty && (!allowed || isRequired);
  const present = refusesEmpty ? merge(schema, { minLength: 1 }) : schema;
  if (side === 'text') return present;
  return allowed ? orNull(present) : withoutNull(present);
}

/** What decides whether a field may be missing, beside the field itself. */
type Demands = Pick<Subject, 'rules' | 'groups'> & {
  readonly at: { readonly isRequired: boolean };
};

function isDeclaredRequired(
  field: FieldModel,
  { at }: Demands,
  preset: FieldDefault,
  byDefault: boolean,
): boolean {
  return (field.required ?? (byDefault && !preset.exists)) || at.isRequired;
}

/** Whether an object without the field is sure to be refused. */
export function mustBeThere(
  field: FieldModel,
  subject: Demands,
  preset: FieldDefault,
  byDefault: boolean,
): boolean {
  // `partialOf` waives the rules of its source for an unsent field, but not those added later.
  const whenUnsent = subject.rules.filter((rule: DeclaredConstraint) => !rule.fromPartial);
  return (
    isDeclaredRequired(field, subject, preset, byDefault) ||
    breaksRules(preset.value, field.type, whenUnsent, subject.groups)
  );
}

/** Completes the schema of a field's values with `null` and its default, and says if it is required. */
export function asProperty(
  field: FieldModel,
  subject: Subject,
  value: JsonSchema,
  preset: FieldDefault,
  settings: SchemaSettings,
): { schema: JsonSchema; isRequired: boolean } {
  const {
    at: { type },
    rules,
    isPatch,
  } = subject;
  const { side, requiredByDefault } = settings;
  const isRequired = mustBeThere(field, subject, preset, requiredByDefault);
  const schemaWith = (takesNull: boolean): JsonSchema =>
    withNull(value, (type.nullable || takesNull) && !needsValue(rules, type), subject, settings);
  if (side === 'output' || side === 'response') {
    // A default fills a missing value, so the field is always there.
    const hasDefault = preset.value !== undefined;
    // Where a sent `null` is ignored, only a `@Normalize` can give one.
    const isNeverNull = field.ignoresNull && field.normalizers.length === 0;
    const schema = isNeverNull
      ? withNull(value, false, subject, settings)
      : schemaWith(preset.value === null);
    return { schema, isRequired: isRequired || hasDefault };
  }
  if (field.ignoresNull) {
    const mustBeSent = isRequired && !isPatch;
    return { schema: withNull(value, !mustBeSent, subject, settings), isRequired: mustBeSent };
  }
  // In a merge patch, a missing key keeps the stored value, and `null` clears it without bringing a default back.
  if (isPatch)
    return {
      schema: schemaWith(
        !isDeclaredRequired(field, subject, { ...preset, exists: false }, requiredByDefault) &&
          !field.partial,
      ),
      isRequired: false,
    };
  // Unless the type is nullable, the binder reads `null` as "not sent".
  const schema = schemaWith(!isRequired && !field.partial);
  const showsDefault = !isRequired && preset.json !== undefined && preset.json !== null;
  return { schema: showsDefault ? { ...schema, default: preset.json } : schema, isRequired };
}
