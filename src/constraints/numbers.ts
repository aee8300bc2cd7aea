import { compareDecimals, type Numeric, parseDecimal } from '../formats/decimal';
import { NUMERIC_KINDS } from '../types/value-kinds';
import { assertBoolean, assertCount, emptyRange } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';
import { boundKeyword, boundTest, readBound } from './numeric-bound';

interface Bound {
  value: Numeric;
}

interface DecimalBound extends Bound {
  /** Whether the bound itself is allowed. */
  inclusive: boolean;
}

interface RangeBounds {
  min: Numeric;
  max: Numeric;
}

interface DigitLimits {
  /** The most digits before the decimal point. */
  integer: number;
  /** The most digits after the decimal point. */
  fraction: number;
}

/**
 * The number must be at least `value`. A string must spell such a number.
 * @example
 * class Line { @Field(Integer) @Min(1) quantity?: number; }
 */
export const Min = defineBuiltIn<Numeric, Bound, never, ['value']>({
  name: 'Min',
  types: NUMERIC_KINDS,
  positional: ['value'],
  verify: verifyBound,
  prepare: ({ value }) => boundTest('>=', value),
  schema: ({ value }, type) => boundKeyword('>=', value, type),
});

/**
 * The number must be at most `value`. A string must spell such a number.
 * @example
 * class Search { @Field(Integer) @Max(100) pageSize = 20; }
 */
export const Max = defineBuiltIn<Numeric, Bound, never, ['value']>({
  name: 'Max',
  types: NUMERIC_KINDS,
  positional: ['value'],
  verify: verifyBound,
  prepare: ({ value }) => boundTest('<=', value),
  schema: ({ value }, type) => boundKeyword('<=', value, type),
});

/**
 * The number must be at least `value`, or above it with `inclusive: false`. Nothing is rounded.
 * @example
 * class Payment { @Field(BigDecimal) @DecimalMin('0', { inclusive: false }) amount?: string; }
 */
export const DecimalMin = defineBuiltIn<Numeric, DecimalBound, 'inclusive', ['value']>({
  name: 'DecimalMin',
  types: NUMERIC_KINDS,
  positional: ['value'],
  defaults: { inclusive: true },
  verify: verifyDecimalBound,
  prepare: ({ value, inclusive }) => boundTest(inclusive ? '>=' : '>', value),
  schema: ({ value, inclusive }, type) => boundKeyword(inclusive ? '>=' : '>', value, type),
  messageKey: ({ inclusive }) => (inclusive ? 'DecimalMin' : 'DecimalMin.exclusive'),
});

/**
 * The number must be at most `value`, or below it with `inclusive: false`. Nothing is rounded.
 * @example
 * class Payment { @Field(BigDecimal) @DecimalMax('9999.99') amount?: string; }
 */
export const DecimalMax = defineBuiltIn<Numeric, DecimalBound, 'inclusive', ['value']>({
  name: 'DecimalMax',
  types: NUMERIC_KINDS,
  positional: ['value'],
  defaults: { inclusive: true },
  verify: verifyDecimalBound,
  prepare: ({ value, inclusive }) => boundTest(inclusive ? '<=' : '<', value),
  schema: ({ value, inclusive }, type) => boundKeyword(inclusive ? '<=' : '<', value, type),
  messageKey: ({ inclusive }) => (inclusive ? 'DecimalMax' : 'DecimalMax.exclusive'),
});

/**
 * The number must be from `min` to `max`. As in Java, they default to 0 and to 2^63 - 1.
 * @example
 * class Review { @Field(Integer) @Range({ min: 1, max: 5 }) stars?: number; }
 */
export const Range = defineBuiltIn<Numeric, RangeBounds, 'min' | 'max'>({
  name: 'Range',
  types: NUMERIC_KINDS,
  defaults: { min: 0, max: Infinity },
  verify({ min, max }) {
    const order = compareDecimals(readBound('min', min), readBound('max', upperEnd(max)));
    if (order > 0) throw emptyRange(min, upperEnd(max));
  },
  prepare({ min, max }) {
    const reachesMin = boundTest('>=', min);
    const staysInMax = boundTest('<=', upperEnd(max));
    const isInRange = (value: Numeric): boolean => reachesMin(value) && staysInMax(value);
    if (typeof min !== 'number' || typeof max !== 'number') return isInRange;
    const high = Math.min(max, Number.MAX_SAFE_INTEGER);
    return (value) =>
      (typeof value === 'number' && value >= min && value <= high) || isInRange(value);
  },
  schema: ({ min, max }, type) => ({
    ...boundKeyword('>=', min, type),
    ...boundKeyword('<=', max, type),
  }),
  messageKey({ min, max }, value) {
    if (max !== Infinity) return 'Range';
    // A Json field may hold an object, which has no number to compare.
    return typeof value !== 'object' && boundTest('>=', min)(value) ? 'Range.max' : 'Range.min';
  },
});

// JavaScript writes a longer number with an exponent, and schema validators then get `multipleOf`
// wrong.
const MAX_PLAIN_DIGITS = 21;

/**
 * The number may have at most `integer` digits before the decimal point and `fraction` after it.
 * In a string, trailing zeros count: `'1.50'` has two fraction digits.
 * @example
 * class Product { @Field(BigDecimal) @Digits({ integer: 8, fraction: 2 }) price?: string; }
 */
export const Digits = defineBuiltIn<Numeric, DigitLimits>({
  name: 'Digits',
  types: NUMERIC_KINDS,
  otherAttributes: ['integer', 'fraction'],
  verify({ integer, fraction }) {
    assertCount('integer', integer);
    assertCount('fraction', fraction);
  },
  prepare({ integer, fraction }) {
    const limit = Number(`1e${integer}`);
    return (value) => {
      // Even zero has a digit before the point.
      if (Number.isInteger(value)) return integer > 0 && Math.abs(value as number) < limit;
      const decimal = parseDecimal(value);
      return decimal !== undefined && decimal.magnitude <= integer && decimal.scale <= fraction;
    };
  },
  schema: ({ integer, fraction }, type) => ({
    ...boundKeyword('>', `-1e${integer}`, type),
    ...boundKeyword('<', `1e${integer}`, type),
    ...(type.kind === 'number' &&
      fraction === 0 &&
      integer <= MAX_PLAIN_DIGITS && { multipleOf: 1 }),
  }),
  messageKey: ({ fraction }) => (fraction === 0 ? 'Digits.whole' : 'Digits'),
});

function upperEnd(max: Numeric): Numeric {
  return max === Infinity ? 0x7fff_ffff_ffff_ffffn : max;
}

function verifyBound({ value }: Bound): void {
  readBound('value', value);
}

function verifyDecimalBound({ value, inclusive }: DecimalBound): void {
  readBound('value', value);
  assertBoolean('inclusive', inclusive);
}
