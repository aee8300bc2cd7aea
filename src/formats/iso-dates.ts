import { DAY, dayDigitsOf, startOfDay } from './calendar-day';

const DAY_LENGTH = 10;
const CALENDAR_DAY = /^\d{4}-\d\d-\d\d$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?/;
const OFFSET = /^(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;
// What `toISOString()` writes, with or without the milliseconds.
const COMMON_INSTANT = /^\d\d\d\d-\d\d-\d\dT(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d\d\d)?Z$/;
const ZERO = 0x30;

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
}

/** The character code of the digit that stands at a place, such as 100 for the hundreds. */
function digitAt(number: number, place: number): number {
  return ZERO + (((number / place) | 0) % 10);
}

function leadingDay(text: string): number {
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  return startOfDay(year, twoDigits(text, 5), twoDigits(text, 8));
}

function hasSeparator(text: string): boolean {
  const separator = text[DAY_LENGTH];
  return separator === 'T' || separator === 't' || separator === ' ';
}

/** Midnight in UTC of a `YYYY-MM-DD`, in milliseconds since 1970. NaN if it is no such day. */
export function parseDay(text: string): number {
  return CALENDAR_DAY.test(text) ? leadingDay(text) : NaN;
}

/**
 * The milliseconds since 1970 of a `YYYY-MM-DD` with an optional time and offset, or else NaN.
 * No offset means UTC.
 */
export function parseInstant(text: string): number {
  if (!COMMON_INSTANT.test(text)) return parseAnyInstant(text.trim());
  const seconds = (twoDigits(text, 11) * 60 + twoDigits(text, 14)) * 60 + twoDigits(text, 17);
  const milliseconds = text.length > 20 ? twoDigits(text, 20) * 10 + text.charCodeAt(22) - ZERO : 0;
  return leadingDay(text) + seconds * 1000 + milliseconds;
}

function parseAnyInstant(text: string): number {
  if (text.length === DAY_LENGTH) return parseDay(text);
  const time = hasSeparator(text) ? TIME.exec(text.slice(DAY_LENGTH + 1)) : null;
  const offset = time && OFFSET.exec(text.slice(DAY_LENGTH + 1 + time[0].length));
  if (!time || !offset) return NaN;
  const [, hour, minute, second = 0, fraction = ''] = time;
  const [, sign, offsetHours = 0, offsetMinutes = 0] = offset;
  const ahead = (sign === '-' ? -1 : 1) * (Number(offsetHours) * 60 + Number(offsetMinutes));
  const seconds = (Number(hour) * 60 + Number(minute) - ahead) * 60 + Number(second);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  return parseDay(text.slice(0, DAY_LENGTH)) + seconds * 1000 + milliseconds;
}

/** A time of day without an offset, as `HH:mm:ss` and any fraction that it has. */
export function normalizeTime(text: string): string | undefined {
  const match = TIME.exec(text);
  if (match?.[0] !== text) return undefined;
  return match[3] === undefined ? `${text}:00` : text.replace(',', '.');
}

/** A day and a time without an offset, as `YYYY-MM-DDTHH:mm:ss` and any fraction that it has. */
export function normalizeDateTime(text: string): string | undefined {
  const day = text.slice(0, DAY_LENGTH);
  if (!hasSeparator(text) || Number.isNaN(parseDay(day))) return undefined;
  const time = normalizeTime(text.slice(DAY_LENGTH + 1));
  return time && `${day}T${time}`;
}

/** Gives `18:30:00.5` for `18:30:00.50`, which is the same time. */
export function withoutTrailingZeros(time: string): string {
  if (!time.includes('.')) return time;
  let end = time.length;
  while (time[end - 1] === '0') end--;
  return time.slice(0, time[end - 1] === '.' ? end - 1 : end);
}

const MAX_OFFSET = DAY - 60_000;

/**
 * What `toISOString()` gives for a time. RFC 3339 has only the years 0 to 9999, so a time just
 * outside them, such as `9999-12-31T23:59:59-05:00`, is written with the largest offset.
 */
export function formatInstant(time: number): string | undefined {
  return (
    formatInUtc(time) ??
    formatWithOffset(time - MAX_OFFSET, '-23:59') ??
    formatWithOffset(time + MAX_OFFSET, '+23:59')
  );
}

const [DASH, T, COLON, DOT, Z] = [45, 84, 58, 46, 90];

function formatWithOffset(time: number, offset: string): string | undefined {
  return formatInUtc(time)?.replace('Z', offset);
}

function formatInUtc(time: number): string | undefined {
  const day = dayDigitsOf(time);
  if (day === undefined) return undefined;
  const millis = (time - Math.floor(time / DAY) * DAY) | 0;
  const seconds = (millis / 1000) | 0;
  const clock =
    ((seconds / 3600) | 0) * 10_000 + (((seconds / 60) | 0) % 60) * 100 + (seconds % 60);
  // One call makes one flat string, which is quicker than joining pieces.
  // prettier-ignore
  return String.fromCharCode(
    digitAt(day, 1e7), digitAt(day, 1e6), digitAt(day, 1e5), digitAt(day, 1e4), DASH,
    digitAt(day, 1000), digitAt(day, 100), DASH, digitAt(day, 10), digitAt(day, 1), T,
    digitAt(clock, 1e5), digitAt(clock, 1e4), COLON, digitAt(clock, 1000), digitAt(clock, 100), COLON,
    digitAt(clock, 10), digitAt(clock, 1), DOT,
    digitAt(millis, 100), digitAt(millis, 10), digitAt(millis, 1), Z,
  );
}
