import { DECIMAL, significandOf } from '../../formats/number-text';
import type { ValueType } from '../value-type';
import { keeping, singleType } from './single-type';

function fromText(input: unknown): number | undefined {
  if (typeof input !== 'string' || !DECIMAL.test(input.trim())) return undefined;
  const number = Number(input);
  const underflows = number === 0 && significandOf(input.trim())?.digits !== 0;
  return Number.isFinite(number) && !underflows ? number : undefined;
}

/** Reads a finite number, or text that spells one. */
export function readNumber(input: unknown): number | undefined {
  return Number.isFinite(input) ? (input as number) : fromText(input);
}

const readStrictly = (input: unknown): unknown => (Number.isFinite(input) ? input : undefined);

/** The type that `Number` stands for. It is not comma-free: `1,5` is one and a half in many places. */
export const NUMBER: ValueType = singleType('number', {
  name: 'Number',
  shape: 'number',
  valueKinds: ['number'],
  resembles: (value) => typeof value === 'number',
  holds: Number.isFinite,
  reader: ({ strict }) => keeping('Number.isFinite(value)', strict ? readStrictly : readNumber),
});
