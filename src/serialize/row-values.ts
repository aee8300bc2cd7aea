// A database driver gives a value in a type of its own choice: a decimal as a string, a flag as 1.
// Each function here gives the JSON form of such a value, or `undefined` if that would lose or guess.
import { DAY, formatDay } from '../formats/calendar-day';
import { compareDecimals, type Decimal, parseDecimal } from '../formats/decimal';
import { formatInstant, parseInstant } from '../formats/iso-dates';
import { readLocalDate } from '../types/single/local-date';

// As for input, since an exponent could otherwise ask for any number of zeros.
const MAX_DIGITS = 10_000;
const WITH_OFFSET = /:\d\d(?:[.,](\d+))?(?:Z|[+-]\d\d(?::?\d\d)?)$/i;

function decimalOf(value: unknown): Decimal | undefined {
  const isNumeric =
    typeof value === 'number' || typeof value === 'bigint' || typeof value === 'string';
  return isNumeric ? parseDecimal(value) : undefined;
}

/** A finite number, or a bigint or numeric string that a double prints back as the same decimal. */
export function toNumber(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  const given = decimalOf(value);
  const printed = given && parseDecimal(Number(value));
  return printed && compareDecimals(given, printed) === 0 ? Number(value) : undefined;
}

/** As {@link toNumber}, for a safe integer. */
export function toInteger(value: unknown): number | undefined {
  const number = toNumber(value);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** The digits of a whole number. A number beyond the safe range may have been rounded already. */
export function toDigits(value: unknown): string | undefined {
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : undefined;
  const decimal = decimalOf(value);
  if (!decimal || decimal.sign === 0) return decimal && '0';
  const { sign, digits, magnitude } = decimal;
  if (digits.length > magnitude || magnitude > MAX_DIGITS) return undefined;
  return `${sign < 0 ? '-' : ''}${digits.padEnd(magnitude, '0')}`;
}

/** A decimal as text. */
export function toDecimal(value: unknown): string | undefined {
  return decimalOf(value) && String(value);
}

/** A boolean, or the 0 or 1 that MySQL and SQLite have for one. */
export function toBoolean(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  if (value === 0 || value === 0n) return false;
  return value === 1 || value === 1n ? true : undefined;
}

/** A `Date`, or an ISO 8601 string with an offset, in UTC. A string keeps its microseconds. */
export function toInstant(value: unknown): string | undefined {
  if (value instanceof Date) return formatInstant(value.getTime());
  const match = typeof value === 'string' ? WITH_OFFSET.exec(value) : null;
  const instant = match ? formatInstant(parseInstant(match.input)) : undefined;
  return instant?.replace(/\.\d{3}/, (milliseconds) => milliseconds + (match?.[1]?.slice(3) ?? ''));
}

/** A day. pg gives a `Date` at midnight in the process's zone, and other drivers at midnight in UTC. */
export function toDay(value: unknown): string | undefined {
  if (!(value instanceof Date)) return readLocalDate(value);
  const time = value.getTime();
  if (time % DAY === 0) return formatDay(time);
  // Where summer time skips midnight, the day starts at one o'clock, and `setHours` gives that too.
  if (new Date(time).setHours(0, 0, 0, 0) !== time) return undefined;
  return formatDay(
    new Date(0).setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate()),
  );
}

/** What the `toJSON` of a decimal, an id or a date class gives, if that is a primitive. */
export function primitiveOf(value: unknown): unknown {
  const { toJSON } = Object(value) as { toJSON?: unknown };
  if (typeof value !== 'object' || typeof toJSON !== 'function') return undefined;
  const primitive: unknown = toJSON.call(value);
  return Object(primitive) === primitive ? undefined : primitive;
}

/** Whether a value can be written as a list, as a `Set` or an ORM's collection can. */
export function isListLike(value: unknown): value is Iterable<unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    Symbol.iterator in value &&
    !(value instanceof Map)
  );
}
