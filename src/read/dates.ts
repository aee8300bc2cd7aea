import { startOfDay } from '../formats/calendar-day';

const TIME = /^[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?$/i;
const DAY_LENGTH = 10;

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
  const day = startOfDay(text.slice(0, DAY_LENGTH));
  if (!day || text.length === DAY_LENGTH) return day;
  const time = millisecondsIntoDay(text.slice(DAY_LENGTH));
  return time === undefined ? undefined : new Date(day.getTime() + time);
}

/** Reads a `YYYY-MM-DD` that the calendar has. */
export function readLocalDate(input: unknown): string | undefined {
  const text = typeof input === 'string' ? input.trim() : '';
  return startOfDay(text) ? text : undefined;
}
