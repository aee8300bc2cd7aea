import assert from 'node:assert/strict';
import { post } from '../harness/post.js';
import { withProbes } from '../harness/processes.js';
import { median } from '../harness/rounds.js';
import { orderText } from '../order/inputs.js';
import { figure } from '../report/numbers.js';
import { table } from '../report/table.js';
import { uploads } from './uploads.js';
import { worstShapes } from './worst-shapes.js';

const DEPTH = 50_000;
const SERVER = { probe: 'refusing-server', flags: ['--max-old-space-size=256', '--expose-gc'] };

const CASES = [
  {
    label: 'A recursive class, nested 50,000 deep',
    path: '/links',
    text: `${'{"next":'.repeat(DEPTH)}{}${'}'.repeat(DEPTH)}`,
    expected: '400 tooDeep',
  },
  {
    label: 'A Json field, nested 50,000 deep',
    path: '/links',
    text: `{"data":${'['.repeat(DEPTH)}${']'.repeat(DEPTH)}}`,
    expected: '400 tooDeep',
  },
  {
    label: '60,000 elements of the wrong type',
    path: '/orders',
    text: orderText(0, 0, { items: Array(60_000).fill('bad') }),
    expected: '400 typeMismatch, truncated',
  },
  {
    label: '60,000 elements that break constraints',
    path: '/orders',
    text: orderText(0, 0, { items: Array(60_000).fill({}) }),
    expected: '400 NotNull, truncated',
  },
  {
    label: '3 MB',
    path: '/orders',
    text: orderText(1, 0, { customer: 'x'.repeat(3_000_000) }),
    expected: '413 bodyTooLarge',
  },
];

async function timeRefusal(url, { label, path, text, expected }) {
  const times = [];
  while (times.length < 5) {
    const start = performance.now();
    const { status, body } = await post(url + path, text);
    times.push(performance.now() - start);
    const answer = `${status} ${body.errors?.[0].code}${body.truncated ? ', truncated' : ''}`;
    assert.equal(answer, expected, `${label}: the answer was ${answer}.`);
    await assertServes(url);
  }
  return { label, expected, first: times[0], median: median(times) };
}

async function assertServes(url) {
  const { status } = await post(`${url}/orders`, orderText(1));
  assert.equal(status, 201, `A valid order was answered with ${status}.`);
}

/** Round trips of bodies beyond the limits, and the worst within them, to a server with a 256 MB heap. */
export async function refusals() {
  const results = await withProbes([SERVER], async ([server]) => {
    const url = await server.ask('url');
    await assertServes(url);
    const timed = [];
    for (const refusal of CASES) timed.push(await timeRefusal(url, refusal));
    return timed;
  });
  const files = await uploads(SERVER);
  const bodies = table([
    ['Body', 'Answer', 'First request, ms', 'Median, ms'],
    ...results.map((one) => [one.label, one.expected, figure(one.first), figure(one.median)]),
  ]);
  return { figures: `${bodies}\n\n${files.figures}\n\n${await worstShapes()}` };
}
