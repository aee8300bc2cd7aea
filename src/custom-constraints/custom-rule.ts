import { warnOnce } from '../diagnostics/warnings';
import type { Constraint } from '../model/constraint';
import type { DeclaredConstraint } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import { isThenable, markHandled, type MaybePromise } from '../reflection/promises';
import { Rule } from '../rules/rule';
import { AsyncQueue } from '../run/async-queue';
import type { Run } from '../run/run';
import { assertCanWait } from '../run/waiting';
import { reportViolation } from './added-violations';
import { enqueueRule, skipsElement } from './async-rules';
import { type Evaluation, type Evaluator, evaluatorsOf } from './evaluator';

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

/** A rule that runs `isValid`, which may be async and may add errors of its own. */
class CustomRule extends Rule {
  override readonly isAsync: boolean;
  override readonly evaluate: Evaluate | undefined;
  readonly #evaluate: Evaluate;

  constructor(constraint: DeclaredConstraint, rank: number, evaluator: Evaluator) {
    super(constraint, rank, evaluator);
    this.isAsync = evaluator.async;
    const { evaluate } = evaluator;
    // A closure, since V8 takes what it captures for constants and can then inline `isValid`.
    this.#evaluate = this.isClassLevel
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

  protected override check(value: unknown, object: object, run: Run, depth: number): void {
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
    if (run.errorFilter?.guards(path, this.isClassLevel)) return undefined;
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

  #holdBack(error: unknown, object: object, run: Run, at: PathOrDepth): true {
    this.holdBack(error, object, run, pathOf(at, run));
    return true;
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
    return this.isClassLevel ? run.errors.at(path).length > 0 : run.errors.hasWithin(path);
  }

  #report(violations: Exclude<Evaluation, true>, value: unknown, run: Run, path: FieldPath): void {
    if (violations.length === 0) this.reporter.report(run, path, value);
    for (const violation of violations) {
      if (run.stopped) return;
      reportViolation(this.reporter, run, { path, value }, violation);
    }
  }
}

/** Makes the rules of one use of a constraint that has `isValid`, `validatedBy` or parts. */
export const customRules: NonNullable<Constraint['customRules']> = (
  constraint,
  type,
  rank,
  settings,
) => evaluatorsOf(constraint, type, settings).map((one) => new CustomRule(constraint, rank, one));
