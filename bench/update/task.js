import assert from 'node:assert/strict';
import { withChanges } from '../harness/changes.js';
import { orderText } from '../order/inputs.js';
import { RULES } from '../order/rules.js';
import { inputFor, STORED } from './requests.js';

const PATCHED = ['priority', 'address.city'];

const changesFor = (id) => ({ priority: 1 + ((id + 1) % 5), 'address.city': `Bremen ${id}` });
const inputWith = (id, changes) => inputFor(id, withChanges({ address: {} }, changes));

export const inputsFor = () => STORED.map((_, id) => inputWith(id, changesFor(id)));

export const isExpected = (order) => order.items.length === 20;

/** The result must be the whole order with the changes, and the stored one must stay as it was. */
export async function assertAgrees(call) {
  for (const [id, stored] of STORED.entries()) {
    const result = await call(inputWith(id, changesFor(id)));
    assert.equal(JSON.stringify(result), orderText(20, id, changesFor(id)));
    assert.equal(JSON.stringify(stored), orderText(20, id));
    assert.notEqual(result.items[0], stored.items[0], 'made no copy');
  }
  for (const path of PATCHED) {
    for (const value of [...RULES[path].bad, null]) {
      const { status } = await call(inputWith(0, { [path]: value }));
      assert.equal(status, 400, `did not refuse ${path} = ${value}`);
    }
  }
}
