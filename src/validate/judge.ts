import { type Class, isDeclaredAsync, isPlainObject, isThenable } from '../declare/class';
import type { Constraint, ConstraintValidator } from '../declare/constraint';
import type { ConstraintContext, ValidationContext, Violation } from '../declare/context';
import { assertKnownKeys } from '../declare/mistakes';
import { isOfKind } from '../declare/value-kinds';
import { isOpenType, UNKNOWN, type ValueType } from '../declare/value-type';

/** Gives the instance of a `validatedBy` class, such as from a dependency-injection container. */
// Containers ask for constructors with `any` parameters, which `never` would not satisfy.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Resolve = (type: new (...args: any[]) => object) => unknown;

/** `true` for a pass. Otherwise the errors to report, or none for the default one. */
export type Verdict = true | readonly Violation[];

/** A synchronous test that needs nothing but the value. */
export type Test = (value: unknown, clock: ValidationContext['clock']) => boolean;

/** Decides on a value for one use of a constraint. */
export interface Judge {
  /** Does all that `decide` does, for a value that the constraint is meant to see. */
  readonly test: Test | undefined;
  readonly checksMissing: boolean;
  readonly async: boolean;
  decide(value: unknown, object: object, context: ValidationContext): Verdict | Promise<Verdict>;
}

/** What judges are made with. */
export interface JudgeSettings {
  /** Whether values are sure to be of their declared type, as they are straight after binding. */
  readonly trusted: boolean;
  readonly instanceOf: (type: Class) => ConstraintValidator;
}

/** The verdict that reports the constraint's own error. */
const DEFAULT_ERROR: Verdict = [];

const isString = (value: unknown): boolean => typeof value === 'string';
const HOLDS_DECLARED: Partial<Record<ValueType['kind'], (value: unknown) => boolean>> = {
  string: isString,
  decimal: isString,
  localDate: isString,
  number: Number.isFinite,
  integer: Number.isSafeInteger,
  boolean: (value) => typeof value === 'boolean',
  bigint: (value) => typeof value === 'bigint',
  date: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  list: Array.isArray,
  map: isPlainObject,
  object: (value) => typeof value === 'object',
};

function preparedTest(
  { definition, attributes }: Constraint,
  type: ValueType,
  trusted: boolean,
): Test | undefined {
  const { prepare, types } = definition;
  if (!prepare) return undefined;
  const typed = prepare(attributes, type);
  const isOpen = isOpenType(type);
  if (trusted && (!isOpen || !types)) return typed;
  const holds = HOLDS_DECLARED[type.kind];
  let general = isOpen ? typed : undefined;
  // A value of a kind that the constraint cannot check fails it, rather than slipping through.
  return (value, clock) => {
    if (value === undefined || value === null || holds?.(value)) return typed(value, clock);
    general ??= prepare(attributes, UNKNOWN);
    return (!types || isOfKind(types, value)) && general(value, clock);
  };
}

function customJudge(
  constraint: Constraint,
  settings: JudgeSettings,
): Pick<Judge, 'async' | 'decide'> {
  const { definition, attributes } = constraint;
  const { validatedBy, types } = definition;
  const validator = validatedBy
    ? settings.instanceOf(validatedBy)
    : (definition as ConstraintValidator);
  return {
    async: definition.async ?? isDeclaredAsync(validator.isValid),
    decide(value, object, outer) {
      if (types && value !== undefined && value !== null && !isOfKind(types, value))
        return DEFAULT_ERROR;
      const violations: Violation[] = [];
      const addViolation = (violation: Violation): void => {
        assertKnownKeys('addViolation', violation, ['field', 'message', 'params']);
        violations.push(violation);
      };
      const context: ConstraintContext = { ...outer, object, addViolation };
      const verdictOf = (valid: unknown): Verdict => {
        // Other libraries return the error's text, which would count as a pass here.
        if (valid && typeof valid === 'string') {
          throw new TypeError(
            `@${definition.name}: isValid must return a boolean. Give a text to addViolation.`,
          );
        }
        return valid && violations.length === 0 ? true : violations;
      };
      const valid = validator.isValid(value, attributes, context);
      return isThenable(valid) ? Promise.resolve(valid).then(verdictOf) : verdictOf(valid);
    },
  };
}

/** Whether a judge has a say on a value, going by `when` and by the value being there. */
export function applies(
  constraint: Constraint,
  judge: Judge,
  value: unknown,
  object: object,
  context: ValidationContext,
): boolean {
  if ((value === undefined || value === null) && !judge.checksMissing) return false;
  return isWanted(constraint, object, context);
}

/** What a constraint's `when` says about the object. */
export function isWanted(
  { when }: Constraint,
  object: object,
  context: ValidationContext,
): boolean {
  const wanted: unknown = when ? when(object, context) : true;
  if (isThenable(wanted))
    throw new TypeError('when must be synchronous. Decide in isValid instead.');
  return Boolean(wanted);
}

/** Passes if all parts pass, and stops at the first that does not. */
function allOf(parts: readonly (readonly [Constraint, Judge])[]): Judge {
  const decideFrom = (
    start: number,
    ...args: Parameters<Judge['decide']>
  ): Verdict | Promise<Verdict> => {
    for (const [index, [constraint, judge]] of parts.entries()) {
      if (index < start || !applies(constraint, judge, ...args)) continue;
      const verdict = judge.decide(...args);
      if (isThenable(verdict)) {
        return verdict.then((late) =>
          late === true ? decideFrom(index + 1, ...args) : DEFAULT_ERROR,
        );
      }
      if (verdict !== true) return DEFAULT_ERROR;
    }
    return true;
  };
  return {
    test: undefined,
    checksMissing: parts.some(([, judge]) => judge.checksMissing),
    async: parts.some(([, judge]) => judge.async),
    decide: (...args) => decideFrom(0, ...args),
  };
}

/** The judges of a constraint: one, or two for a composition with both sync and async parts. */
export function judgesOf(
  constraint: Constraint,
  type: ValueType,
  settings: JudgeSettings,
): Judge[] {
  if (constraint.parts) {
    const parts = constraint.parts.flatMap((part) =>
      judgesOf(part, type, settings).map((judge) => [part, judge] as const),
    );
    return [false, true]
      .map((async) => parts.filter(([, judge]) => judge.async === async))
      .filter((some) => some.length > 0)
      .map(allOf);
  }
  const checksMissing = constraint.definition.checksMissing ?? false;
  const test = preparedTest(constraint, type, settings.trusted);
  if (!test) return [{ test, checksMissing, ...customJudge(constraint, settings) }];
  const decide: Judge['decide'] = (value, _object, context) =>
    test(value, context.clock) === true ? true : DEFAULT_ERROR;
  return [{ test, checksMissing, async: false, decide }];
}

/** Gets, once each, the instances of `validatedBy` classes. */
export function instanceCache(resolve: Resolve | undefined): JudgeSettings['instanceOf'] {
  const instances = new WeakMap<Class, ConstraintValidator>();
  return (type) => {
    if (!resolve && type.length > 0) {
      throw new TypeError(
        `${type.name} takes constructor arguments. Supply it with the option resolve.`,
      );
    }
    const concrete = type as new () => object;
    const instance = (instances.get(type) ?? (resolve ? resolve(concrete) : new concrete())) as
      ConstraintValidator | undefined;
    if (typeof instance?.isValid !== 'function') {
      throw new TypeError(`resolve(${type.name}) must return an object with an isValid method.`);
    }
    instances.set(type, instance);
    return instance;
  };
}
