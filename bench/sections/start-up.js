import { CONTENDERS, OURS } from '../contenders/index.js';
import { measureOnce } from '../harness/processes.js';
import { median, spread } from '../harness/rounds.js';
import { figure, withSpread } from '../report/numbers.js';
import { table } from '../report/table.js';

const NAMES = [OURS, 'zod', 'valibot', 'arktype', 'class-validator'];
const STEPS = ['Import', 'Declare', 'Routes', 'First request'];
const LOADERS = ['import', 'require'];
const ROUTES = 100;
const ROUNDS_PER_FORK = 5;

/** The cold start: from loading a library to the first checked request, with 100 DTOs and routes. */
export async function startUp({ names, forks }) {
  const compared = NAMES.filter((name) => names.includes(name));
  const cases = compared.flatMap((name) => LOADERS.map((loader) => ({ name, loader, runs: [] })));
  // The cases take turns, so that a slow spell of the machine falls on all.
  for (let round = 0; round < forks * ROUNDS_PER_FORK; round++) {
    for (const { name, loader, runs } of cases) {
      const settings = { name, loader, routes: ROUTES };
      runs.push(await measureOnce({ probe: 'start-up', settings }));
    }
  }
  const totals = cases.map(({ name, loader, runs }) => {
    const all = runs.map(({ total }) => total);
    return { name, ...CONTENDERS[name], loader, millis: median(all), spread: spread(all) };
  });
  const rows = compared.map((name) => {
    const { runs } = cases.find((one) => one.name === name);
    const own = totals.filter((one) => one.name === name);
    const steps = STEPS.map((_, index) => median(runs.map((run) => run.steps[index])));
    return [
      CONTENDERS[name].label,
      ...steps.map(figure),
      ...own.map((one) => withSpread(one.millis, one.spread)),
    ];
  });
  return {
    figures: table([['ms', ...STEPS, 'Total', 'Total with `require`'], ...rows]),
    totals: totals.filter(({ loader }) => loader === 'import'),
  };
}
