import { withProbes } from './processes.js';

/** The middle one of some numbers. */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Half the distance between the quartiles, as a share of the median. */
export function spread(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const quarter = Math.floor(sorted.length / 4);
  return (sorted.at(-1 - quarter) - sorted[quarter]) / 2 / median(values);
}

/**
 * Gives each probe's samples. The probes take turns, starting one further on in each round, so that
 * a slow spell of the machine falls on all. V8 does not optimize alike in every process, so it is
 * all done `forks` times with fresh ones.
 */
export async function interleave(descriptions, { forks, rounds, warmUp, sample }) {
  const samples = descriptions.map(() => []);
  for (let fork = 0; fork < forks; fork++) {
    await withProbes(descriptions, async (probes) => {
      for (const [index, probe] of probes.entries()) await warmUp(probe, index);
      for (let round = 0; round < rounds; round++) {
        for (let turn = 0; turn < probes.length; turn++) {
          const index = (fork * rounds + round + turn) % probes.length;
          samples[index].push(await sample(probes[index], index));
        }
      }
    });
  }
  return samples;
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** The mean for rates: that of two series' ratios is the ratio of their means. */
export const geometricMean = (values) => Math.exp(mean(values.map(Math.log)));

/** Two standard errors of a geometric mean, as a share of it. */
export function margin(values) {
  const logs = values.map(Math.log);
  const middle = mean(logs);
  return 2 * Math.sqrt(mean(logs.map((log) => (log - middle) ** 2)) / (logs.length - 1));
}
