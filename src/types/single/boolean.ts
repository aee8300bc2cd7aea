import type { ValueType } from '../value-type';
import { keeping, singleType } from './single-type';

const WORDS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';

/** Reads a boolean, or one of the words that forms have for it. */
export function readBoolean(input: unknown): boolean | undefined {
  if (typeof input === 'boolean') return input;
  if (typeof input !== 'string') return undefined;
  return WORDS.get(input) ?? WORDS.get(input.trim().toLowerCase());
}

const readStrictly = (input: unknown): unknown => (isBoolean(input) ? input : undefined);

/** The type that `Boolean` stands for. */
export const BOOLEAN: ValueType = singleType('boolean', {
  name: 'Boolean',
  shape: 'boolean',
  valueKinds: ['boolean'],
  isCommaFree: true,
  resembles: isBoolean,
  holds: isBoolean,
  reader: ({ strict }) =>
    keeping("typeof value === 'boolean'", strict ? readStrictly : readBoolean),
});
