import { classOfInstance, isPlainObject, isThenable } from '../declare/class';
import { modelOf } from '../declare/class-model';
import { readsLeftOut } from '../declare/derived-classes';
import type { PlacedConstraint } from '../declare/field-model';
import { warnOnce } from '../declare/mistakes';
import type { Place } from '../errors/place';
import type { Run } from '../errors/run';
import { CLASS_RANK } from '../errors/source-order';
import { applies, type Judge, type Test, type Verdict } from './judge';
import { assertCanWait, defer, muted } from './turns';
import { ViolationReporter } from './violation-reporter';

/** Checks a value of `object`, which is at the first `depth` steps of the run's path. */
export interface Step {
  apply(value: unknown, object: object, run: Run, depth: number): void;
}

/** One use of a constraint, ready to run. */
export class Rule implements Step {
  readonly constraint: PlacedConstraint;
  readonly checksMissing: boolean;
  /** Whether it also judges a list or a map some of whose elements failed to bind. */
  readonly checksRemains: boolean;
  /** All there is to the rule, where it is that simple. Generated code calls this directly. */
  readonly test: Test | undefined;
  readonly #judge: Judge;
  readonly #reporter: ViolationReporter;
  readonly #isClassLevel: boolean;
  #async: boolean;

  constructor(constraint: PlacedConstraint, judge: Judge, rank: number) {
    this.constraint = constraint;
    this.checksMissing = judge.checksMissing;
    // The parts of a composition may not expect gaps.
    this.checksRemains = judge.checksMissing && !constraint.parts;
    this.test = constraint.when ? undefined : judge.test;
    this.#judge = judge;
    this.#reporter = new ViolationReporter(constraint, rank);
    this.#isClassLevel = rank >= CLASS_RANK;
    this.#async = judge.async;
  }

  apply(value: unknown, object: object, run: Run, depth: number): void {
    const { context } = run;
    if (run.stopped || !applies(this.constraint, this.#judge, value, object, context)) return;
    if (run.marks !== undefined && this.#meetsGaps(value, run)) return;
    if (this.#async) {
      this.#putOff(value, run, depth, () => this.#judge.decide(value, object, context));
      return;
    }
    const verdict = this.#isClassLevel
      ? this.#decideOnObject(object, run, depth)
      : this.#judge.decide(value, object, context);
    if (verdict === true) return;
    if (!isThenable(verdict)) {
      this.#report(verdict, value, run, run.placeAt(depth));
      return;
    }
    // A plain function has returned a promise. From here on it waits for the other rules.
    this.#async = true;
    const started = muted(verdict);
    this.#putOff(value, run, depth, () => started, true);
  }

  /** Reports the rule's own error for the value at the run's path. */
  fail(value: unknown, run: Run, depth: number): void {
    if (run.stopped || (run.marks !== undefined && this.#meetsGaps(value, run))) return;
    this.#reporter.report(run, run.placeAt(depth), value);
  }

  /** Like a getter, a class's rule may trip over a field that has an error, or was left out. */
  #decideOnObject(object: object, run: Run, depth: number): Verdict | Promise<Verdict> {
    const decide = (given: object): Verdict | Promise<Verdict> =>
      this.#judge.decide(given, given, run.context);
    try {
      return decide(object);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const model = modelOf(classOfInstance(object));
      if (this.constraint.fromSource && readsLeftOut(model, object, decide)) return true;
      (run.thrown ??= []).push({ place: run.placeAt(depth), error });
      return true;
    }
  }

  /** Placeholders are not what the client sent, so a verdict on them would be made up. */
  #meetsGaps(value: unknown, run: Run): boolean {
    if (this.checksRemains || !(Array.isArray(value) || isPlainObject(value))) return false;
    return Object.values(value).some((element) => run.isPlaceholder(element));
  }

  #putOff(
    value: unknown,
    run: Run,
    depth: number,
    decide: () => Verdict | Promise<Verdict>,
    hasStarted = false,
  ): void {
    const { definition } = this.constraint;
    assertCanWait(run, `@${definition.name}`);
    const place = run.placeAt(depth);
    defer(run, async () => {
      if (!this.#hasFailedOthers(run, place)) {
        const verdict = await decide();
        if (verdict !== true) this.#report(verdict, value, run, place);
      } else if (hasStarted) {
        const what = `@${definition.name} returns a promise, and ran on a value with other errors`;
        warnOnce(definition, `${what}. Make its isValid an async function, or set async: true.`);
      }
    });
  }

  /** A class's rule does not depend on its fields' rules, or their errors would hide its own. */
  #hasFailedOthers(run: Run, place: Place): boolean {
    return this.#isClassLevel ? run.errorsAt(place).length > 0 : run.hasErrorsWithin(place);
  }

  #report(violations: Exclude<Verdict, true>, value: unknown, run: Run, place: Place): void {
    if (violations.length === 0) this.#reporter.report(run, place, value);
    for (const violation of violations)
      this.#reporter.reportViolation(run, { place, value }, violation);
  }
}
