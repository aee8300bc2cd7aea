import assert from 'node:assert/strict';
import { OURS } from '../contenders/index.js';
import { availableOf } from '../harness/available.js';
import { timeRoutes } from '../harness/time-routes.js';
import { routeTable } from '../report/route-table.js';
import { publicPages } from '../response/pages.js';
import { encode, SEARCHES } from '../search/inputs.js';

const PLAIN = { label: 'no checks, and res.json', checksNothing: true };
const CHECKED = {
  [OURS]: { label: 'express-databinder, query and responds', isLibrary: true, needs: 'responds' },
  'zod-compiled': { label: 'zod, z.compile and res.json' },
};

const pathOf = (search) => `/products?${encode(search)}`;

async function assertAnswers(url, { label, checksNothing }) {
  for (const [index, page] of publicPages().entries()) {
    const response = await fetch(url + pathOf(SEARCHES[index]));
    assert.equal(await response.text(), JSON.stringify(page), `${label} sent another page.`);
    assert.equal(response.headers.get('content-type'), 'application/json; charset=utf-8');
    assert.ok(response.headers.has('etag'), `${label} sent no ETag.`);
  }
  const response = await fetch(url + pathOf({ ...SEARCHES[0], size: 0 }));
  await response.text();
  assert.equal(response.status, checksNothing ? 200 : 400, `${label} answered ${response.status}.`);
}

const routeFor = (name, contender) => ({
  name,
  ...contender,
  server: { probe: 'page-server', settings: { name } },
  requests: SEARCHES.map((search) => ({ method: 'GET', path: pathOf(search) })),
  status: 200,
  assertAnswers: (url) => assertAnswers(url, contender),
});

/** A whole route over loopback, which checks a query and sends a page, against one with no checks. */
export async function httpPage(options) {
  const checked = availableOf(CHECKED, options).map((name) => routeFor(name, CHECKED[name]));
  const routes = await timeRoutes([routeFor('plain', PLAIN), ...checked], {
    forks: options.forks * 2,
    rounds: 20,
  });
  return { figures: routeTable(routes), routes };
}
