import type { DateFormat } from '../declare/value-type';
import { parseDecimal } from '../formats/decimal';
import { isPlainObject, setOwn } from '../reflection/properties';
import { readLocalDate } from '../types/single/local-date';
import { readLocalDateTime } from '../types/single/local-date-time';
import { readLocalTime } from '../types/single/local-time';
import type { SingleKind } from '../types/value-type';
import type { Trail, Write } from './trail';

/** The writer of a type whose values are JSON data already. */
function asItIs(expected: string, fits: (value: unknown) => boolean): Write {
  return (value, trail) => (fits(value) ? value : trail.mismatch(expected, value));
}

function writeDate(value: unknown, trail: Trail): string {
  const year = value instanceof Date ? value.getUTCFullYear() : NaN;
  // Other years are written with six digits and a sign, which RFC 3339 does not allow.
  return year >= 0 && year <= 9999
    ? (value as Date).toISOString()
    : trail.mismatch('a valid Date in the years 0 to 9999', value);
}

function writeJson(value: unknown, trail: Trail): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Number.isFinite(value)) return value;
  if (!Array.isArray(value) && !isPlainObject(value)) return trail.mismatch('JSON data', value);
  const open = trail.enter(value, writeJson);
  const written = Array.isArray(value)
    ? Array.from(value, (element, index) => trail.into(index, writeJson, element))
    : writeEntries(Object.entries(value), writeJson, trail);
  open.delete(value);
  return written;
}

/** Writes the entries of a map. As in `JSON.stringify`, one that is `undefined` is left out. */
export function writeEntries(
  entries: Iterable<readonly [string | number, unknown]>,
  write: Write,
  trail: Trail,
): object {
  const written: Record<string, unknown> = {};
  for (const [key, value] of entries) {
    if (value !== undefined) setOwn(written, `${key}`, trail.into(key, write, value));
  }
  return written;
}

/** The writer for a type that has no declared parts. */
export function scalarWriter(kind: SingleKind | 'json'): Write {
  switch (kind) {
    case 'string':
      return asItIs('a string', (value) => typeof value === 'string');
    case 'number':
      return asItIs('a finite number', Number.isFinite);
    case 'integer':
      return asItIs('a safe integer', Number.isSafeInteger);
    case 'boolean':
      return asItIs('a boolean', (value) => typeof value === 'boolean');
    case 'bigint':
      // Always a string, so that no client rounds it and all see one type.
      return (value, trail) =>
        typeof value === 'bigint' ? `${value}` : trail.mismatch('a bigint', value);
    case 'decimal':
      return asItIs(
        'a decimal number in a string',
        (value) => typeof value === 'string' && !!parseDecimal(value),
      );
    case 'date':
      return writeDate;
    case 'localDate':
      return localWriter('2030-12-31', readLocalDate);
    case 'localDateTime':
      return localWriter('2030-12-31T18:30:00', readLocalDateTime);
    case 'localTime':
      return localWriter('18:30:00', readLocalTime);
    case 'json':
      return writeJson;
    case 'file':
      return (_, trail) => trail.fail('is a file, which has no JSON form');
  }
}

/** Writes the string that binding would give, also for the `2030-12-31 18:30` of a database. */
function localWriter(example: string, read: (input: unknown) => string | undefined): Write {
  return (value, trail) => read(value) ?? trail.mismatch(`a string such as ${example}`, value);
}

/** The writer for a `@DateTimeFormat`. `writeIso` is the type's own writer, which checks the value. */
export function formattedWriter(format: DateFormat, writeIso: Write): Write {
  return (value, trail) =>
    format.write(writeIso(value, trail)) ?? trail.fail(`cannot be written as ${format.pattern}`);
}

/** The writer for one of a fixed set of values. */
export function enumWriter(values: readonly (string | number)[]): Write {
  const members = new Set<unknown>(values);
  const expected = `one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;
  return (value, trail) => (members.has(value) ? value : trail.fail(`must be ${expected}`));
}
