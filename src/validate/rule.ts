import { classOfInstance, isPlainObject, isThenable } from '../declare/class';
import { modelOf } from '../declare/class-model';
import { readsLeftOut } from '../declare/derived-classes';
import type { PlacedConstraint } from '../declare/field-model';
import { warnOnce } from '../declare/mistakes';
import type { Place } from '../errors/place';
import type { Run } from '../errors/run';
import { CLASS_RANK } from '../errors/source-order';
import { applies, isWanted, type Judge, type Test, type Verdict } from './judge';
import type { Selection } from './selection';
import { assertCanWait, defer, muted } from './turns';
import { ViolationReporter } from './violation-reporter';

/** Checks a value of `object`, which is at the first `depth` steps of the run's path. */
export interface Step {
  apply(value: unknown, object: object, run: Run, depth: number): void;
}

/** A depth in the run's path, or a place for work that goes on after the path has moved. */
type Position = number | Place;

const placeOf = (at: Position, run: Run): Place => (typeof at === 'number' ? run.placeAt(at) : at);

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

  /** Whether it belongs to one of the groups. */
  isIn(selection: Selection): boolean {
    return this.constraint.groups.some((group) => selection.has(group));
  }

  apply(value: unknown, object: object, run: Run, depth: number): void {
    if (run.stopped || !this.#applies(value, object, run, depth)) return;
    if (run.marks !== undefined && this.#meetsGaps(value, run)) return;
    if (this.#async) {
      const place = run.placeAt(depth);
      this.#putOff(value, run, depth, () => this.#decide(value, object, run, place));
      return;
    }
    const verdict = this.#decide(value, object, run, depth);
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

  #applies(value: unknown, object: object, run: Run, depth: number): boolean {
    const { constraint } = this;
    try {
      return applies(constraint, this.#judge, value, object, run.context);
    } catch (error) {
      const steps = this.#isClassLevel ? 0 : 1 + constraint.scope.length;
      const ask = (given: object): unknown => isWanted(constraint, given, run.context);
      this.#excuse(error, object, ask, run, depth - steps);
      return false;
    }
  }

  #decide(value: unknown, object: object, run: Run, at: Position): Verdict | Promise<Verdict> {
    return this.#isClassLevel
      ? this.#decideOnObject(object, run, at)
      : this.#judge.decide(value, object, run.context);
  }

  #decideOnObject(object: object, run: Run, at: Position): Verdict | Promise<Verdict> {
    const decide = (given: object): Verdict | Promise<Verdict> =>
      this.#judge.decide(given, given, run.context);
    const excuse = (error: unknown, where: Position): true => {
      const ask = (given: object): unknown => muted(Promise.resolve(decide(given)));
      this.#excuse(error, object, ask, run, where);
      return true;
    };
    try {
      const verdict = decide(object);
      if (!isThenable(verdict)) return verdict;
      const place = placeOf(at, run);
      return verdict.catch((error: unknown) => excuse(error, place));
    } catch (error) {
      return excuse(error, at);
    }
  }

  /** Like a getter, code that reads the object may trip over a field with an error, or one left out. */
  #excuse(
    error: unknown,
    object: object,
    ask: (given: object) => unknown,
    run: Run,
    at: Position,
  ): void {
    if (!(error instanceof TypeError)) throw error;
    const model = modelOf(classOfInstance(object));
    if (this.constraint.fromSource && readsLeftOut(model, object, ask)) return;
    (run.thrown ??= []).push({ place: placeOf(at, run), error });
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
