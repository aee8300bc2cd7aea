import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import {
  anyOf,
  BigDecimal,
  compile,
  dtoOf,
  enumOf,
  type FieldType,
  Integer,
  Json,
  LocalDate,
  LocalDateTime,
  mapOf,
  serialize,
} from 'express-databinder/core';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { afterEach, describe, expect, it, vi } from 'vitest';

const write = (type: FieldType, value: unknown) => serialize(type, value as never);
const id = new ObjectId('65f000000000000000000001');
const Author = dtoOf('Author', { name: String });

afterEach(() => vi.unstubAllEnvs());

describe('a value that is not of the declared type', () => {
  it.each<[FieldType, unknown, unknown]>([
    [Number, '19.950', 19.95],
    [Number, 12n, 12],
    [Number, new Decimal('0.1'), 0.1],
    [Integer, '42', 42],
    [Integer, '42.00', 42],
    [BigInt, 7, '7'],
    [BigInt, '-9223372036854775808', '-9223372036854775808'],
    [BigInt, '1e3', '1000'],
    [BigDecimal, 19.95, '19.95'],
    [BigDecimal, 10n ** 20n, '100000000000000000000'],
    [BigDecimal, new Decimal('19.95'), '19.95'],
    [Boolean, 0, false],
    [Boolean, 1, true],
    [String, id, '65f000000000000000000001'],
    [enumOf(['a']), { toJSON: () => 'a' }, 'a'],
    [Date, '2030-12-31 18:30:00+02', '2030-12-31T16:30:00.000Z'],
    [Date, '2030-12-31T18:30:00.123456Z', '2030-12-31T18:30:00.123456Z'],
    [Date, Temporal.Instant.from('2030-12-31T18:30Z'), '2030-12-31T18:30:00.000Z'],
    [LocalDate, Temporal.PlainDate.from('2030-12-31'), '2030-12-31'],
    [LocalDate, new Date('2030-12-31'), '2030-12-31'],
    [[Integer], new Uint8Array([1, 2]), [1, 2]],
    [[String], new Map([['a', 1]]).keys(), ['a']],
    [anyOf(String, Author), id, '65f000000000000000000001'],
    [anyOf(Integer, Author), 5n, 5],
    [anyOf(Author, [String]), new Map([['a', 1]]).keys(), ['a']],
  ])('is written if nothing is lost or guessed (%#)', (type, value, written) => {
    expect(write(type, value)).toEqual(written);
  });

  it.each<[FieldType, unknown]>([
    [Number, '0.1234567890123456789'],
    [Number, 2n ** 60n + 1n],
    [Number, ''],
    [Number, '0x10'],
    [Number, '1e999'],
    [Number, true],
    [Integer, '1.5'],
    [Integer, 2n ** 53n],
    [BigInt, 2 ** 60],
    [BigInt, '1e999999999'],
    [BigDecimal, Infinity],
    [Boolean, 'true'],
    [String, 5],
    [String, Buffer.from('a')],
    [Date, '2030-12-31T18:30:00'],
    [Date, '2030-02-30T18:30:00Z'],
    [Date, 0],
    [LocalDate, new Date('2030-12-31T00:00:01Z')],
    [LocalDateTime, new Date(0)],
    [Json, id],
    [mapOf(String), id],
    [[String], new Map([['a', 'b']])],
  ])('is refused otherwise (%#)', (type, value) => {
    expect(() => write(type, value)).toThrow(/^serialize: \w+ must be /);
  });

  it.each(['America/Los_Angeles', 'Asia/Tokyo', 'America/Sao_Paulo'])(
    'gives the day of a Date at midnight in %s',
    (zone) => {
      vi.stubEnv('TZ', zone);
      // In São Paulo, summer time skipped this midnight.
      expect(write(LocalDate, new Date(2018, 10, 4))).toBe('2018-11-04');
      expect(() => write(LocalDate, new Date(2018, 10, 4, 12))).toThrow('must be a string such as');
    },
  );
});

describe('a Date', () => {
  it('is written as toISOString writes it', () => {
    const [min, max] = [new Date('0000-01-01T00:00:00Z'), new Date('9999-12-31T23:59:59.999Z')];
    const newYear = fc
      .tuple(fc.integer({ min: 1, max: 9999 }), fc.constantFrom(-1, 0))
      .map(([year, shift]) => new Date(new Date(0).setUTCFullYear(year) + shift));
    fc.assert(
      fc.property(fc.oneof(fc.date({ min, max, noInvalidDate: true }), newYear), (date) => {
        expect(write(Date, date)).toBe(date.toISOString());
      }),
      { seed: 1, numRuns: 5000 },
    );
  });

  it.each(['9999-12-31T23:59:59-05:00', '9999-12-31T23:59:59.999-23:59', '0000-01-01T00:00:00+05'])(
    'that was bound from %s is written in a form that binds again',
    (sent) => {
      const dates = compile(Date);
      const bound = dates.bindSync(sent).orThrow();
      expect(dates.bindSync(write(Date, bound)).orThrow()).toEqual(bound);
    },
  );
});
