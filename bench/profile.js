// Runs one contender in this process, for `node --cpu-prof`. It installs and builds nothing.
import { CONTENDERS, OURS } from './contenders/index.js';
import { TASKS } from './contenders/tasks.js';
import { loadCase } from './harness/cases.js';
import { timerFor } from './harness/timer.js';
import { figure } from './report/numbers.js';

const CASES = {
  'sign-up': { workload: 'sign-up' },
  valid: { items: 20 },
  errors: { items: 20, invalid: true },
  ...Object.fromEntries(Object.keys(TASKS).map((workload) => [workload, { workload }])),
};
const namesFor = (title) => Object.keys(TASKS[title]?.contenders ?? CONTENDERS);

const [title, name = OURS, seconds = '3'] = process.argv.slice(2);
if (!Object.hasOwn(CASES, title) || !namesFor(title).includes(name) || !(seconds > 0)) {
  console.error('Usage: node --cpu-prof bench/profile.js case [contender] [seconds]\n');
  for (const one of Object.keys(CASES)) console.error(`${one}: ${namesFor(one).join(', ')}`);
  process.exit(2);
}

process.env.NODE_ENV = 'production';
const { warmUp, time } = timerFor(await loadCase({ name, ...CASES[title] }));
await warmUp(300);
console.log(`${figure(await time(seconds * 1000))} µs`);
