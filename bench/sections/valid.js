import { itemCount } from '../report/numbers.js';
import { compare, comparisonTable, speedTargets } from './comparison.js';

const FACTORS = {
  'hand-written': 1 / 2,
  ajv: 1,
  valibot: 4,
  zod: 5,
  vinejs: 5,
  'class-validator': 100,
};

/** Valid orders of several sizes. */
export async function valid({ names, sizes = [1, 20, 1000], forks }) {
  const comparisons = [];
  for (const items of sizes) {
    comparisons.push(await compare(itemCount(items), names, { items }, { forks }));
  }
  const ofSize = (...wanted) => comparisons.filter(({ items }) => wanted.includes(items));
  return {
    figures: comparisonTable(comparisons),
    targets: ofSize(20, 1000).flatMap((one) => speedTargets(`Valid, ${one.title}`, one, FACTORS)),
    panels: ofSize(20).map(({ points }) => ({ title: 'A valid order of 20 items', points })),
  };
}
