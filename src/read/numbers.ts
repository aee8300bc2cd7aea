import type { Run } from '../run/run';

const DECIMAL = /^[+-]?(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:e([+-]?\d+))?$/i;
// Any decimal of up to 15 digits is unchanged by conversion to a double and back.
const EXACT_DIGITS = 15;
// The length is limited because parsing a BigInt takes more than linear time.
const BIG_INTEGER = /^[+-]?\d{1,10000}$/;

/** The digits of a decimal from the first to the last that is not zero, and its power of ten. */
function significandOf(text: string): { digits: number; exponent: number } | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, whole = '', after, alone, exponent = '0'] = match;
  const all = whole + (after ?? alone ?? '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  if (end === 0) return { digits: 0, exponent: 0 };
  return { digits: end - all.search(/[1-9]/), exponent: Number(exponent) + whole.length - end };
}

/** Whether a JSON number, as it is spelled, is sure to keep its value in a double. */
export function isExactInDouble(text: string): boolean {
  const digits = significandOf(text)?.digits ?? Infinity;
  return digits === 0 || (digits <= EXACT_DIGITS && Math.abs(Number(text)) > 1e-307);
}

/** Whether the input is a whole number, of any size, or text that spells one. */
export function spellsWholeNumber(input: unknown): boolean {
  if (typeof input !== 'string') return Number.isInteger(input);
  return (significandOf(input.trim())?.exponent ?? -1) >= 0;
}

function numberFromText(input: unknown): number | undefined {
  if (typeof input !== 'string' || !DECIMAL.test(input.trim())) return undefined;
  const number = Number(input);
  const underflows = number === 0 && significandOf(input.trim())?.digits !== 0;
  return Number.isFinite(number) && !underflows ? number : undefined;
}

function integerFromText(input: unknown): number | undefined {
  if (typeof input !== 'string' || !spellsWholeNumber(input)) return undefined;
  const number = Number(input);
  return Number.isSafeInteger(number) ? number + 0 : undefined;
}

/** Reads a finite number, or text that spells one. */
export function readNumber(input: unknown): number | undefined {
  return Number.isFinite(input) ? (input as number) : numberFromText(input);
}

/** Reads a finite number. */
export function readStrictNumber(input: unknown): number | undefined {
  return Number.isFinite(input) ? (input as number) : undefined;
}

/** Reads a safe integer, or text that spells one. */
export function readInteger(input: unknown): number | undefined {
  return Number.isSafeInteger(input) ? (input as number) : integerFromText(input);
}

/** Reads a safe integer. */
export function readStrictInteger(input: unknown): number | undefined {
  return Number.isSafeInteger(input) ? (input as number) : undefined;
}

/** Reads a BigInt from text, or from a number that has lost no digits. */
export function readBigInt(input: unknown): bigint | undefined {
  if (typeof input === 'bigint') return input;
  if (typeof input === 'string' && BIG_INTEGER.test(input.trim())) return BigInt(input);
  const integer = readInteger(input);
  return integer === undefined ? undefined : BigInt(integer);
}

/** Reads a decimal as text, from text or from a number that has lost no digits. */
export function readDecimal(input: unknown, run?: Run): string | undefined {
  if (typeof input === 'string') return DECIMAL.test(input.trim()) ? input.trim() : undefined;
  if (typeof input === 'bigint') return `${input}`;
  if (typeof input !== 'number' || run?.input?.inexactNumbers?.has(input)) return undefined;
  const text = `${input}`;
  // A long whole number may have been rounded to one that ends in zeros.
  return Math.abs(input) < 10 ** EXACT_DIGITS && isExactInDouble(text) ? text : undefined;
}
