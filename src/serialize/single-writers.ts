import { readLocalDateTime } from '../types/single/local-date-time';
import { readLocalTime } from '../types/single/local-time';
import { byKind, type KindTable, type SingleKind, type TypeOfKind } from '../types/value-type';
import {
  primitiveOf,
  toBoolean,
  toDay,
  toDecimal,
  toDigits,
  toInstant,
  toInteger,
  toNumber,
} from './row-values';
import { escaped, type Kept, type Write, type Writer } from './writer';

type SingleType = TypeOfKind<SingleKind | 'enum'>;

/** How the values of a type without parts are written. */
interface SingleWriter {
  /** What a value must be, for an error. */
  readonly expected: string;
  /** Gives the JSON form of a value, or `undefined` if the type does not take it. */
  readonly convert: (value: unknown) => unknown;
  readonly keeps?: Kept;
  /** Whether its strings hold nothing that JSON escapes. */
  readonly isPlain?: boolean;
  /** The error for a value that it does not take, in place of one that says what was expected. */
  readonly refusal?: string;
}

const SINGLE_WRITERS: KindTable<[], SingleWriter, SingleType['kind']> = {
  string: () => ({
    expected: 'a string',
    convert: (value) => (typeof value === 'string' ? value : undefined),
    keeps: { test: "typeof value === 'string'", isString: true },
  }),
  number: () => ({
    expected: 'a finite number',
    convert: toNumber,
    keeps: { test: 'Number.isFinite(value)', isString: false },
  }),
  integer: () => ({
    expected: 'a safe integer',
    convert: toInteger,
    keeps: { test: 'Number.isSafeInteger(value)', isString: false },
  }),
  boolean: () => ({
    expected: 'a boolean',
    convert: toBoolean,
    keeps: { test: "typeof value === 'boolean'", isString: false },
  }),
  // Always a string, so that no client rounds it and all see one type.
  bigint: () => ({ expected: 'a bigint', convert: toDigits, isPlain: true }),
  decimal: () => ({ expected: 'a decimal number in a string', convert: toDecimal, isPlain: true }),
  date: () => ({
    expected: 'a valid Date in the years 0 to 9999',
    convert: toInstant,
    isPlain: true,
  }),
  localDate: () => ({ expected: 'a string such as 2030-12-31', convert: toDay, isPlain: true }),
  // The readers give the string that binding would, also for the `2030-12-31 18:30` of a database.
  localDateTime: () => ({
    expected: 'a string such as 2030-12-31T18:30:00',
    convert: readLocalDateTime,
  }),
  localTime: () => ({ expected: 'a string such as 18:30:00', convert: readLocalTime }),
  file: () => ({
    expected: 'a file',
    convert: () => undefined,
    refusal: 'is a file, which has no JSON form',
  }),
  enum({ values, def }) {
    const expected = `one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;
    const convert = (value: unknown): unknown => (def.holds?.(value) ? value : undefined);
    return { expected, convert, refusal: `must be ${expected}` };
  },
};

/** Gives the JSON form of a value of the type, in ISO 8601 for a date, or `undefined` if it has none. */
export function converterOf(type: SingleType): (value: unknown) => unknown {
  const { convert } = byKind(SINGLE_WRITERS, type);
  return (value) => convert(value) ?? convert(primitiveOf(value));
}

/** The writer for a type whose values have no parts. */
export function singleWriter(type: SingleType): Writer {
  const { expected, convert, keeps, isPlain, refusal } = byKind(SINGLE_WRITERS, type);
  const { format } = type;
  const iso: Write = (value, cursor, depth) =>
    convert(value) ??
    convert(primitiveOf(value)) ??
    (refusal ? cursor.fail(depth, refusal) : cursor.mismatch(depth, expected, value));
  const data: Write = format
    ? (value, cursor, depth) =>
        format.write(iso(value, cursor, depth)) ??
        cursor.fail(depth, `cannot be written as ${format.pattern}`)
    : iso;
  const text: Write<string> = (value, cursor, depth) => {
    const written = data(value, cursor, depth);
    if (typeof written !== 'string') return String(written);
    return `"${isPlain && !format ? written : escaped(written)}"`;
  };
  return { data, text, keeps };
}
