import { CLASS_RANK } from '../errors/source-order';
import type { Constraint } from '../model/constraint';
import type { ValidationContext } from '../model/context';
import type { DeclaredConstraint } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import { classOfInstance } from '../reflection/classes';
import { isThenable } from '../reflection/promises';
import { isPlainObject } from '../reflection/properties';
import { HeldErrors } from '../run/held-errors';
import type { Run } from '../run/run';
import type { GroupSet } from './group-order';
import { passes, runsFor, type ValueTest } from './value-test';
import { ViolationReporter } from './violation-reporter';

/** Checks a value of `object`, whose path is the first `depth` keys of the run's cursor. */
export interface ValueRule {
  apply(value: unknown, object: object, run: Run, depth: number): void;
}

/** Whether the constraint's `when` condition, if it has one, holds for the object. */
export function conditionHolds(
  { when }: Constraint,
  object: object,
  context: ValidationContext,
): boolean {
  const holds: unknown = when ? when(object, context) : true;
  if (isThenable(holds))
    throw new TypeError('when must be synchronous. Decide in isValid instead.');
  return Boolean(holds);
}

/** Whether the constraint must run: `when` allows it, and the value is present or need not be. */
export function applies(
  constraint: Constraint,
  rule: Pick<ValueTest, 'checksMissing'>,
  value: unknown,
  object: object,
  context: ValidationContext,
): boolean {
  return runsFor(rule, value) && conditionHolds(constraint, object, context);
}

/** One use of a constraint, ready to run. A subclass runs those that need more than the value. */
export class Rule implements ValueRule {
  readonly constraint: DeclaredConstraint;
  readonly checksMissing: boolean;
  readonly isAsync: boolean = false;
  /** Whether it also runs on a list or a map in which some elements failed to bind. */
  readonly checksIncomplete: boolean;
  /** Set if the rule needs only the value and has no `when`. Generated code calls this directly. */
  readonly valueTest: ValueTest | undefined;
  /** Set by a subclass if the rule is not async and has no `when`. Generated code calls it, then `conclude`. */
  readonly evaluate?: unknown;
  protected readonly isClassLevel: boolean;
  readonly #rank: number;
  #reporter: ViolationReporter | undefined;
  readonly #test: ValueTest | undefined;

  constructor(
    constraint: DeclaredConstraint,
    rank: number,
    test: ValueTest | Pick<ValueTest, 'checksMissing'>,
  ) {
    this.constraint = constraint;
    this.checksMissing = test.checksMissing;
    // Not every part of a composition can cope with missing elements.
    this.checksIncomplete = test.checksMissing && !constraint.parts;
    this.#test = 'test' in test ? test : undefined;
    this.valueTest = constraint.when ? undefined : this.#test;
    this.#rank = rank;
    this.isClassLevel = rank >= CLASS_RANK;
  }

  /** Made at the first error, since most rules of an app never see one. */
  protected get reporter(): ViolationReporter {
    return (this.#reporter ??= new ViolationReporter(this.constraint, this.#rank));
  }

  /** Whether it belongs to one of the groups. */
  isIn(groupSet: GroupSet): boolean {
    return this.constraint.groups.some((group) => groupSet.has(group));
  }

  apply(value: unknown, object: object, run: Run, depth: number): void {
    if (run.stopped || run.errorFilter?.skips(run.cursor.keys, depth)) return;
    if (this.valueTest && !run.unbound) {
      if (!passes(this.valueTest, value, run.context.clock)) this.fail(value, run, depth);
    } else if (this.#applies(value, object, run, depth) && !this.#holdsPlaceholder(value, run)) {
      this.check(value, object, run, depth);
    }
  }

  /** Reports the rule's own error for the value at the run's path. */
  fail(value: unknown, run: Run, depth: number): void {
    if (run.stopped || this.#holdsPlaceholder(value, run)) return;
    this.reporter.report(run, run.cursor.pathAt(depth), value);
  }

  /** Checks a value that the rule applies to. */
  protected check(value: unknown, object: object, run: Run, depth: number): void {
    try {
      if (passes(this.#test as ValueTest, value, run.context.clock)) return;
    } catch (error) {
      if (!this.isClassLevel) throw error;
      return this.holdBack(error, object, run, run.cursor.pathAt(depth));
    }
    this.fail(value, run, depth);
  }

  /** Defers a `TypeError`, whose cause may be a field that is invalid or missing. */
  protected holdBack(error: unknown, object: object, run: Run, path: FieldPath): void {
    if (!(error instanceof TypeError)) throw error;
    const model = run.root.view(classOfInstance(object));
    if (!model.hooks?.excuses(error, object, model, this.constraint, this.isClassLevel))
      HeldErrors.of(run).add(path, error);
  }

  #applies(value: unknown, object: object, run: Run, depth: number): boolean {
    const { constraint } = this;
    try {
      return applies(constraint, this, value, object, run.context);
    } catch (error) {
      const steps = this.isClassLevel ? 0 : 1 + constraint.scope.length;
      this.holdBack(error, object, run, run.cursor.pathAt(depth - steps));
      return false;
    }
  }

  /** A rule skips such a container: the client never sent the placeholder, so it must not be checked. */
  #holdsPlaceholder(value: unknown, run: Run): boolean {
    const { unbound } = run;
    if (!unbound || this.checksIncomplete || !(Array.isArray(value) || isPlainObject(value)))
      return false;
    return Object.values(value).some((element) => unbound.isPlaceholder(element));
  }
}
