import { isObject, isPlainObject } from '../reflection/properties';
import type { ValueType } from './value-type';

/** The kinds of value that a constraint can say it checks. */
export type ValueKind =
  | 'string'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'date'
  | 'localDate'
  | 'localDateTime'
  | 'localTime'
  | 'list'
  | 'map'
  | 'object'
  | 'file';

/** What the built-in constraints on numbers check. A string has to spell a number. */
export const NUMERIC_KINDS: readonly ValueKind[] = ['number', 'bigint', 'string'];

const isString = (value: unknown): boolean => typeof value === 'string';

const TESTS: Record<ValueKind, (value: unknown) => boolean> = {
  string: isString,
  number: (value) => typeof value === 'number',
  bigint: (value) => typeof value === 'bigint',
  boolean: (value) => typeof value === 'boolean',
  date: (value) => value instanceof Date,
  localDate: isString,
  localDateTime: isString,
  localTime: isString,
  list: (value) => Array.isArray(value) || value instanceof Set,
  map: (value) => isPlainObject(value) || value instanceof Map,
  object: isObject,
  file: (value) =>
    isObject(value) && 'mimetype' in value && 'size' in value && !isObject(value.size),
};

/** Whether a value is of one of the kinds. */
export function isOfKind(kinds: readonly ValueKind[], value: unknown): boolean {
  return kinds.some((kind) => TESTS[kind](value));
}

/** Whether values of a declared type are of one of the kinds, as far as the type tells. */
export function fitsKinds(kinds: readonly ValueKind[], type: ValueType): boolean {
  return type.def.fits(kinds, type);
}
