import type { MaybePromise } from '../reflection/promises';

/** Work that waits until the synchronous rules have run. An object is smaller than a closure. */
export type Task = (() => unknown) | { start(): unknown };

/** The part of a run that the queue needs. */
interface QueueOwner {
  queue: AsyncQueue | undefined;
  readonly stopped: boolean;
}

/** The asynchronous work of one run. Rules run one at a time, so that their order is fixed. */
export class AsyncQueue {
  /** The async rules that have not been started. */
  tasks: Task[] | undefined = undefined;
  /** The validators that were started and have not been awaited. */
  readonly pending: Set<Promise<void>> = new Set();
  /** The rules that are not declared async, but have returned a promise in this run. */
  readonly foundAsync: Set<object> = new Set();
  /** How many calls of async rules have been added. */
  ruleCalls = 0;
  readonly #run: QueueOwner;

  /** The queue of a run, made on first use. */
  static of(run: QueueOwner): AsyncQueue {
    return (run.queue ??= new AsyncQueue(run));
  }

  private constructor(run: QueueOwner) {
    this.#run = run;
  }

  add(task: Task): void {
    (this.tasks ??= []).push(task);
  }

  /** Removes and returns the tasks that were added so far. */
  take(): Task[] | undefined {
    const { tasks } = this;
    this.tasks = undefined;
    return tasks;
  }

  /** Runs a check, and returns the tasks that it has added in place of keeping them. */
  static tasksOf<R extends QueueOwner>(
    run: R,
    check: (value: object, run: R, depth: number) => void,
    value: object,
    depth: number,
  ): Task[] | undefined {
    const earlier = run.queue?.take();
    check(value, run, depth);
    const tasks = run.queue?.take();
    if (run.queue) run.queue.tasks = earlier;
    return tasks;
  }

  /** Runs tasks one at a time, each followed by those that it has added. */
  async runTasks(tasks: readonly Task[] = this.take() ?? []): Promise<void> {
    for (const task of tasks) {
      if (this.#run.stopped) return;
      const promise = typeof task === 'function' ? task() : task.start();
      if (promise) await promise;
      if (this.tasks) await this.runTasks();
    }
  }

  /** Waits for every validator that has been started, also by a caller that did not await it. */
  awaitPending(): MaybePromise {
    if (this.pending.size === 0) return undefined;
    return (async (): Promise<void> => {
      for (const promise of this.pending) await promise;
    })();
  }
}
