// Single constraints on values that make a careless implementation hang.
import assert from 'node:assert/strict';
import { library } from '../harness/library.js';
import { answer } from '../harness/processes.js';
import { median } from '../harness/rounds.js';
import { decorate } from '../order/decorate.js';

const { BigDecimal, compile, DecimalMax, Digits, Email, Field, Integer, Json } = library;
const { UniqueElements, URL } = library;

const MB = 1_000_000;
const EXPONENT = '1e999999999';
const listOf = (make) => Array.from({ length: 100_000 }, (_, index) => make(index));
const digits = () => Digits({ integer: 10, fraction: 2 });

// The label, the field's type, its constraint, the value, and the code that must come of it.
const CASES = [
  ['Email, 1 MB of letters', String, Email(), 'a'.repeat(MB), 'Email'],
  ['Email, 1 MB of dotted name', String, Email(), `${'a.'.repeat(MB / 2)}a@example.com`, 'Email'],
  ['Email, 1 MB of domain labels', String, Email(), `a@${'a.'.repeat(MB / 2)}!`, 'Email'],
  ['URL, 1 MB of path', String, URL(), `https://example.com/${'a/'.repeat(MB / 2)}`],
  ['URL, 1 MB of host and a bad port', String, URL(), `https://${'a.'.repeat(MB / 2)}a:x`, 'URL'],
  ['UniqueElements, 100,000 numbers', [Integer], UniqueElements(), listOf((n) => n)],
  ['UniqueElements, 100,000 texts', [String], UniqueElements(), listOf((n) => `tag-${n}`)],
  ['UniqueElements, 100,000 objects', [Json], UniqueElements(), listOf((id) => ({ id }))],
  [`Digits, "${EXPONENT}"`, BigDecimal, digits(), EXPONENT, 'Digits'],
  [`DecimalMax, "${EXPONENT}"`, BigDecimal, DecimalMax('100'), EXPONENT, 'DecimalMax'],
];

function time([label, type, constraint, value, code]) {
  class Holder {
    value;
  }
  const binder = compile(decorate(Holder, { value: [Field(type), constraint] }));
  const text = JSON.stringify({ value });
  const times = Array.from({ length: 5 }, () => {
    const input = JSON.parse(text);
    const start = performance.now();
    const errors = binder.bindSync(input).getAllErrors();
    const elapsed = performance.now() - start;
    assert.deepEqual([label, ...errors.map((error) => error.code)], code ? [label, code] : [label]);
    return elapsed;
  });
  return { label, verdict: code ? 'invalid' : 'valid', first: times[0], median: median(times) };
}

answer({ measure: () => CASES.map(time) });
