import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { CONTENDERS, OURS } from '../contenders/index.js';
import { dottedPath } from '../harness/agreement.js';
import { HEADERS, post } from '../harness/post.js';
import { interleave, median, spread } from '../harness/rounds.js';
import { bodiesFor } from '../order/inputs.js';
import { TEN_ERRORS } from '../order/rules.js';
import { figure, percent, withSpread } from '../report/numbers.js';
import { table } from '../report/table.js';

const GUARDS = [OURS, 'zod-compiled', 'class-validator', 'express-validator'];
const ITEMS = 20;

function routeFor(label, name, invalid) {
  const bodies = bodiesFor({ items: ITEMS, invalid });
  return { label, name, bodies, status: invalid ? 400 : 201 };
}

async function assertAnswer(server, { label, bodies: [text], status }) {
  const response = await post(await server.ask('url'), text);
  assert.equal(response.status, status, `${label} answered ${response.status}.`);
  if (status === 201) {
    assert.deepEqual(response.body, { reference: JSON.parse(text).reference, items: ITEMS });
    return;
  }
  const paths = response.body.errors.map(({ field, path }) => dottedPath(field ?? path));
  assert.deepEqual(paths.sort(), Object.keys(TEN_ERRORS).sort());
}

async function load(server, { label, bodies, status }, seconds) {
  const url = await server.ask('url');
  const cpuBefore = await server.ask('cpuMicros');
  const arrivals = [];
  const run = autocannon({
    url,
    requests: bodies.map((body) => ({ method: 'POST', headers: HEADERS, body })),
    connections: 10,
    duration: seconds,
    sampleInt: 20,
  });
  // Timed from the first answer to the last, which leaves out connecting and winding down.
  run.on('response', () => arrivals.push(performance.now()));
  const { errors, statusCodeStats } = await run;
  const cpu = (await server.ask('cpuMicros')) - cpuBefore;
  assert.equal(errors, 0, `${label} had connection errors.`);
  assert.deepEqual([label, ...Object.keys(statusCodeStats)], [label, String(status)]);
  const rate = ((arrivals.length - 1) * 1000) / (arrivals.at(-1) - arrivals[0]);
  return { rate, cpu: cpu / arrivals.length };
}

/** Requests per second over loopback, against the same route without validation. */
export async function http({ names, forks }) {
  const guarded = (invalid) =>
    GUARDS.filter((name) => names.includes(name)).map((name) =>
      routeFor(CONTENDERS[name].label, name, invalid),
    );
  const routes = [
    routeFor('express.json() alone'),
    routeFor('express.json() alone, a second server'),
    ...guarded(false),
    ...guarded(true),
  ];
  const samples = await interleave(
    routes.map(({ name }) => ({ probe: 'order-server', settings: { name } })),
    {
      forks,
      rounds: 8,
      async warmUp(server, index) {
        await assertAnswer(server, routes[index]);
        await load(server, routes[index], 3);
      },
      sample: (server, index) => load(server, routes[index], 0.35),
    },
  );

  const rates = samples.map((rounds) => rounds.map(({ rate }) => rate));
  // The machine's speed drifts, so each round is compared with the two plain servers of that round.
  const plain = rates[0].map((rate, round) => (rate + rates[1][round]) / 2);
  const shares = rates.map((rounds) => median(rounds.map((rate, round) => rate / plain[round])));
  const ours = shares[routes.findIndex(({ name }) => name === OURS)];
  const goal = 'HTTP: 95% of the requests per second of express.json() alone';
  return {
    figures: table([
      ['Route', 'Status', 'Requests per second', 'Share', 'Server CPU per request, µs'],
      ...routes.map(({ label, status }, index) => [
        label,
        String(status),
        withSpread(median(rates[index]), spread(rates[index])),
        percent(shares[index]),
        figure(median(samples[index].map(({ cpu }) => cpu))),
      ]),
    ]),
    targets: [{ goal, measured: percent(ours), met: ours >= 0.95 }],
  };
}
