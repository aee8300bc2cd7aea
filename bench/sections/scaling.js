import { OURS } from '../contenders/index.js';
import { measureOnce } from '../harness/processes.js';
import { timeCalls } from '../harness/time-calls.js';
import { count, figure, times } from '../report/numbers.js';
import { table } from '../report/table.js';

const SIZES = [10, 100, 1000, 10_000, 100_000];

const stepsOf = (values) => values.slice(1).map((value, index) => value / values[index]);

function cell(values, row) {
  return figure(values[row]) + (row > 0 ? ` (${times(stepsOf(values)[row - 1])})` : '');
}

/** Time and memory by size. Hand-written code shows what caches and the collector cost any code. */
export async function scaling({ forks }) {
  const cases = [OURS, 'hand-written'].flatMap((name) => SIZES.map((items) => ({ name, items })));
  const micros = (await timeCalls(cases, { forks, roundMs: 60 })).map((result) => result.micros);
  const [ours, byHand] = [micros.slice(0, SIZES.length), micros.slice(SIZES.length)];

  const [allocated, kept] = [[], []];
  for (const items of SIZES) {
    const settings = { name: OURS, items };
    const bytes = await measureOnce({ probe: 'memory', settings, flags: ['--expose-gc'] });
    allocated.push(bytes.allocated / 1000);
    kept.push(bytes.kept / 1000);
  }

  const columns = [ours, allocated, kept, byHand];
  return {
    figures: table([
      ['Items', 'Time, µs', 'Allocated, kB', 'Kept, kB', 'Hand-written code, µs'],
      ...SIZES.map((items, row) => [count(items), ...columns.map((values) => cell(values, row))]),
    ]),
  };
}
