import { parseDay } from '../../formats/iso-dates';
import { TypeToken } from '../token';
import type { ValueType } from '../value-type';
import { AS_STRING, singleType } from './single-type';

/** Reads a `YYYY-MM-DD` that the calendar has. */
export function readLocalDate(input: unknown): string | undefined {
  const text = typeof input === 'string' ? input.trim() : '';
  return Number.isNaN(parseDay(text)) ? undefined : text;
}

/** The type that {@link LocalDate} stands for. */
export const LOCAL_DATE: ValueType = singleType('localDate', {
  ...AS_STRING,
  name: 'LocalDate',
  valueKinds: ['localDate', 'string'],
  isCommaFree: true,
  reader: () => readLocalDate,
});

/** A calendar day without a zone, held as a `YYYY-MM-DD` string. */
export const LocalDate: TypeToken<string> = new TypeToken(() => LOCAL_DATE);
