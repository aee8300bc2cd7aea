import type { ParsedInput } from '../type-def';
import type { ValueType } from '../value-type';
import { readInteger } from './integer';
import { singleType } from './single-type';

// The length is limited because parsing a BigInt takes more than linear time.
const DIGITS = /^[+-]?\d{1,10000}$/;

const isBigInt = (value: unknown): boolean => typeof value === 'bigint';

/** Reads a BigInt from text, or from a number that has lost no digits. */
function readBigInt(input: unknown, run?: ParsedInput): bigint | undefined {
  if (typeof input === 'bigint') return input;
  if (typeof input === 'string' && DIGITS.test(input.trim())) return BigInt(input);
  const integer = readInteger(input, run);
  return integer === undefined ? undefined : BigInt(integer);
}

/** The type that `BigInt` stands for. */
export const BIGINT: ValueType = singleType('bigint', {
  name: 'BigInt',
  shape: 'string',
  valueKinds: ['bigint'],
  isCommaFree: true,
  spellsNumber: true,
  resembles: isBigInt,
  holds: isBigInt,
  reader: () => readBigInt,
});
