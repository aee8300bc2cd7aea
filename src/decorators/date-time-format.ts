import { explainAt } from '../diagnostics/declaration-errors';
import { compileDatePattern } from '../formats/date-pattern';
import { normalizeDateTime, normalizeTime, parseInstant } from '../formats/iso-dates';
import type { DateFormat } from '../types/value-type';
import { assertCalled, createDecorator } from './decorator';
import type { ConstraintDecorator } from './decorator-types';

type Dates = Date | string | readonly (Dates | null)[] | { readonly [key: string]: Dates | null };

const EPOCH_UNITS = new Map([
  ['epoch-millis', 1],
  ['epoch-seconds', 1000],
]);
// The years 0000 to 9999, as for a string. This also refuses milliseconds that are sent as seconds.
const EARLIEST = -62_167_219_200_000;
const LATEST = 253_402_300_799_999;

/**
 * Reads a `Date`, `LocalDate`, `LocalDateTime` or `LocalTime`, or each one in a list or a map, in
 * another format than ISO 8601. The pattern has Java's letters `y M d H m s S`, and a `Date` is
 * read in UTC. For a `Date`, it may also be `'epoch-millis'` or `'epoch-seconds'`.
 *
 * Any other letter throws where it is declared, and so do month names (`MMM`) and optional sections
 * (`[…]`). Read those with a converter. Set-up throws unless the pattern has what the type needs:
 *
 * - `LocalDate`: `y`, `M` and `d`.
 * - `LocalTime`: `H`, and then any of `m`, `s` and `S` without a gap.
 * - `LocalDateTime`: both.
 * - `Date`: a day with or without a time, read in UTC; or is `'epoch-millis'` or `'epoch-seconds'`.
 *
 * Also:
 *
 * - An epoch value is a whole number, or a string that spells one, within the years 0000 to 9999.
 * - A field with a format does not also take ISO 8601.
 * - JSON Schema and OpenAPI state the format, and `serialize` writes it. What the format has no
 *   digits for, such as the milliseconds under `'epoch-seconds'`, is not written.
 * - A converter for the field's path replaces the format. A converter for its type does not.
 * @example
 * class Visit { @Field(LocalDate) @DateTimeFormat('dd/MM/yyyy') day?: string; }
 */
export function DateTimeFormat(pattern: string): ConstraintDecorator<Dates>;
export function DateTimeFormat(...args: unknown[]): unknown {
  assertCalled('DateTimeFormat', args);
  const [pattern] = args;
  if (typeof pattern !== 'string') {
    throw new TypeError("@DateTimeFormat needs a pattern, as in @DateTimeFormat('dd/MM/yyyy').");
  }
  const unit = EPOCH_UNITS.get(pattern);
  const format = unit
    ? epochFormat(pattern, unit)
    : explainAt(`@DateTimeFormat(${JSON.stringify(pattern)})`, () => patternFormat(pattern));
  return createDecorator({ decorator: 'DateTimeFormat', format }, ['field']);
}

function timeOf(value: unknown): number {
  if (typeof value === 'string') return parseInstant(value);
  return value instanceof Date ? value.getTime() : NaN;
}

function epochFormat(pattern: string, unit: number): DateFormat {
  const [minimum, maximum] = [EARLIEST / unit, Math.floor(LATEST / unit)];
  return {
    pattern,
    kinds: ['date'],
    isNumeric: true,
    schema: { type: 'integer', minimum, maximum },
    parse: (sent) =>
      typeof sent === 'number' && Number.isInteger(sent) && sent >= minimum && sent <= maximum
        ? new Date(sent * unit)
        : undefined,
    write(value) {
      const time = timeOf(value);
      return time >= EARLIEST && time <= LATEST ? Math.floor(time / unit) : undefined;
    },
  };
}

/** The types whose values these letters can spell, with no part made up and none dropped. */
function kindsFor(letters: string): DateFormat['kinds'] {
  if (letters === 'yMd') return ['date', 'localDate'];
  if (letters.startsWith('yMdH') && 'yMdHmsS'.startsWith(letters)) return ['date', 'localDateTime'];
  if (letters.startsWith('H') && 'HmsS'.startsWith(letters)) return ['localTime'];
  throw new TypeError('a day needs all of y, M and d, and a time runs from H down without a gap.');
}

function patternFormat(pattern: string): DateFormat {
  const compiled = compileDatePattern(pattern);
  const kinds = kindsFor(compiled.letters);
  const isTime = kinds.includes('localTime');
  return {
    pattern,
    kinds,
    isNumeric: false,
    schema: { type: 'string', pattern: compiled.regexp.source },
    parse: (sent) =>
      typeof sent === 'string' ? (compiled.toIso(sent) ?? compiled.toIso(sent.trim())) : undefined,
    write(value) {
      const iso = dateTimeOf(value, isTime);
      const written = iso && compiled.fromIso(iso);
      // `yy` would write 1970 as 70, which stands for 2070.
      const year = written && compiled.toIso(written)?.slice(0, 4);
      return isTime || year === iso?.slice(0, 4) ? written : undefined;
    },
  };
}

function dateTimeOf(value: unknown, isTime: boolean): string | undefined {
  // A string is not turned into a Date if it can be helped, since that drops fraction digits.
  if (typeof value === 'string') {
    const local = isTime ? normalizeTime(value) : normalizeDateTime(value);
    if (local) return isTime ? `1970-01-01T${local}` : local;
  }
  const time = timeOf(value);
  return time >= EARLIEST && time <= LATEST ? new Date(time).toISOString() : undefined;
}
