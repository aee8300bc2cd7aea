const DAY = /^(\d{4})-(\d\d)-(\d\d)/;
const TIME = /^[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?$/i;
const DAY_LENGTH = 10;

function startOfDay(text: string): Date | undefined {
  const match = DAY.exec(text);
  if (!match) return undefined;
  const [year, month, day] = [Number(match[1]), Number(match[2]) - 1, Number(match[3])];
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  const date = new Date(0);
  date.setUTCFullYear(year, month, day);
  return date.getUTCMonth() === month && date.getUTCDate() === day ? date : undefined;
}

function millisecondsIntoDay(text: string): number | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  if (part(1) > 23 || part(2) > 59 || part(3) > 59 || part(6) > 23 || part(7) > 59)
    return undefined;
  const offset = (match[5] === '-' ? -1 : 1) * (part(6) * 60 + part(7));
  const milliseconds = Number((match[4] ?? '').padEnd(3, '0').slice(0, 3));
  return ((part(1) * 60 + part(2) - offset) * 60 + part(3)) * 1000 + milliseconds;
}

/** Reads an ISO 8601 date, with or without a time. No offset means UTC. */
export function readDate(input: unknown): Date | undefined {
  if (typeof input !== 'string') {
    return input instanceof Date && !Number.isNaN(input.getTime()) ? new Date(input) : undefined;
  }
  const text = input.trim();
  const day = startOfDay(text);
  if (!day || text.length === DAY_LENGTH) return day;
  const time = millisecondsIntoDay(text.slice(DAY_LENGTH));
  return time === undefined ? undefined : new Date(day.getTime() + time);
}

/** Reads a `YYYY-MM-DD` that the calendar has. */
export function readLocalDate(input: unknown): string | undefined {
  const text = typeof input === 'string' ? input.trim() : '';
  return text.length === DAY_LENGTH && startOfDay(text) ? text : undefined;
}
