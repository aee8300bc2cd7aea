import { spellsWholeNumber } from '../../formats/number-text';
import { TypeToken } from '../token';
import type { Mismatch, ParsedInput } from '../type-def';
import type { ValueType } from '../value-type';
import { keeping, singleType } from './single-type';

const OUT_OF_RANGE: Mismatch = {
  key: 'Integer.range',
  values: { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER },
};

function fromText(input: unknown, run?: ParsedInput): number | undefined {
  if (typeof input !== 'string' || !spellsWholeNumber(input)) return undefined;
  if (run?.input?.ambiguousIntegers?.has(input)) return undefined;
  const number = Number(input);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(number) ? number + 0 : undefined;
}

/** Reads a safe integer, or text that spells one. */
export function readInteger(input: unknown, run?: ParsedInput): number | undefined {
  return Number.isSafeInteger(input) ? (input as number) : fromText(input, run);
}

const readStrictly = (input: unknown): unknown => (Number.isSafeInteger(input) ? input : undefined);

/** The type that {@link Integer} stands for. */
export const INTEGER: ValueType = singleType('integer', {
  name: 'Integer',
  shape: 'number',
  valueKinds: ['number'],
  isCommaFree: true,
  resembles: (value) => typeof value === 'number',
  holds: Number.isSafeInteger,
  reader: ({ strict }) =>
    keeping('Number.isSafeInteger(value)', strict ? readStrictly : readInteger),
  mismatch: (_, input) =>
    spellsWholeNumber(input) && !Number.isSafeInteger(Number(input)) ? OUT_OF_RANGE : undefined,
});

/** A `number` that is a safe integer. */
export const Integer: TypeToken<number> = new TypeToken(() => INTEGER);
