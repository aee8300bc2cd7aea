/** A number, or a string that spells one. */
export type Numeric = number | bigint | string;

/** An exact decimal: `sign` × 0.`digits` × 10^`magnitude`. A huge exponent is never expanded. */
export interface Decimal {
  readonly sign: -1 | 0 | 1;
  /** The digits, without zeros at either end. */
  readonly digits: string;
  /** The number of digits before the point, without leading zeros. It is negative for 0.01. */
  readonly magnitude: number;
  /** The number of digits after the point, with trailing zeros. It is negative for 1e3. */
  readonly scale: number;
}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const ZERO = 0x30;
// Java's BigDecimal has the same limit. It keeps all arithmetic on exponents exact.
const MAX_SCALE = 0x7fffffff;

/** Reads a decimal. A number is read as it prints. NaN and the infinities are not decimals. */
export function parseDecimal(value: Numeric): Decimal | undefined {
  const match = DECIMAL.exec(String(value));
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const written = whole + fraction;
  const scale = fraction.length - Number(exponent);
  if (written === '' || Math.abs(scale) > MAX_SCALE) return undefined;

  let start = 0;
  let end = written.length;
  while (start < end && written.charCodeAt(start) === ZERO) start++;
  while (end > start && written.charCodeAt(end - 1) === ZERO) end--;
  // Zero has one digit, as in BigDecimal.
  if (start === end) return { sign: 0, digits: '', magnitude: 1 - scale, scale };
  return {
    sign: sign === '-' ? -1 : 1,
    digits: written.slice(start, end),
    magnitude: written.length - start - scale,
    scale,
  };
}

/** Negative if `a` is less than `b`, zero if they are equal, and positive otherwise. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign || a.sign === 0) return a.sign - b.sign;
  if (a.magnitude !== b.magnitude) return a.sign * (a.magnitude - b.magnitude);
  if (a.digits === b.digits) return 0;
  return a.digits > b.digits ? a.sign : -a.sign;
}
