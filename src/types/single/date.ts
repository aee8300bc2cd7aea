import { parseInstant } from '../../formats/iso-dates';
import type { ValueType } from '../value-type';
import { singleType } from './single-type';

/** Reads a `YYYY-MM-DD` with an optional time and offset. No offset means UTC. */
export function readDate(input: unknown): Date | undefined {
  const time =
    typeof input === 'string' ? parseInstant(input) : input instanceof Date ? input.getTime() : NaN;
  return Number.isNaN(time) ? undefined : new Date(time);
}

/** The type that `Date` stands for. */
export const DATE: ValueType = singleType('date', {
  name: 'Date',
  shape: 'string',
  valueKinds: ['date'],
  resembles: (value) => value instanceof Date,
  holds: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  reader: () => readDate,
});
