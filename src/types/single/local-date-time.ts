import { normalizeDateTime, withoutTrailingZeros } from '../../formats/iso-dates';
import { TypeToken } from '../token';
import type { ValueType } from '../value-type';
import { AS_STRING, singleType } from './single-type';

/** Reads a day and a time without an offset. */
export function readLocalDateTime(input: unknown): string | undefined {
  return typeof input === 'string' ? normalizeDateTime(input.trim()) : undefined;
}

/** The type that {@link LocalDateTime} stands for. */
export const LOCAL_DATE_TIME: ValueType = singleType('localDateTime', {
  ...AS_STRING,
  name: 'LocalDateTime',
  valueKinds: ['localDateTime', 'string'],
  isCommaFree: true,
  reader: () => readLocalDateTime,
  canonical: withoutTrailingZeros,
});

/**
 * A day and a time without a zone, held as a `YYYY-MM-DDTHH:mm:ss` string with any fraction.
 * @example
 * class Meeting { @Field(LocalDateTime) @Future() startsAt?: string; }
 */
export const LocalDateTime: TypeToken<string> = new TypeToken(() => LOCAL_DATE_TIME);
