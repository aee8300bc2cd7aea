import type { Run } from '../errors/run';
import type { Check } from './object-check';
import { defer, runTasks, takeTasks } from './turns';

function runSteps(steps: readonly Check[], value: object, run: Run, depth: number): void {
  for (const [index, step] of steps.entries()) {
    const { failures } = run;
    const outer = takeTasks(run);
    step(value, run, depth);
    const tasks = takeTasks(run);
    run.tasks = outer;
    // A value that failed to bind has not passed this step's rules: they never saw it.
    const failed =
      run.failures > failures ||
      (run.errors.length > 0 && run.hasErrorsWithin(run.placeAt(depth), 'binding'));
    if (tasks) {
      const [place, { visit }] = [run.placeAt(depth), run];
      defer(run, async () => {
        const before = run.failures;
        await runTasks(run, tasks);
        if (failed || run.failures > before) return;
        run.visit = visit;
        runSteps(steps.slice(index + 1), value, run, run.moveTo(place));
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
