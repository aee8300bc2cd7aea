import { parseArgs } from 'node:util';
import { BUNDLES } from '../contenders/bundles.js';
import { CONTENDERS, OURS } from '../contenders/index.js';
import { TASKS } from '../contenders/tasks.js';
import { SECTIONS } from '../sections/index.js';

const ALL = Object.assign(
  {},
  CONTENDERS,
  BUNDLES,
  ...Object.values(TASKS).map((task) => task.contenders),
);

/** The text of `--help`. */
export const USAGE = `Usage: npm run bench -- [section ...] [options]

Sections: ${Object.keys(SECTIONS).join(', ')}

  --only a,b    Compare with these contenders alone: ${Object.keys(ALL).join(', ')}
  --items n,m   The sizes of the orders in the section "valid" (20)
  --forks n     Fresh processes for each contender (3; 1 if a section is named)
  --write       After a full run, rewrite the figures in docs/ and in the README

BENCH_LIBRARY=<folder> measures the built package in that folder, and builds nothing.`;

function assertKnown(kind, names, known) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} "${unknown}".`);
}

function wholeNumber(option, text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`--${option} takes whole numbers from 1, not "${text}".`);
}

/** Reads the command line, and throws for what makes no sense. */
export function readOptions(args) {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { only: text, items: text, forks: text, write: flag, help: flag },
  });
  const only = values.only?.split(',') ?? Object.keys(ALL);
  const isFull = positionals.length === 0;
  assertKnown('section', positionals, SECTIONS);
  assertKnown('contender', only, ALL);
  if (values.write && (!isFull || values.only || values.items)) {
    throw new Error('--write needs a full run, so that all figures on the page come from one.');
  }
  return {
    help: values.help,
    write: values.write,
    sections: isFull ? Object.keys(SECTIONS) : positionals,
    only: values.only && only,
    names: Object.keys(CONTENDERS).filter((name) => name === OURS || only.includes(name)),
    sizes: values.items?.split(',').map((size) => wholeNumber('items', size)),
    forks: wholeNumber('forks', values.forks ?? (isFull ? '3' : '1')),
  };
}
