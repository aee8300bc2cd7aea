import { AsyncQueue } from '../run/async-queue';
import type { Run } from '../run/run';
import { Visits } from '../run/visits';
import type { Check } from './object-check';

function runSteps(steps: readonly Check[], value: object, run: Run, depth: number): void {
  for (const [index, step] of steps.entries()) {
    const { failures } = run;
    const outer = run.queue?.take();
    step(value, run, depth);
    const tasks = run.queue?.take();
    if (run.queue) run.queue.tasks = outer;
    // A value that failed to bind has not passed this step's rules: they never saw it.
    const failed =
      run.failures > failures ||
      (run.errorCount > 0 && run.errors.hasWithin(run.cursor.pathAt(depth), 'binding'));
    if (tasks) {
      const [path, visit] = [run.cursor.pathAt(depth), run.visits?.current];
      const queue = AsyncQueue.of(run);
      queue.add(async () => {
        const before = run.failures;
        await queue.runTasks(tasks);
        if (failed || run.failures > before) return;
        (run.visits ??= new Visits()).current = visit;
        runSteps(steps.slice(index + 1), value, run, run.cursor.moveTo(path));
      });
    }
    if (tasks || failed) return;
  }
}

/** Runs checks in order, up to the first that finds an error. Async rules count for their step. */
export function sequenceCheck(steps: readonly Check[]): Check {
  return (value, run, depth) => runSteps(steps, value, run, depth);
}

/** Runs all of the checks. */
export function combinedCheck(checks: readonly Check[]): Check {
  if (checks.length === 1) return checks[0] as Check;
  return (value, run, depth) => {
    for (const check of checks) check(value, run, depth);
  };
}
