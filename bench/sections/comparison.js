// What the sections that compare the contenders in process have in common.
import { CONTENDERS } from '../contenders/index.js';
import { TASKS } from '../contenders/tasks.js';
import { timeCalls } from '../harness/time-calls.js';
import { times, withSpread } from '../report/numbers.js';
import { table } from '../report/table.js';

/** Times the named contenders on one case. A `ratio` is a contender's time over the first's. */
export async function compare(title, names, input, options) {
  const results = await timeCalls(
    names.map((name) => ({ name, ...input })),
    options,
  );
  const [ours] = results;
  const contenders = TASKS[input.workload]?.contenders ?? CONTENDERS;
  const points = results.map((result) => ({
    ...result,
    ...contenders[result.name],
    isOurs: result === ours,
    ratio: result.micros / ours.micros,
  }));
  return { title, ...input, points };
}

/** One row for each contender, and two columns for each comparison. */
export function comparisonTable(comparisons) {
  const cells = (point) =>
    point ? [withSpread(point.micros, point.spread), times(point.ratio)] : ['', ''];
  return table([
    ['Contender', 'Gives', ...comparisons.flatMap(({ title }) => [`${title}, µs`, '÷ ours'])],
    ...comparisons[0].points.map(({ name, label, gives }) => [
      label,
      gives,
      ...comparisons.flatMap(({ points }) => cells(points.find((point) => point.name === name))),
    ]),
  ]);
}
