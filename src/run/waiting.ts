import type { MaybePromise } from '../reflection/promises';
import type { Run } from './run';

/** Acts on each item in turn until the run stops. There is no promise unless an action makes one. */
export function forEachInOrder<T>(
  run: Run,
  items: readonly T[],
  act: (item: T) => MaybePromise,
): MaybePromise {
  for (let index = 0; index < items.length && !run.stopped; index++) {
    const promise = act(items[index] as T);
    if (promise) return continueInOrder(run, items, act, index + 1, promise);
  }
  noteSkippedPass(run);
  return undefined;
}

async function continueInOrder<T>(
  run: Run,
  items: readonly T[],
  act: (item: T) => MaybePromise,
  next: number,
  first: Promise<void>,
): Promise<void> {
  await first;
  for (let index = next; index < items.length && !run.stopped; index++) {
    run.signal?.throwIfAborted();
    await act(items[index] as T);
  }
}

/** Called after several passes over one value: if one has stopped the run, the rest saw nothing. */
export function noteSkippedPass(run: Run): void {
  if (run.stopped) run.errors.stoppedAt = undefined;
}

/** Throws if the caller cannot wait for `rule`. */
export function assertCanWait(run: Run, rule: string): void {
  if (!run.synchronous) return;
  throw new Error(
    `${rule} is asynchronous, so a synchronous call cannot check it. ` +
      'Await bind() or validate() instead, or make the @Validated method async.',
  );
}
