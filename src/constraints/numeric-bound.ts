import { compareDecimals, type Decimal, type Numeric, parseDecimal } from '../formats/decimal';
import type { JsonSchema } from '../model/constraint';
import { spellsNumber } from '../types/queries';
import { shapesOf } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import { badAttribute } from './attribute-checks';

/** How a value must compare with a bound. */
export type Relation = '>' | '>=' | '<' | '<=';

const KEYWORDS = {
  '>': 'exclusiveMinimum',
  '>=': 'minimum',
  '<': 'exclusiveMaximum',
  '<=': 'maximum',
} as const;

/** Reads an attribute that holds a bound, and throws unless it is a decimal. */
export function readBound(name: string, given: Numeric): Decimal {
  const isNumeric = ['number', 'bigint', 'string'].includes(typeof given);
  const bound = isNumeric ? parseDecimal(given) : undefined;
  if (!bound) throw badAttribute(name, 'a finite decimal number', given);
  return bound;
}

function holds(relation: Relation, order: number): boolean {
  if (order === 0) return relation.endsWith('=');
  return order > 0 === relation.startsWith('>');
}

// A bound may have no exact double. Rounding keeps order, so a number can be compared with the
// nearest double instead. One exact comparison, made here, decides whether that double itself is
// allowed.
function relationForDoubles(relation: Relation, bound: Numeric): Relation {
  if (typeof bound === 'number') return relation;
  const nearest = Number(bound);
  const decimal = parseDecimal(nearest);
  const order = decimal ? compareDecimals(decimal, readBound('value', bound)) : nearest;
  if (relation.startsWith('>')) return holds(relation, order) ? '>=' : '>';
  return holds(relation, order) ? '<=' : '<';
}

/** Makes the exact test of `value <relation> bound`. NaN and a string that is no number fail it. */
export function boundTest(relation: Relation, bound: Numeric): (value: Numeric) => boolean {
  let exact: Decimal | undefined;
  const nearest = Number(bound);
  const exactly = (value: bigint | string): boolean => {
    // Turning a long bigint into digits is slow, so do it only if it rounds to the bound's double.
    if (typeof value === 'bigint' && Number(value) !== nearest) {
      return holds(relation, Number(value) - nearest);
    }
    const decimal = parseDecimal(value);
    exact ??= readBound('value', bound);
    return decimal !== undefined && holds(relation, compareDecimals(decimal, exact));
  };
  switch (relationForDoubles(relation, bound)) {
    case '>':
      return (value) => (typeof value === 'number' ? value > nearest : exactly(value));
    case '>=':
      return (value) => (typeof value === 'number' ? value >= nearest : exactly(value));
    case '<':
      return (value) => (typeof value === 'number' ? value < nearest : exactly(value));
    case '<=':
      return (value) => (typeof value === 'number' ? value <= nearest : exactly(value));
  }
}

/** The JSON Schema keyword for a bound. It says nothing about a number that is sent as a string. */
export function boundKeyword(relation: Relation, bound: Numeric, type: ValueType): JsonSchema {
  const isText = shapesOf(type).every((shape) => shape === 'string') && !spellsNumber(type);
  const nearest = Number(bound);
  if (isText || !Number.isFinite(nearest)) return {};
  return { [KEYWORDS[relationForDoubles(relation, bound)]]: nearest };
}
