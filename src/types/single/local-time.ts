import { normalizeTime, withoutTrailingZeros } from '../../formats/iso-dates';
import { TypeToken } from '../token';
import type { ValueType } from '../value-type';
import { AS_STRING, singleType } from './single-type';

/** Reads a time of day without an offset. */
export function readLocalTime(input: unknown): string | undefined {
  return typeof input === 'string' ? normalizeTime(input.trim()) : undefined;
}

/** The type that {@link LocalTime} stands for. */
export const LOCAL_TIME: ValueType = singleType('localTime', {
  ...AS_STRING,
  name: 'LocalTime',
  valueKinds: ['localTime', 'string'],
  isCommaFree: true,
  reader: () => readLocalTime,
  canonical: withoutTrailingZeros,
});

/**
 * A time of day without a zone, held as an `HH:mm:ss` string with any fraction.
 * @example
 * class Shop { @Field(LocalTime) opensAt?: string; }
 */
export const LocalTime: TypeToken<string> = new TypeToken(() => LOCAL_TIME);
