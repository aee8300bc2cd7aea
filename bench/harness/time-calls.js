import { interleave, median, spread } from './rounds.js';

/** The microseconds that a call takes, for each `{ name, items, invalid }`. */
export async function timeCalls(cases, { forks, roundMs = 30, warmUpMs = 300 }) {
  const samples = await interleave(
    cases.map((settings) => ({ probe: 'calls', settings })),
    {
      forks,
      rounds: 7,
      warmUp: (probe) => probe.ask('warmUp', warmUpMs),
      sample: (probe) => probe.ask('time', roundMs),
    },
  );
  return cases.map((one, index) => ({
    ...one,
    micros: median(samples[index]),
    spread: spread(samples[index]),
  }));
}
