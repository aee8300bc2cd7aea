import type { Run, Task } from '../errors/run';

/** The result of work that is synchronous unless something in it is not. */
export type MaybePromise = Promise<void> | undefined;

/** Acts on each item in turn until the run stops. There is no promise unless an action makes one. */
export function inTurn<T>(
  run: Run,
  items: readonly T[],
  act: (item: T) => MaybePromise,
): MaybePromise {
  for (let index = 0; index < items.length && !run.stopped; index++) {
    const promise = act(items[index] as T);
    if (promise) return finishTurns(run, items, act, index + 1, promise);
  }
  return undefined;
}

async function finishTurns<T>(
  run: Run,
  items: readonly T[],
  act: (item: T) => MaybePromise,
  next: number,
  first: Promise<void>,
): Promise<void> {
  await first;
  for (let index = next; index < items.length && !run.stopped; index++)
    await act(items[index] as T);
}

/** Throws if the caller cannot wait for `rule`. */
export function assertCanWait(run: Run, rule: string): void {
  if (!run.synchronous) return;
  throw new Error(
    `${rule} is asynchronous, so a synchronous call cannot check it. ` +
      'Await bind() or validate() instead, or make the @Validated method async.',
  );
}

/** Puts off a task until the synchronous rules have run. */
export function defer(run: Run, task: Task): void {
  (run.tasks ??= []).push(task);
}

/** Runs tasks one at a time, each followed by those that it has put off. */
export async function runTasks(run: Run, tasks: readonly Task[]): Promise<void> {
  for (const task of tasks) {
    if (run.stopped) return;
    await task();
    const added = takeTasks(run);
    if (added) await runTasks(run, added);
  }
}

/** Hands over the tasks that were put off so far. */
export function takeTasks(run: Run): Task[] | undefined {
  const { tasks } = run;
  run.tasks = undefined;
  return tasks;
}

/** Keeps a promise that nobody may wait for from ending the process. Its owner still sees it fail. */
export function muted<T>(promise: PromiseLike<T>): Promise<T> {
  const native = Promise.resolve(promise);
  native.catch(() => undefined);
  return native;
}
