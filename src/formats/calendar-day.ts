/** The milliseconds in a day. */
export const DAY = 86_400_000;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_528;

/** How many years from the year 0 to the one before `year` are divisible by `step`. */
const multiples = (step: number, year: number): number => ((year + step - 1) / step) | 0;

/**
 * Midnight in UTC of a day from the year 0 on, in milliseconds since 1970. NaN if the calendar has
 * no such day. `Date.UTC` is slower, turns 30 February into March, and takes the year 99 for 1999.
 */
export function startOfDay(year: number, month: number, day: number): number {
  const before = DAYS_BEFORE_MONTH[month - 1];
  const after = DAYS_BEFORE_MONTH[month];
  if (before === undefined || after === undefined) return NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (day < 1 || day > after - before + (month === 2 ? leapDay : 0)) return NaN;
  const earlierLeapYears = multiples(4, year) - multiples(100, year) + multiples(400, year);
  const dayOfYear = before + (month > 2 ? leapDay : 0) + day - 1;
  return (year * 365 + earlierLeapYears + dayOfYear - DAYS_BEFORE_1970) * DAY;
}
