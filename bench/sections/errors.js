import { CONTENDERS } from '../contenders/index.js';
import { compare, comparisonTable, speedTargets } from './comparison.js';

const FACTORS = { valibot: 1, zod: 2, vinejs: 2, 'class-validator': 10 };

/** An order of 20 items with 10 errors, each with its path and its message. */
export async function errors({ names, forks }) {
  const validators = names.filter((name) => !CONTENDERS[name].readsText);
  const comparison = await compare(
    '10 errors',
    validators,
    { items: 20, invalid: true },
    { forks },
  );
  return {
    figures: comparisonTable([comparison]),
    targets: speedTargets('10 errors', comparison, FACTORS),
    panels: [{ title: '20 items with 10 errors and their messages', points: comparison.points }],
  };
}
