import { parseDecimal } from '../../formats/decimal';
import { DECIMAL, EXACT_DIGITS, isExactInDouble } from '../../formats/number-text';
import { TypeToken } from '../token';
import type { ParsedInput } from '../type-def';
import { AS_STRING, singleType } from './single-type';

/** Reads a decimal as text, from text or from a number that has lost no digits. */
function readDecimal(input: unknown, run?: ParsedInput): string | undefined {
  if (typeof input === 'string') return DECIMAL.test(input.trim()) ? input.trim() : undefined;
  if (typeof input === 'bigint') return `${input}`;
  if (typeof input !== 'number' || run?.input?.jsonNumbers?.isRounded(input)) return undefined;
  const text = `${input}`;
  // A long whole number may have been rounded to one that ends in zeros.
  return Math.abs(input) < 10 ** EXACT_DIGITS && isExactInDouble(text) ? text : undefined;
}

function canonical(text: string): string | undefined {
  const decimal = parseDecimal(text);
  if (!decimal) return undefined;
  return decimal.sign === 0 ? '0' : `${decimal.sign}.${decimal.digits}e${decimal.magnitude}`;
}

const BIG_DECIMAL = singleType('decimal', {
  ...AS_STRING,
  name: 'BigDecimal',
  spellsNumber: true,
  reader: () => readDecimal,
  canonical,
});

/** An exact decimal, held as a `string`. */
export const BigDecimal: TypeToken<string> = new TypeToken(() => BIG_DECIMAL);
