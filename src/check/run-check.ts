import { inOnePass } from '../cache/pass-memo';
import { sortInSourceOrder } from '../errors/source-order';
import type { MaybePromise } from '../reflection/promises';
import type { Run } from '../run/run';
import type { Check } from './object-check';

/** Rethrows what a getter or a class-level rule threw, unless invalid fields of its object explain it. */
export function rethrowHeldErrors(run: Run): undefined {
  const { heldErrors } = run;
  if (!heldErrors) return undefined;
  run.heldErrors = undefined;
  heldErrors.rethrow(run);
  return undefined;
}

function finish(run: Run, needsSorting: boolean, isLast: boolean): undefined {
  run.visits = undefined;
  if (isLast) rethrowHeldErrors(run);
  const errors = needsSorting ? run.errors.all : [];
  if (errors.length > 1 && errors.every(({ detail }) => detail.origin !== 'validator')) {
    sortInSourceOrder(errors);
  }
  return undefined;
}

function runRest(run: Run, errorsBefore: number, isLast: boolean): MaybePromise {
  if (run.queue?.tasks) return run.queue.runTasks().then(() => finish(run, true, isLast));
  return finish(run, errorsBefore > 0 && run.errorCount > errorsBefore, isLast);
}

/**
 * Runs a planned check on a value: the synchronous rules first, then the async ones, one at a time.
 * If it is not the last to report errors, the caller must call `rethrowHeldErrors` afterwards.
 */
export function runCheck(
  check: Check | undefined,
  value: unknown,
  run: Run,
  depth: number,
  isLast = true,
): MaybePromise {
  const before = run.errorCount;
  if (check && typeof value === 'object' && value !== null) inOnePass(check, value, run, depth);
  const isDone = before === 0 && !run.queue && !run.heldErrors && !run.visits;
  return isDone ? undefined : runRest(run, before, isLast);
}
