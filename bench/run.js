// The entry point of `npm run bench`. docs/performance.md describes the method.
import { readOptions, USAGE } from './harness/options.js';
import { prepare } from './harness/prepare.js';
import { measureOnce } from './harness/processes.js';
import { describeMachine } from './report/machine.js';
import { SECTIONS } from './sections/index.js';

let options;
try {
  options = readOptions(process.argv.slice(2));
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}
if (options.help) {
  console.log(USAGE);
  process.exit(0);
}

prepare();
const machine = describeMachine();
console.log(machine);
await measureOnce({ probe: 'agreement', settings: { names: options.names } });
console.log('\nThe contenders agree on valid inputs, on each broken rule and on the ten errors.');

const results = {};
for (const name of options.sections) {
  console.log(`\n## ${name}\n`);
  const start = performance.now();
  const section = await SECTIONS[name]();
  results[name] = await section(options);
  console.log(`${results[name].figures}\n\n(${Math.round((performance.now() - start) / 1000)} s)`);
}

if (options.write) {
  const { writePages } = await import('./report/page.js');
  await writePages(machine, results);
  console.log('\nWrote docs/performance.md, docs/performance.svg and README.md.');
}
