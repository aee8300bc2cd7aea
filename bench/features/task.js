import assert from 'node:assert/strict';
import { bodiesFor } from '../order/inputs.js';
import { TEN_ERRORS } from '../order/rules.js';
import { VARIANTS } from './variants.js';

const textsWith = (name = 'price', invalid = false) =>
  bodiesFor({ items: 20, invalid }).map((text) => text.replaceAll('"price"', `"${name}"`));

export const inputsFor = ({ variant }, invalid) =>
  textsWith(VARIANTS[variant].names?.wire, invalid).map((text) => JSON.parse(text));

export const isExpected = (order) => order.items.length === 20;

/** Each variant must bind the same order, find the ten errors, and have its feature at work. */
export function assertAgrees(call, { options }) {
  const { names, assertActive } = VARIANTS[options.variant];
  const inputs = inputsFor(options);
  const bound = inputs.map((json) => JSON.stringify(call(json)));
  assert.deepEqual(bound, textsWith(names?.property));
  for (const json of inputsFor(options, true)) {
    assert.equal(call(json).length, Object.keys(TEN_ERRORS).length);
  }
  assertActive?.(call, inputs[0]);
}
