/** Matches a decimal number, with or without an exponent. */
export const DECIMAL = /^[+-]?(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:e([+-]?\d+))?$/i;

/** Any decimal of up to this many digits is unchanged by conversion to a double and back. */
export const EXACT_DIGITS = 15;

/** How many digits a decimal has from the first to the last that is not zero, and its power of ten. */
export function significandOf(text: string): { digits: number; exponent: number } | undefined {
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
  return /^\d+$/.test(input) || (significandOf(input.trim())?.exponent ?? -1) >= 0;
}
