import type { FieldModel } from '../model/field-model';
import { type AccessorReader, SKIPPED } from '../model/rule-hooks';
import { Rule, type ValueRule } from '../rules/rule';
import { HeldErrors } from '../run/held-errors';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';

/** Checks an object, a list or a map, whose path is the first `depth` keys of the run's cursor. */
export type Check = (value: object, run: Run, depth: number) => void;

/** What is checked of one field. */
export interface FieldCheckPlan {
  readonly field: FieldModel;
  readonly isAccessor: boolean;
  readonly read: AccessorReader<Run>;
  readonly valueRules: readonly ValueRule[];
  readonly nested: Check | undefined;
}

/** What is checked of one class, for one set of groups. */
export interface ObjectCheckPlan {
  readonly fields: readonly FieldCheckPlan[];
  readonly rules: readonly Rule[];
}

type Instance = Record<string, unknown>;

function readAccessor({ read }: FieldCheckPlan, object: object, run: Run, depth: number): unknown {
  try {
    return read(object, run);
  } catch (error) {
    HeldErrors.of(run).add(run.cursor.pathAt(depth), error);
    return SKIPPED;
  }
}

/** Whether a rule also runs for `undefined` and `null`. */
export const seesMissing = (rule: ValueRule): boolean => rule instanceof Rule && rule.checksMissing;

/** Whether a rule runs for a field that may be left unsent, and was. */
export const seesUnsent = (rule: ValueRule): boolean =>
  rule instanceof Rule && rule.checksMissing && !rule.constraint.fromPartial;

const seesIncomplete = (rule: ValueRule): boolean =>
  !(rule instanceof Rule) || rule.checksIncomplete;

/** Checks one field of an object. */
export function checkField(
  plan: FieldCheckPlan,
  unbound: Unbound | undefined,
  object: object,
  run: Run,
  depth: number,
): void {
  const { field, isAccessor, valueRules, nested } = plan;
  const value = unbound?.failed
    ? (unbound.container ?? SKIPPED)
    : isAccessor
      ? readAccessor(plan, object, run, depth)
      : (object as Instance)[field.property];
  if (value === SKIPPED) return;
  run.cursor.keys[depth] = field;
  for (const rule of value === undefined && field.partial
    ? valueRules.filter(seesUnsent)
    : valueRules) {
    // A null that was sent fails NotNull, although the field has kept its default.
    if (unbound === Unbound.NULL && seesMissing(rule)) rule.apply(null, object, run, depth + 1);
    if (!unbound?.failed || seesIncomplete(rule)) rule.apply(value, object, run, depth + 1);
  }
  if (nested && !unbound?.failed && typeof value === 'object' && value !== null)
    nested(value, run, depth + 1);
}

/** Checks an object by a plain loop. */
export function plainCheck({ fields, rules }: ObjectCheckPlan): Check {
  return (object, run, depth) => {
    if (run.unbound?.isPlaceholder(object)) return;
    const unbound = run.unbound?.fieldsOf(object);
    for (const plan of fields) {
      if (run.stopped) return;
      checkField(plan, unbound?.get(plan.field.property), object, run, depth);
    }
    for (const rule of rules) rule.apply(object, object, run, depth);
  };
}

/** Whether the check only tests values: it runs no code of the app's and reaches no other object. */
export function hasOnlyValueTests({ fields, rules }: ObjectCheckPlan): boolean {
  const isTest = (rule: ValueRule): boolean => rule instanceof Rule && rule.valueTest !== undefined;
  const isSimple = ({ isAccessor, nested, valueRules }: FieldCheckPlan): boolean =>
    !isAccessor && !nested && valueRules.every(isTest);
  return rules.length === 0 && fields.every(isSimple);
}
