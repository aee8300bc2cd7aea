import { measureOnce } from '../harness/processes.js';
import { median, spread } from '../harness/rounds.js';
import { withSpread } from '../report/numbers.js';
import { table } from '../report/table.js';

const PROCESSES = 7;

/** Importing the package and setting up 200 routes. */
export async function startUp() {
  const runs = [];
  while (runs.length < PROCESSES) {
    runs.push(await measureOnce({ probe: 'start-up', settings: { routes: 200 } }));
  }
  const rows = Object.keys(runs[0]).map((step) => {
    const samples = runs.map((run) => run[step]);
    return [step, withSpread(median(samples), spread(samples))];
  });
  return { figures: table([['Step', 'ms'], ...rows]) };
}
