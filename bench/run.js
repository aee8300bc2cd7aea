// The entry point of `npm run bench`. docs/performance.md describes the method.
import { readOptions, USAGE } from './harness/options.js';
import { prepare } from './harness/prepare.js';
import { measureOnce } from './harness/processes.js';
import { describeMachine } from './report/machine.js';
import { targetTable } from './report/table.js';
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
const blocks = { machine: describeMachine() };
console.log(blocks.machine);
await measureOnce({ probe: 'agreement', settings: { names: options.names } });
console.log('\nThe contenders agree on valid orders, on each broken rule and on the ten errors.');

const targets = [];
const panels = [];
for (const name of options.sections) {
  console.log(`\n## ${name}\n`);
  const start = performance.now();
  const section = await SECTIONS[name]();
  const result = await section(options);
  console.log(`${result.figures}\n\n(${Math.round((performance.now() - start) / 1000)} s)`);
  blocks[name] = result.figures;
  targets.push(...(result.targets ?? []));
  panels.push(...(result.panels ?? []));
}

blocks.targets = targetTable(targets);
if (targets.length > 0) console.log(`\n## targets\n\n${blocks.targets}`);

if (options.write) {
  const { writePage } = await import('./report/page.js');
  await writePage(blocks, panels);
  console.log('\nWrote docs/performance.md and docs/performance.svg.');
}
