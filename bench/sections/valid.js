import { itemCount } from '../report/numbers.js';
import { compare, comparisonTable } from './comparison.js';

/** Valid orders, of each size that is asked for. */
export async function valid({ names, sizes = [20], forks }) {
  const comparisons = [];
  for (const items of sizes) {
    const comparison = await compare(itemCount(items), names, { items }, { forks });
    comparisons.push({ ...comparison, panel: items === 20 && 'A valid order of 20 items' });
  }
  return { figures: comparisonTable(comparisons), comparisons };
}
