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

const PEERS = ['zod-compiled', 'class-validator', 'express-validator'];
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

/** Loads the routes in turn. The first `plain` of them have no validation, and give the shares. */
async function compare(routes, plain, { forks, rounds }) {
  const samples = await interleave(
    routes.map(({ name }) => ({ probe: 'order-server', settings: { name } })),
    {
      forks,
      rounds,
      async warmUp(server, index) {
        await assertAnswer(server, routes[index]);
        await load(server, routes[index], 3);
      },
      sample: (server, index) => load(server, routes[index], 0.15),
    },
  );
  // The machine's speed drifts, so each round is compared with the plain servers of that round.
  const base = (round) => median(samples.slice(0, plain).map((own) => own[round].rate));
  return routes.map((route, index) => ({
    ...route,
    rates: samples[index].map(({ rate }) => rate),
    share: median(samples[index].map(({ rate }, round) => rate / base(round))),
    cpu: median(samples[index].map(({ cpu }) => cpu)),
  }));
}

/** Requests per second over loopback, against the same route without validation. */
export async function http({ names, forks }) {
  const guarded = (guards, invalid) =>
    guards
      .filter((name) => names.includes(name))
      .map((name) => routeFor(CONTENDERS[name].label, name, invalid));
  const plain = routeFor('express.json() alone');
  const twin = routeFor('express.json() alone, a second server');
  // A gap of a few percent needs many more rounds than the others do.
  const close = await compare([plain, twin, ...guarded([OURS], false)], 2, {
    forks: forks * 2,
    rounds: 24,
  });
  const others = [plain, ...guarded(PEERS, false), ...guarded([OURS, ...PEERS], true)];
  const [, ...wide] = await compare(others, 1, { forks: Math.min(forks, 2), rounds: 16 });

  return {
    figures: table([
      ['Route', 'Status', 'Requests per second', 'Share', 'Server CPU per request, µs'],
      ...[...close, ...wide].map(({ label, status, rates, share, cpu }) => [
        label,
        String(status),
        withSpread(median(rates), spread(rates)),
        percent(share),
        figure(cpu),
      ]),
    ]),
    share: close.at(-1).share,
  };
}
