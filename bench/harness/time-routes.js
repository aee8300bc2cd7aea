import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { geometricMean, interleave, margin } from './rounds.js';

async function load(server, { label, requests, status }, seconds) {
  const url = await server.ask('url');
  const cpuBefore = await server.ask('cpuMicros');
  const arrivals = [];
  const run = autocannon({ url, requests, connections: 10, duration: seconds, sampleInt: 20 });
  // Timed from the first answer to the last, which leaves out connecting and winding down.
  run.on('response', () => arrivals.push(performance.now()));
  const { errors, statusCodeStats } = await run;
  const cpu = (await server.ask('cpuMicros')) - cpuBefore;
  assert.equal(errors, 0, `${label} had connection errors.`);
  assert.deepEqual([label, ...Object.keys(statusCodeStats)], [label, String(status)]);
  assert.ok(arrivals.length > 1, `${label} stalled for a whole round.`);
  const rate = ((arrivals.length - 1) * 1000) / (arrivals.at(-1) - arrivals[0]);
  return { rate, cpu: cpu / arrivals.length };
}

/**
 * Loads routes in turn. Each is `{ label, server, requests, status, assertAnswers(url) }`, where
 * `server` describes a probe. A `share` is a route's `rate` over that of the first.
 */
export async function timeRoutes(routes, { forks, rounds }) {
  const samples = await interleave(
    routes.map(({ server }) => server),
    {
      forks,
      rounds,
      async warmUp(server, index) {
        await routes[index].assertAnswers(await server.ask('url'));
        await load(server, routes[index], 3);
      },
      sample: (server, index) => load(server, routes[index], 0.15),
    },
  );
  const rates = samples.map((own) => own.map(({ rate }) => rate));
  return routes.map((route, index) => {
    // The machine's speed drifts, so each round is compared with the first route's of that round.
    const shares = rates[index].map((rate, round) => rate / rates[0][round]);
    return {
      ...route,
      rate: geometricMean(rates[index]),
      share: geometricMean(shares),
      noise: margin(shares),
      cpu: geometricMean(samples[index].map(({ cpu }) => cpu)),
    };
  });
}
