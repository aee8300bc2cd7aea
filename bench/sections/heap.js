import { measureOnce } from '../harness/processes.js';
import { count } from '../report/numbers.js';
import { table } from '../report/table.js';

const SETTINGS = { binds: 1_000_000, samples: 5 };

// Keeping as little as one pointer for each invalid bind would exceed this several times.
const MAX_GROWTH = 500_000;

const megabytes = (bytes) => (bytes / 1e6).toFixed(2);

/** The live heap over a million binds. */
export async function heap() {
  const { heaps, languages } = await measureOnce({
    probe: 'heap',
    settings: SETTINGS,
    flags: ['--expose-gc'],
  });
  const growth = Math.max(...heaps.slice(1).map(({ bytes }) => bytes)) - heaps[0].bytes;
  return {
    figures: table([
      ['Binds', ...heaps.map(({ done }) => count(done))],
      ['Live heap, MB', ...heaps.map(({ bytes }) => megabytes(bytes))],
    ]),
    targets: [
      {
        goal: `A million binds in ${languages} languages: under ${MAX_GROWTH / 1e6} MB of heap growth`,
        measured: `${megabytes(growth)} MB`,
        met: growth < MAX_GROWTH,
      },
    ],
  };
}
