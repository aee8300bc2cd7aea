import type { Run } from '../run/run';

/** One run with the errors of several. Its target and paths are those of `main`. */
export function mergeRuns(main: Run, runs: readonly Run[]): Run {
  if (runs.length === 1) return main;
  const merged = main.withoutErrors(main.root);
  for (const run of runs) {
    for (const error of run.errors.all) merged.report(error);
    merged.errors.truncated ||= run.errors.truncated;
  }
  if (!main.queue && runs.every((run) => run === main || run.errorCount === 0))
    merged.errors.stoppedAt = main.errors.stoppedAt;
  return merged;
}
