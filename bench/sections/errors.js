import { CONTENDERS } from '../contenders/index.js';
import { compare, comparisonTable } from './comparison.js';

/** An order of 20 items with 10 errors, each with its path and its message. */
export async function errors({ names, forks }) {
  const validators = names.filter((name) => !CONTENDERS[name].checksNothing);
  const input = { items: 20, invalid: true };
  const comparison = await compare('10 errors', validators, input, { forks });
  const comparisons = [{ ...comparison, panel: 'That order with 10 errors and their messages' }];
  return { figures: comparisonTable(comparisons), comparisons };
}
