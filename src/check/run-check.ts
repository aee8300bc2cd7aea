import { sortInSourceOrder } from '../errors/source-order';
import type { MaybePromise } from '../reflection/promises';
import type { Run } from '../run/run';
import type { Check } from './object-check';

/** Throws what a getter threw, unless its object has errors: it may count on the other rules. */
export function rethrowHeldErrors(run: Run): undefined {
  const { heldErrors } = run;
  if (!heldErrors) return undefined;
  run.heldErrors = undefined;
  const fault = heldErrors.find(({ path }) => !run.errors.truncated && !run.errors.hasWithin(path));
  if (fault) throw fault.error;
  return undefined;
}

function finish(run: Run, isMixed: boolean, isLast: boolean): undefined {
  run.visits = undefined;
  if (isLast) rethrowHeldErrors(run);
  const errors = isMixed ? run.errors.all : [];
  if (errors.length > 1 && errors.every(({ detail }) => detail.origin !== 'validator')) {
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
  const before = run.errorCount;
  if (check && typeof value === 'object' && value !== null) check(value, run, depth);
  if (run.queue?.tasks) return run.queue.runTasks().then(() => finish(run, true, isLast));
  const isMixed = before > 0 && run.errorCount > before;
  return isMixed || run.heldErrors || run.visits ? finish(run, isMixed, isLast) : undefined;
}
