import { measureOnce } from '../harness/processes.js';
import { count } from '../report/numbers.js';
import { table } from '../report/table.js';

// The bounded caches fill up and are emptied again, so one sample says little.
const STRETCHES = 5;
const SETTINGS = { binds: 1_000_000, samples: 250 };

const megabytes = (bytes) => (bytes / 1e6).toFixed(2);

/** The live heap over a million binds. */
export async function heap() {
  const { heaps } = await measureOnce({
    probe: 'heap',
    settings: SETTINGS,
    flags: ['--expose-gc'],
  });
  const length = heaps.length / STRETCHES;
  const stretches = Array.from({ length: STRETCHES }, (_, index) => {
    const own = heaps.slice(index * length, (index + 1) * length);
    const bytes = own.map((sample) => sample.bytes);
    return {
      done: ((index + 1) * SETTINGS.binds) / STRETCHES,
      low: Math.min(...bytes),
      high: Math.max(...bytes),
    };
  });
  return {
    figures: table([
      ['Up to bind', ...stretches.map(({ done }) => count(done))],
      ['Lowest, MB', ...stretches.map(({ low }) => megabytes(low))],
      ['Highest, MB', ...stretches.map(({ high }) => megabytes(high))],
    ]),
  };
}
