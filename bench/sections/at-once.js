import { figure } from '../report/numbers.js';

const MAX_MILLISECONDS = 100;

/** The target that the `median` of each result is too short for a person to notice. */
export function atOnce(subject, results) {
  const worst = Math.max(...results.map(({ median }) => median));
  return {
    goal: `${subject} within ${MAX_MILLISECONDS} ms`,
    measured: `${figure(worst)} ms at worst`,
    met: worst <= MAX_MILLISECONDS,
  };
}
