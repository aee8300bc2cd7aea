import { compare, comparisonTable } from './comparison.js';

/** A valid sign-up of 11 fields. */
export async function signUp({ names, forks }) {
  const comparison = await compare('Sign-up', names, { workload: 'sign-up' }, { forks });
  const comparisons = [{ ...comparison, panel: 'A valid sign-up' }];
  return { figures: comparisonTable(comparisons), comparisons };
}
