import type { ValidationContext } from '../declare/context';
import { startOfDay } from '../formats/calendar-day';
import { defineBuiltIn } from './define-built-in';

const DAY = 86_400_000;

/**
 * A `Date` must be before the time of the clock, and a `LocalDate` before today in UTC.
 * @example
 * class Person { @Field(LocalDate) @Past() born?: string; }
 */
export const Past = defineBuiltIn<Date | string>({
  name: 'Past',
  types: ['date', 'localDate'],
  prepare: () => (value, clock) => aheadOfClock(value, clock) < 0,
});

/**
 * A `Date` must not be after the time of the clock, and a `LocalDate` not after today in UTC.
 * @example
 * class Reading { @Field(Date) @PastOrPresent() takenAt?: Date; }
 */
export const PastOrPresent = defineBuiltIn<Date | string>({
  name: 'PastOrPresent',
  types: ['date', 'localDate'],
  prepare: () => (value, clock) => aheadOfClock(value, clock) <= 0,
});

/**
 * A `Date` must be after the time of the clock, and a `LocalDate` after today in UTC.
 * @example
 * class Reminder { @Field(Date) @Future() dueAt?: Date; }
 */
export const Future = defineBuiltIn<Date | string>({
  name: 'Future',
  types: ['date', 'localDate'],
  prepare: () => (value, clock) => aheadOfClock(value, clock) > 0,
});

/**
 * A `Date` must not be before the time of the clock, and a `LocalDate` not before today in UTC.
 * @example
 * class Booking { @Field(LocalDate) @FutureOrPresent() arrival?: string; }
 */
export const FutureOrPresent = defineBuiltIn<Date | string>({
  name: 'FutureOrPresent',
  types: ['date', 'localDate'],
  prepare: () => (value, clock) => aheadOfClock(value, clock) >= 0,
});

// NaN for what is not a real date, which then fails every comparison.
function aheadOfClock(value: Date | string, clock: ValidationContext['clock']): number {
  const now = clock();
  const time = typeof now === 'number' ? now : now.getTime();
  if (typeof value !== 'string') return value.getTime() - time;
  return (startOfDay(value)?.getTime() ?? NaN) - Math.floor(time / DAY) * DAY;
}
