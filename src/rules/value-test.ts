import type { Constraint } from '../model/constraint';
import { exemptionOf } from '../model/constraint-fit';
import type { ValidationContext } from '../model/context';
import type { Bindings } from '../reflection/generate';
import { isOpenType } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import { fitsKinds, isOfKind } from '../types/value-kinds';
import type { TypeOfKind, ValueType } from '../types/value-type';

/** A synchronous test that needs nothing but the value. */
export type Test = (value: unknown, clock: ValidationContext['clock']) => boolean;

/** A constraint that is decided by the value alone. */
export interface ValueTest {
  readonly test: Test;
  readonly checksMissing: boolean;
  /** If `test` looks at the value's type first: how it does, and the test for the declared type. */
  readonly declared?:
    { readonly holds: (value: unknown) => boolean; readonly test: Test } | undefined;
}

/**
 * The test of a constraint that has `prepare`. With `trusted`, values are known to be of their
 * declared type, as they are straight after binding.
 */
export function preparedTest(
  constraint: Constraint,
  type: ValueType,
  trusted: boolean,
): ValueTest | undefined {
  const { definition, attributes } = constraint;
  const { prepare, types, checksMissing = false } = definition;
  if (!prepare) return undefined;
  if (type.kind === 'anyOf') return { test: unionTest(constraint, type, trusted), checksMissing };
  const typed = prepare(attributes, type);
  const isOpen = isOpenType(type);
  if (trusted && (!isOpen || !types)) return { test: typed, checksMissing };
  const { holds } = type.def;
  let general = isOpen ? typed : undefined;
  // A value of a kind that the constraint cannot check fails it, rather than slipping through.
  const test: Test = (value, clock) => {
    if (value === undefined || value === null || holds?.(value)) return typed(value, clock);
    general ??= prepare(attributes, UNKNOWN);
    return (!types || isOfKind(types, value)) && general(value, clock);
  };
  return { test, checksMissing, declared: holds && { holds, test: typed } };
}

/** Tests each value as its member's. A value that is missing or of no member has no declared type. */
function unionTest(constraint: Constraint, union: TypeOfKind<'anyOf'>, trusted: boolean): Test {
  const { types } = constraint.definition;
  const isExempt = exemptionOf(constraint, union);
  const general = preparedTest(constraint, UNKNOWN, false);
  const tests = new Map(
    union.members
      .filter((member) => !types || fitsKinds(types, member))
      .map((member) => [member, preparedTest(constraint, member, trusted)]),
  );
  return (value, clock) =>
    isExempt(value) ||
    (tests.get(typeOfValue(union, value)) ?? general)?.test(value, clock) === true;
}

/** Whether a rule runs for this value. Most skip a missing one, and leave it to `@NotNull`. */
export function runsFor(
  { checksMissing }: Pick<ValueTest, 'checksMissing'>,
  value: unknown,
): boolean {
  return checksMissing || (value !== undefined && value !== null);
}

/** Whether a value passes a test. */
export function passes(
  rule: ValueTest,
  value: unknown,
  clock: ValidationContext['clock'],
): boolean {
  return !runsFor(rule, value) || rule.test(value, clock) === true;
}

/** {@link passes} as source, for generated code that has `value` in scope. */
export function passesSource(
  { test, checksMissing, declared }: ValueTest,
  bindings: Bindings,
  clock: string,
): string {
  const callOf = (called: Test): string => `${bindings.add(called)}(value, ${clock}) === true`;
  // V8 inlines only so much into one function, so the usual case goes without the wrapper.
  const call = declared
    ? `(${bindings.add(declared.holds)}(value) ? ${callOf(declared.test)} : ${callOf(test)})`
    : callOf(test);
  return checksMissing ? call : `(value === undefined || value === null || ${call})`;
}
