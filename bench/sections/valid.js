import { itemCount } from '../report/numbers.js';
import { compare, comparisonTable } from './comparison.js';

/** Valid orders of several sizes. */
export async function valid({ names, sizes = [20, 1000], forks }) {
  const comparisons = [];
  for (const items of sizes) {
    const comparison = await compare(itemCount(items), names, { items }, { forks });
    comparisons.push({ ...comparison, panel: items === 20 && 'A valid order of 20 items' });
  }
  return { figures: comparisonTable(comparisons), comparisons };
}
