import { measureOnce } from '../harness/processes.js';
import { figure } from '../report/numbers.js';
import { table } from '../report/table.js';

/** Constraints on huge values. */
export async function huge() {
  const results = await measureOnce({ probe: 'huge-values' });
  return {
    figures: table([
      ['Constraint and value', 'Verdict', 'First call, ms', 'Median, ms'],
      ...results.map((one) => [one.label, one.verdict, figure(one.first), figure(one.median)]),
    ]),
  };
}
