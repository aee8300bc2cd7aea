import type { Numeric } from '../formats/decimal';
import { NUMERIC_KINDS } from '../types/value-kinds';
import { defineBuiltIn } from './define-built-in';
import { boundKeyword, boundTest } from './numeric-bound';

/**
 * The number must be below zero.
 * @example
 * class Refund { @Field(BigDecimal) @Negative() amount?: string; }
 */
export const Negative = defineBuiltIn<Numeric>({
  name: 'Negative',
  types: NUMERIC_KINDS,
  prepare: () => boundTest('<', 0),
  schema: (_, type) => boundKeyword('<', 0, type),
});

/**
 * The number must be zero or below.
 * @example
 * class Freezer { @Field(Number) @NegativeOrZero() celsius?: number; }
 */
export const NegativeOrZero = defineBuiltIn<Numeric>({
  name: 'NegativeOrZero',
  types: NUMERIC_KINDS,
  prepare: () => boundTest('<=', 0),
  schema: (_, type) => boundKeyword('<=', 0, type),
});

/**
 * The number must be above zero.
 * @example
 * class Line { @Field(Integer) @Positive() quantity?: number; }
 */
export const Positive = defineBuiltIn<Numeric>({
  name: 'Positive',
  types: NUMERIC_KINDS,
  prepare: () => boundTest('>', 0),
  schema: (_, type) => boundKeyword('>', 0, type),
});

/**
 * The number must be zero or above.
 * @example
 * class Product { @Field(Integer) @PositiveOrZero() unitsInStock = 0; }
 */
export const PositiveOrZero = defineBuiltIn<Numeric>({
  name: 'PositiveOrZero',
  types: NUMERIC_KINDS,
  prepare: () => boundTest('>=', 0),
  schema: (_, type) => boundKeyword('>=', 0, type),
});
