import type { DateFormat } from '../declare/value-type';
import { normalizeDateTime, normalizeTime, parseDay, parseInstant } from '../formats/iso-dates';
import { readInteger } from './numbers';
import type { Read } from './reader';

/** Reads a `YYYY-MM-DD` with an optional time and offset. No offset means UTC. */
export function readDate(input: unknown): Date | undefined {
  const time =
    typeof input === 'string' ? parseInstant(input) : input instanceof Date ? input.getTime() : NaN;
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** Reads a `YYYY-MM-DD` that the calendar has. */
export function readLocalDate(input: unknown): string | undefined {
  const text = typeof input === 'string' ? input.trim() : '';
  return Number.isNaN(parseDay(text)) ? undefined : text;
}

/** Reads a day and a time without an offset. */
export function readLocalDateTime(input: unknown): string | undefined {
  return typeof input === 'string' ? normalizeDateTime(input.trim()) : undefined;
}

/** Reads a time of day without an offset. */
export function readLocalTime(input: unknown): string | undefined {
  return typeof input === 'string' ? normalizeTime(input.trim()) : undefined;
}

/** Reads a `@DateTimeFormat`. `readIso` is the type's own reader, which checks the calendar. */
export function formattedReader(format: DateFormat, readIso: Read, strict: boolean): Read {
  return (input, run, depth) => {
    // A program may bind a Date that it already has, to which no spelling applies.
    if (input instanceof Date) return readIso(input, run, depth);
    const isNumberAsText = format.isNumeric && !strict;
    const sent = isNumberAsText ? readInteger(input) : input;
    return readIso(format.parse(sent), run, depth);
  };
}
