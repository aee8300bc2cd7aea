// What the sections that compare the contenders in process have in common.
import { CONTENDERS, OURS } from '../contenders/index.js';
import { timeCalls } from '../harness/time-calls.js';
import { times, withSpread } from '../report/numbers.js';
import { table } from '../report/table.js';

/** Times the named contenders on one case. A `ratio` is a contender's time over ours. */
export async function compare(title, names, input, options) {
  const results = await timeCalls(
    names.map((name) => ({ name, ...input })),
    options,
  );
  const ours = results.find(({ name }) => name === OURS);
  const points = results.map((result) => ({
    ...result,
    ...CONTENDERS[result.name],
    isOurs: result === ours,
    ratio: result.micros / ours.micros,
  }));
  return { title, ...input, points };
}

/** One row for each contender, and two columns for each comparison. */
export function comparisonTable(comparisons) {
  const cells = ({ micros, spread, ratio }) => [withSpread(micros, spread), times(ratio)];
  return table([
    ['Contender', 'Gives', ...comparisons.flatMap(({ title }) => [`${title}, µs`, '÷ ours'])],
    ...comparisons[0].points.map(({ label, gives }, row) => [
      label,
      gives,
      ...comparisons.flatMap(({ points }) => cells(points[row])),
    ]),
  ]);
}

function judge({ label, ratio }, factor) {
  const met = ratio >= factor;
  if (factor < 1) {
    return {
      goal: `within ${times(1 / factor)} of ${label}`,
      measured: `${times(1 / ratio)} its time`,
      met,
    };
  }
  const claim = factor === 1 ? 'faster than' : `${times(factor)} as fast as`;
  return { goal: `${claim} ${label}`, measured: `${times(ratio)} as fast`, met };
}

/** `factors` says how many times as fast as a library ours should be, in each of its set-ups. */
export function speedTargets(subject, { points }, factors) {
  return points.flatMap((point) => {
    const factor = factors[point.module ?? point.name];
    if (factor === undefined) return [];
    const target = judge(point, factor);
    return { ...target, goal: `${subject}: ${target.goal}` };
  });
}
