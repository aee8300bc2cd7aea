/** The milliseconds in a day. */
export const DAY = 86_400_000;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_BEFORE_1970 = 719_528;
const DAYS_BEFORE_10000 = 3_652_425;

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
  const dayOfYear = before + (month > 2 ? leapDay : 0) + day - 1;
  return (daysBefore(year) + dayOfYear - DAYS_BEFORE_1970) * DAY;
}

/** The day in UTC of a time as the number `YYYYMMDD`, in the years 0 to 9999. Several times quicker than a `Date`. */
export function dayDigitsOf(time: number): number | undefined {
  const days = Math.floor(time / DAY) + DAYS_BEFORE_1970;
  if (!(days >= 0 && days < DAYS_BEFORE_10000)) return undefined;
  // The average year gives a guess that is at most one too high.
  let year = ((days + 2) / 365.2425) | 0;
  if (daysBefore(year) > days) year--;
  const leapDay = daysBefore(year + 1) - daysBefore(year) - 365;
  const dayOfYear = days - daysBefore(year);
  let month = (dayOfYear >> 5) + 1;
  if (dayOfYear >= daysBeforeMonth(month + 1, leapDay)) month++;
  const day = dayOfYear - daysBeforeMonth(month, leapDay) + 1;
  return year * 10_000 + month * 100 + day;
}

/** The `YYYY-MM-DD` in UTC of a time, in the years 0 to 9999. */
export function formatDay(time: number): string | undefined {
  const digits = dayDigitsOf(time)?.toString().padStart(8, '0');
  return digits && `${digits.slice(0, 4)}-${digits.slice(4, 6)}-${digits.slice(6)}`;
}

function daysBefore(year: number): number {
  return year * 365 + multiples(4, year) - multiples(100, year) + multiples(400, year);
}

function daysBeforeMonth(month: number, leapDay: number): number {
  return (DAYS_BEFORE_MONTH[month - 1] as number) + (month > 2 ? leapDay : 0);
}
