import assert from 'node:assert/strict';
import { encode, SEARCHES } from './inputs.js';
import { SOURCES } from './requests.js';

const RULES = {
  q: { good: ['xx', 'x'.repeat(80), 'café & 100%'], bad: ['x', 'x'.repeat(81), ['ab', 'cd']] },
  page: { good: [1, 1000], bad: [0, 1001, 1.5, 'many', '', [1, 2]] },
  size: { good: [1, 100], bad: [0, 101, 1.5, 'many', ''] },
  sort: { good: [], bad: ['colour'] },
  inStock: { good: [true, false], bad: ['maybe'] },
  tags: {
    good: [['xx'], Array(10).fill('x'.repeat(30))],
    bad: [['x'], ['xx', 'x'.repeat(31)], Array(11).fill('xx')],
  },
};

export const inputsFor = ({ source }) => SEARCHES.map(encode).map(SOURCES[source].prepare);

export const isExpected = (search) => search.tags.length === 2;

/** Each value must be converted, and each broken rule refused. Every parameter must be there. */
export function assertAgrees(call, { options: { source } }) {
  const send = (search) => call(SOURCES[source].prepare(encode(search)));
  const assertAccepts = (search) => assert.deepEqual({ ...send(search) }, search);
  SEARCHES.forEach(assertAccepts);
  for (const [key, { good, bad }] of Object.entries(RULES)) {
    const withValue = (value) => ({ ...SEARCHES[0], [key]: value });
    good.map(withValue).forEach(assertAccepts);
    for (const value of [...bad, undefined]) {
      assert.equal(send(withValue(value)).status, 400, `did not refuse ${key} = ${value}`);
    }
  }
}
