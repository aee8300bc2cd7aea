import {
  BigDecimal,
  compile,
  type CompileOptions,
  enumOf,
  type FieldType,
  Integer,
  Json,
  LocalDate,
  mapOf,
  NotBlank,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const read = (type: FieldType, value: unknown, options?: CompileOptions) =>
  compile(dto({ value: type }), options).bindSync({ value });
const utc = (text: string) => new Date(`${text}Z`);

enum Level {
  Low,
  High,
}

describe('single values', () => {
  it.each<[string, FieldType, [unknown, unknown][]]>([
    [
      'Number',
      Number,
      [
        [' 42 ', 42],
        ['1e3', 1000],
        ['-.5', -0.5],
        ['+1.', 1],
        [1.5, 1.5],
      ],
    ],
    [
      'Integer',
      Integer,
      [
        [' 42 ', 42],
        ['1e3', 1000],
        ['2.0', 2],
        ['-0', 0],
        ['9007199254740991', 2 ** 53 - 1],
      ],
    ],
    [
      'Boolean',
      Boolean,
      [
        ['TRUE', true],
        ['on', true],
        ['yes', true],
        ['1', true],
        [' off ', false],
        ['No', false],
        ['0', false],
      ],
    ],
    [
      'BigInt',
      BigInt,
      [
        ['-12345678901234567890', -12345678901234567890n],
        [7, 7n],
        ['1e3', 1000n],
      ],
    ],
    [
      'BigDecimal',
      BigDecimal,
      [
        [' 12.50 ', '12.50'],
        [0.1, '0.1'],
        ['0.12345678901234567890', '0.12345678901234567890'],
      ],
    ],
    ['LocalDate', LocalDate, [['2028-02-29', '2028-02-29']]],
    [
      'Date',
      Date,
      [
        ['2030-01-02', utc('2030-01-02T00:00')],
        ['2030-01-02T03:04', utc('2030-01-02T03:04')],
        ['2030-01-02T03:04:05.6+02:30', utc('2030-01-02T00:34:05.600')],
        ['0050-01-01', utc('0050-01-01T00:00')],
      ],
    ],
    [
      'a numeric enum',
      enumOf(Level),
      [
        [1, Level.High],
        ['0', Level.Low],
      ],
    ],
    [
      'String',
      String,
      [
        [' a ', ' a '],
        ['', ''],
      ],
    ],
    [
      'Json',
      Json,
      [
        [{ a: [1, null] }, { a: [1, null] }],
        ['', ''],
      ],
    ],
  ])('converts what spells %s', (_, type, cases) => {
    expect(cases.map(([sent]) => [sent, read(type, sent).orThrow().value])).toEqual(cases);
  });

  it.each<[string, FieldType, unknown[]]>([
    [
      'must be a number, such as 12 or 3.5',
      Number,
      ['1,5', '0x10', '1_000', 'NaN', 'Infinity', '1e999', '1e-999', '٤', true, [1], NaN],
    ],
    ['must be a whole number', Integer, [1.5, '1.5', '1.0000000000000000001', '1e-1', {}]],
    [
      'must be a whole number from -9007199254740991 to 9007199254740991',
      Integer,
      [2 ** 53, '9007199254740993', '1e999999999'],
    ],
    ['must be true or false', Boolean, ['maybe', 1, 0, 'y', ['true']]],
    ['must be text', String, [1, true, ['a'], {}]],
    ['must be a whole number, sent as text', BigInt, [2 ** 53, 1.5, '0x10', '9'.repeat(10_001)]],
    ['must be a decimal number', BigDecimal, [0.1234567890123456, 1e15, '1,5', '.']],
    [
      'must be a valid date, written like 2030-12-31 or',
      Date,
      [
        0,
        '2030-02-30',
        '03/04/2030',
        '2030',
        '2030-01-02T25:00',
        '2030-01-02T10:00 02:00',
        new Date(NaN),
      ],
    ],
    ['must be a valid date', LocalDate, ['2030-02-29', '2030-1-2', '2030-01-02T00:00']],
    ['must be one of: 0, 1', enumOf(Level), ['Low', 2]],
    ['must be one of: a, b', enumOf(['a', 'b']), ['A', 'constructor', ['a']]],
    ['must be a list', [String], ['a', { 0: 'a', length: 1 }]],
    ['must be an object', mapOf(String), [[], 'a', new Map()]],
    ['must be a JSON value', Json, [{ a: 1n }, [NaN], new Date(0)]],
    [
      'must be one uploaded file',
      UploadedFile,
      [{ path: '/etc/hosts', mimetype: 'a/b', size: 1, buffer: [1] }],
    ],
  ])('guesses nothing, and says that it %s', (message, type, values) => {
    for (const value of values) {
      const result = read(type, value);
      expect([value, result.getAllErrors()]).toMatchObject([
        value,
        [
          {
            field: 'value',
            code: 'typeMismatch',
            bindingFailure: true,
            defaultMessage: expect.stringContaining(message),
          },
        ],
      ]);
      expect(result.getTarget().value).toBeUndefined();
    }
  });

  it("reads a time with no offset as UTC, whatever the server's zone", () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const { value } = read(Date, '2030-06-01T12:00').orThrow();
    vi.unstubAllEnvs();
    expect(value).toEqual(utc('2030-06-01T12:00'));
  });

  it('refuses text for numbers and booleans when strict, and still reads dates and decimals', () => {
    const type = dto({
      a: Number,
      b: Integer,
      c: Boolean,
      d: enumOf(Level),
      e: Date,
      f: BigDecimal,
      g: BigInt,
    });
    const result = compile(type, { strict: true }).bindSync({
      a: '1',
      b: '',
      c: 'true',
      d: '1',
      e: '2030-01-01',
      f: '1',
      g: '1',
    });
    expect(errorsOf(result)).toEqual([
      'a typeMismatch',
      'b typeMismatch',
      'c typeMismatch',
      'd typeMismatch',
    ]);
  });

  it('trims strings and enum values on request, at every depth', () => {
    const type = dto({ tags: [String], size: enumOf(['s']) });
    expect(
      read(type, { tags: [' a\n'], size: ' s ' }, { trimStrings: true }).orThrow().value,
    ).toEqual({ tags: ['a'], size: 's' });
  });
});

describe('the values of a JSON body', () => {
  it('never turns an object into text', async () => {
    expect(problemsOf(await postJson(dto({ name: String }), { name: { a: 1 } }))).toEqual([
      'name typeMismatch',
    ]);
  });

  it('does not roll 30 February over into March', async () => {
    expect(problemsOf(await postJson(dto({ due: Date }), { due: '2030-02-30' }))).toEqual([
      'due typeMismatch',
    ]);
  });

  it('reports every type error together with the broken rules', async () => {
    const type = dto({ qty: Integer, due: Date, sku: { type: String, rules: [NotBlank()] } });
    expect(problemsOf(await postJson(type, { qty: 'x', due: 'y', sku: '' }))).toEqual([
      'qty typeMismatch',
      'due typeMismatch',
      'sku NotBlank',
    ]);
  });

  it('refuses an unsafe integer, and binds its text exactly to a BigInt', async () => {
    expect(problemsOf(await postJson(dto({ id: Integer }), '{"id":9007199254740993}'))).toEqual([
      'id typeMismatch',
    ]);
    expect(
      compile(dto({ id: BigInt }))
        .bindSync({ id: '9007199254740993' })
        .orThrow().id,
    ).toBe(9007199254740993n);
  });
});
