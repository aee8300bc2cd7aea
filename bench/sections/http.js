import assert from 'node:assert/strict';
import { CONTENDERS, OURS } from '../contenders/index.js';
import { dottedPath } from '../harness/agreement.js';
import { HEADERS, post } from '../harness/post.js';
import { timeRoutes } from '../harness/time-routes.js';
import { bodiesFor } from '../order/inputs.js';
import { TEN_ERRORS } from '../order/rules.js';
import { routeTable } from '../report/route-table.js';

const CLOSE = [OURS, 'zod-compiled'];
const DISTANT = ['class-validator', 'express-validator'];
const ITEMS = 20;

async function assertAnswer(url, text, { label, status }) {
  const response = await post(url, text);
  assert.equal(response.status, status, `${label} answered ${response.status}.`);
  if (status === 201) {
    assert.deepEqual(response.body, { reference: JSON.parse(text).reference, items: ITEMS });
    return;
  }
  const paths = response.body.errors.map(({ field, path }) => dottedPath(field ?? path));
  assert.deepEqual(paths.sort(), Object.keys(TEN_ERRORS).sort());
}

function routeFor(contender, invalid) {
  const bodies = bodiesFor({ items: ITEMS, invalid });
  const route = {
    ...contender,
    server: { probe: 'order-server', settings: { name: contender.name } },
    requests: bodies.map((body) => ({ method: 'POST', headers: HEADERS, body })),
    status: invalid ? 400 : 201,
    assertAnswers: (url) => assertAnswer(url, bodies[0], route),
  };
  return route;
}

/** Orders per second over loopback, against the same route without validation. */
export async function http({ names, forks }) {
  const guarded = (guards) =>
    [false, true].flatMap((invalid) =>
      guards
        .filter((name) => names.includes(name))
        .map((name) => routeFor({ name, ...CONTENDERS[name] }, invalid)),
    );
  const plain = routeFor({ label: 'express.json() alone', checksNothing: true });
  const twin = { ...plain, label: 'express.json() alone, a second server' };
  // A gap of a few percent needs many more rounds than the others do.
  const close = await timeRoutes([plain, twin, ...guarded(CLOSE)], {
    forks: forks * 2,
    rounds: 20,
  });
  const tables = [close];
  const distant = guarded(DISTANT);
  if (distant.length > 0) {
    tables.push(await timeRoutes([plain, ...distant], { forks: Math.min(forks, 2), rounds: 12 }));
  }
  return { figures: tables.map(routeTable).join('\n\n'), routes: close };
}
