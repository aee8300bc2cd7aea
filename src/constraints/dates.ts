import { DAY } from '../formats/calendar-day';
import { normalizeDateTime, parseDay, parseInstant } from '../formats/iso-dates';
import type { ValidationContext } from '../model/context';
import type { ValueType } from '../types/value-type';
import { defineBuiltIn } from './define-built-in';

const BELOW_MILLISECONDS = /[.,]\d{3}0*[1-9]/;

/**
 * A `Date` or a `LocalDateTime` must be before now, and a `LocalDate` before today, in UTC.
 * @example
 * class Person { @Field(LocalDate) @Past() born?: string; }
 */
export const Past = defineBuiltIn<Date | string>({
  name: 'Past',
  types: ['date', 'localDate', 'localDateTime'],
  prepare: (_, type) => (value, clock) => aheadOfClock(value, type, clock) < 0,
});

/**
 * A `Date` or a `LocalDateTime` must not be after now, nor a `LocalDate` after today, in UTC.
 * @example
 * class Reading { @Field(Date) @PastOrPresent() takenAt?: Date; }
 */
export const PastOrPresent = defineBuiltIn<Date | string>({
  name: 'PastOrPresent',
  types: ['date', 'localDate', 'localDateTime'],
  prepare: (_, type) => (value, clock) => aheadOfClock(value, type, clock) <= 0,
});

/**
 * A `Date` or a `LocalDateTime` must be after now, and a `LocalDate` after today, in UTC.
 * @example
 * class Reminder { @Field(Date) @Future() dueAt?: Date; }
 */
export const Future = defineBuiltIn<Date | string>({
  name: 'Future',
  types: ['date', 'localDate', 'localDateTime'],
  prepare: (_, type) => (value, clock) => aheadOfClock(value, type, clock) > 0,
});

/**
 * A `Date` or a `LocalDateTime` must not be before now, nor a `LocalDate` before today, in UTC.
 * @example
 * class Booking { @Field(LocalDate) @FutureOrPresent() arrival?: string; }
 */
export const FutureOrPresent = defineBuiltIn<Date | string>({
  name: 'FutureOrPresent',
  types: ['date', 'localDate', 'localDateTime'],
  prepare: (_, type) => (value, clock) => aheadOfClock(value, type, clock) >= 0,
});

/** Positive for a value after the clock's time. NaN for an invalid date, which fails every comparison. */
function aheadOfClock(
  value: Date | string,
  { kind }: ValueType,
  clock: ValidationContext['clock'],
): number {
  const now = clock();
  const time = typeof now === 'number' ? now : now.getTime();
  if (typeof value !== 'string') return value.getTime() - time;
  if (kind === 'localDate' || normalizeDateTime(value) === undefined) {
    return parseDay(value) - Math.floor(time / DAY) * DAY;
  }
  const ahead = parseInstant(value) - time;
  return ahead === 0 && BELOW_MILLISECONDS.test(value) ? 1 : ahead;
}
