import { warnOnce } from '../diagnostics/warnings';
import { CLASS_RANK } from '../errors/source-order';
import type { DeclaredConstraint } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import { classOfInstance } from '../reflection/classes';
import { isThenable, markHandled, type MaybePromise } from '../reflection/promises';
import { isPlainObject } from '../reflection/properties';
import { AsyncQueue } from '../run/async-queue';
import { HeldErrors } from '../run/held-errors';
import type { Run } from '../run/run';
import { assertCanWait } from '../run/waiting';
import { enqueueRule, skipsElement } from './async-rules';
import { applies, type Evaluation, type Evaluator } from './evaluator';
import type { GroupSet } from './group-order';
import { passes, type ValueTest } from './value-test';
import { ViolationReporter } from './violation-reporter';

/** Checks a value of `object`, whose path is the first `depth` keys of the run's cursor. */
export interface ValueRule {
  apply(value: unknown, object: object, run: Run, depth: number): void;
}

/** A depth of the run's cursor, or a fixed path for async work, during which the cursor moves on. */
type PathOrDepth = number | FieldPath;

const pathOf = (at: PathOrDepth, run: Run): FieldPath =>
  typeof at === 'number' ? run.cursor.pathAt(at) : at;

type Evaluate = (
  value: unknown,
  object: object,
  run: Run,
  at: PathOrDepth,
) => Evaluation | Promise<Evaluation>;

/** One use of a constraint, ready to run. */
export class Rule implements ValueRule {
  readonly constraint: DeclaredConstraint;
  readonly checksMissing: boolean;
  readonly isAsync: boolean;
  /** Whether it also runs on a list or a map in which some elements failed to bind. */
  readonly checksIncomplete: boolean;
  /** Set if the rule needs only the value and has no `when`. Generated code calls this directly. */
  readonly valueTest: ValueTest | undefined;
  /** Set if the rule is not async and has no `when`. Generated code calls it, then `conclude`. */
  readonly evaluate: Evaluate | undefined;
  readonly #evaluate: Evaluate;
  readonly #evaluator: Evaluator;
  readonly #reporter: ViolationReporter;
  readonly #isClassLevel: boolean;

  constructor(constraint: DeclaredConstraint, evaluator: Evaluator, rank: number) {
    this.constraint = constraint;
    this.checksMissing = evaluator.checksMissing;
    this.isAsync = evaluator.async;
    // Not every part of a composition can cope with missing elements.
    this.checksIncomplete = evaluator.checksMissing && !constraint.parts;
    this.valueTest = constraint.when ? undefined : evaluator.valueTest;
    this.#evaluator = evaluator;
    this.#reporter = new ViolationReporter(constraint, rank);
    this.#isClassLevel = rank >= CLASS_RANK;
    const { evaluate } = evaluator;
    // A closure, since V8 takes what it captures for constants and can then inline `isValid`.
    this.#evaluate = this.#isClassLevel
      ? (_value, object, run, at) => {
          try {
            const evaluation = evaluate(object, object, run.context);
            return evaluation === true || this.#holdingBack(evaluation, object, run, at);
          } catch (error) {
            return this.#holdBack(error, object, run, at);
          }
        }
      : (value, object, run) => evaluate(value, object, run.context);
    this.evaluate = constraint.when || evaluator.async ? undefined : this.#evaluate;
  }

  /** Whether it belongs to one of the groups. */
  isIn(groupSet: GroupSet): boolean {
    return this.constraint.groups.some((group) => groupSet.has(group));
  }

  apply(value: unknown, object: object, run: Run, depth: number): void {
    if (run.stopped || run.errorFilter?.skips(run.cursor.keys, depth)) return;
    if (this.valueTest && !run.unbound) {
      if (!passes(this.valueTest, value, run.context.clock)) this.fail(value, run, depth);
      return;
    }
    if (!this.#applies(value, object, run, depth)) return;
    if (this.#holdsPlaceholder(value, run)) return;
    if (this.isAsync || run.queue?.foundAsync.has(this)) {
      if (run.synchronous) assertCanWait(run, `@${this.constraint.definition.name}`);
      enqueueRule(this, value, object, run, depth);
      return;
    }
    const evaluation = this.#evaluate(value, object, run, depth);
    if (evaluation !== true) this.conclude(evaluation, value, run, depth);
  }

  /** Reports the errors of an evaluation, at once or when its promise has been awaited. */
  conclude(
    evaluation: Exclude<Evaluation, true> | Promise<Evaluation>,
    value: unknown,
    run: Run,
    depth: number,
  ): void {
    if (!isThenable(evaluation)) {
      this.#report(evaluation, value, run, run.cursor.pathAt(depth));
      return;
    }
    // A plain function has returned a promise. For the rest of this input it waits its turn, so
    // that a long list cannot start all its lookups at once.
    AsyncQueue.of(run).foundAsync.add(this);
    const started = markHandled(evaluation);
    const { definition } = this.constraint;
    assertCanWait(run, `@${definition.name}`);
    const path = run.cursor.pathAt(depth);
    AsyncQueue.of(run).add(() => {
      if (!this.#hasFailedOthers(run, path)) return this.#settle(started, value, run, path);
      const what = `@${definition.name} returns a promise, and ran on a value with other errors`;
      return warnOnce(
        definition,
        `${what}. Make its isValid an async function, or set async: true.`,
      );
    });
  }

  /** Runs an async rule whose turn has come, unless its value is known to be invalid. */
  start(value: unknown, object: object, run: Run, path: FieldPath): MaybePromise {
    if (run.errorFilter?.guards(path, this.#isClassLevel)) return undefined;
    if (run.errorCount > 0 && this.#hasFailedOthers(run, path)) {
      // If the rule has failed here in another group, it fails this step of a sequence too.
      const { name } = this.constraint.definition;
      if (run.errors.at(path).some(({ code }) => code === name)) run.failures++;
      return undefined;
    }
    if (run.errorCount > 0 && skipsElement(run, path)) return undefined;
    run.signal?.throwIfAborted();
    return this.#settle(this.#evaluate(value, object, run, path), value, run, path);
  }

  /** Reports the rule's own error for the value at the run's path. */
  fail(value: unknown, run: Run, depth: number): void {
    if (run.stopped || this.#holdsPlaceholder(value, run)) return;
    this.#reporter.report(run, run.cursor.pathAt(depth), value);
  }

  #applies(value: unknown, object: object, run: Run, depth: number): boolean {
    const { constraint } = this;
    try {
      return applies(constraint, this.#evaluator, value, object, run.context);
    } catch (error) {
      const steps = this.#isClassLevel ? 0 : 1 + constraint.scope.length;
      this.#holdBack(error, object, run, depth - steps);
      return false;
    }
  }

  /** Holds back what an async class-level rule throws later. */
  #holdingBack(
    evaluation: Evaluation | Promise<Evaluation>,
    object: object,
    run: Run,
    at: PathOrDepth,
  ): Evaluation | Promise<Evaluation> {
    if (!isThenable(evaluation)) return evaluation;
    const path = pathOf(at, run);
    return evaluation.catch((error: unknown) => this.#holdBack(error, object, run, path));
  }

  /** Defers a `TypeError`, whose cause may be a field that is invalid or missing. */
  #holdBack(error: unknown, object: object, run: Run, at: PathOrDepth): true {
    if (!(error instanceof TypeError)) throw error;
    const model = run.root.view(classOfInstance(object));
    if (model.hooks?.excuses(error, object, model, this.constraint, this.#isClassLevel))
      return true;
    HeldErrors.of(run).add(pathOf(at, run), error);
    return true;
  }

  /** A rule skips such a container: the client never sent the placeholder, so it must not be checked. */
  #holdsPlaceholder(value: unknown, run: Run): boolean {
    const { unbound } = run;
    if (!unbound || this.checksIncomplete || !(Array.isArray(value) || isPlainObject(value)))
      return false;
    return Object.values(value).some((element) => unbound.isPlaceholder(element));
  }

  async #settle(
    pending: Evaluation | Promise<Evaluation>,
    value: unknown,
    run: Run,
    path: FieldPath,
  ): Promise<void> {
    const evaluation = await pending;
    if (evaluation !== true) this.#report(evaluation, value, run, path);
  }

  /** A class-level rule ignores the errors of fields, which would otherwise hide its own. */
  #hasFailedOthers(run: Run, path: FieldPath): boolean {
    return this.#isClassLevel ? run.errors.at(path).length > 0 : run.errors.hasWithin(path);
  }

  #report(violations: Exclude<Evaluation, true>, value: unknown, run: Run, path: FieldPath): void {
    if (violations.length === 0) this.#reporter.report(run, path, value);
    for (const violation of violations) {
      if (run.stopped) return;
      this.#reporter.reportViolation(run, { path, value }, violation);
    }
  }
}
