import type { ValidationContext } from '../declare/context';
import type { Errors } from '../errors/errors';
import type { Run } from '../errors/run';
import { sortInSourceOrder } from '../errors/source-order';
import { objectType } from '../declare/value-type';
import { plannerFor } from './check-planner';
import { classOfTarget, viewOf } from './invoke';
import type { Resolve } from './judge';
import type { Check } from './object-check';
import { orderOf } from './selection';
import { type MaybePromise, runTasks, takeTasks } from './turns';
import type { Validator } from './validator';

/** Throws what a getter threw, unless its object has errors: it may count on the other rules. */
export function settleGetters(run: Run): undefined {
  const { thrown } = run;
  if (!thrown) return undefined;
  run.thrown = undefined;
  const fault = thrown.find(({ place }) => !run.truncated && !run.hasErrorsWithin(place));
  if (fault) throw fault.error;
  return undefined;
}

function finish(run: Run, isMixed: boolean, isLast: boolean): undefined {
  const { errors } = run;
  run.passed = run.visit = undefined;
  if (isLast) settleGetters(run);
  if (isMixed && errors.length > 1 && errors.every(({ detail }) => detail.origin !== 'validator')) {
    sortInSourceOrder(errors);
  }
  return undefined;
}

/**
 * Runs a planned check on a value: the synchronous rules first, and then the others in turn.
 * If it is not the last to report errors, the caller must call `settleGetters` afterwards.
 */
export function runCheck(
  check: Check | undefined,
  value: unknown,
  run: Run,
  depth: number,
  isLast = true,
): MaybePromise {
  const before = run.errors.length;
  if (check && typeof value === 'object' && value !== null) check(value, run, depth);
  if (run.tasks) return runTasks(run, takeTasks(run) ?? []).then(() => finish(run, true, isLast));
  const isMixed = before > 0 && run.errors.length > before;
  return isMixed || run.thrown || run.passed ? finish(run, isMixed, isLast) : undefined;
}

/** The validator that checks constraints. Every chain starts with it. */
export class BeanValidator implements Validator<unknown> {
  readonly name: string = 'the bean validator (all constraints)';
  readonly #resolve: Resolve | undefined;

  constructor(resolve: Resolve | undefined) {
    this.#resolve = resolve;
  }

  supports(): boolean {
    return true;
  }

  /** A chain runs its own planned check instead. This serves a validator that delegates here. */
  validate(target: unknown, errors: Errors, context: ValidationContext): MaybePromise {
    const view = viewOf(errors);
    const location = view.locate('');
    const own = classOfTarget(location, target);
    const type = own ? objectType(own) : location.place.type;
    const check = plannerFor(this.#resolve, 'existing').checkFor(type, orderOf(context.groups));
    return runCheck(check, target, view.run, view.run.moveTo(location.place));
  }
}
