import {
  compile,
  type CompileOptions,
  DateTimeFormat,
  dtoOf,
  Field,
  type FieldType,
  form,
  Future,
  LocalDate,
  LocalDateTime,
  LocalTime,
  mapOf,
  nullable,
  optional,
  partialOf,
  Past,
  PastOrPresent,
  toJsonSchema,
  UniqueElements,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { serve } from '../support/http';
import { errorsOf } from '../support/results';

const holding = (type: FieldType, ...rules: unknown[]) => dto({ at: { type, rules } });
const bind = (type: FieldType, pattern: string, at: unknown, options?: CompileOptions) =>
  compile(holding(type, DateTimeFormat(pattern)), options).bindSync({ at });

describe('LocalDateTime and LocalTime', () => {
  it.each([
    [LocalDateTime, '2030-12-31T18:30', '2030-12-31T18:30:00'],
    [LocalDateTime, ' 2030-12-31 18:30:05 ', '2030-12-31T18:30:05'],
    [LocalDateTime, '2028-02-29t18:30:05,123456789', '2028-02-29T18:30:05.123456789'],
    [LocalTime, '18:30', '18:30:00'],
    [LocalTime, '23:59:59.500', '23:59:59.500'],
  ])('binds case %#, %j %s, as %s', (type, at, expected) => {
    expect(compile(holding(type)).bindSync({ at }).orThrow()).toEqual({ at: expected });
  });

  it.each([
    '2030-12-31',
    '2030-02-29T18:30',
    '2030-12-31T18:30Z',
    '2030-12-31T18:30:00+02:00',
    '2030-12-31T24:00',
    '2030-12-31T18',
    new Date(0),
    0,
  ])('refuses %j as a LocalDateTime', (at) => {
    expect(compile(holding(LocalDateTime)).bindSync({ at }).getAllErrors()).toMatchObject([
      {
        code: 'typeMismatch',
        defaultMessage: expect.stringContaining('without a time zone, written like 2030-12-31T'),
      },
    ]);
  });

  it.each(['8:30', '18:60', '18:30:60', '18:30Z', '18:30:00.', '18:30.5', 1830])(
    'refuses %j as a LocalTime',
    (at) => {
      expect(compile(holding(LocalTime)).bindSync({ at }).getAllErrors()).toMatchObject([
        { defaultMessage: 'must be a valid time, written like 18:30 or 18:30:00' },
      ]);
    },
  );

  it.each([
    ['2030-06-01T11:59:59.999', ['at Future']],
    ['2030-06-01T12:00', ['at Past', 'at Future']],
    ['2030-06-01T12:00:00.0000001', ['at Past', 'at PastOrPresent']],
  ])('compares %s with the clock in UTC', (at, errors) => {
    const type = holding(LocalDateTime, Past(), PastOrPresent(), Future());
    const clock = () => new Date('2030-06-01T12:00:00Z');
    expect(errorsOf(compile(type, { clock }).bindSync({ at }))).toEqual(errors);
  });

  it('refuses @Past on a LocalTime at set-up', () => {
    expect(() => compile(holding(LocalTime, Past()))).toThrow('the type is LocalTime');
  });

  it('takes times that differ by trailing zeros for equal', () => {
    const binder = compile(holding([LocalTime], UniqueElements()));
    expect(errorsOf(binder.bindSync({ at: ['18:30', '18:30:00.000'] }))).toEqual([
      'at UniqueElements',
    ]);
    expect(errorsOf(binder.bindSync({ at: ['18:30:10', '18:30:01.0'] }))).toEqual([]);
  });
});

it('binds a Date with ten fraction digits, to the millisecond', () => {
  const result = compile(holding(Date)).bindSync({ at: '2030-12-31T18:30:00.1239999999Z' });
  expect(result.orThrow()).toEqual({ at: new Date('2030-12-31T18:30:00.123Z') });
});

describe('@DateTimeFormat', () => {
  it.each([
    ['dd/MM/yyyy', '31/12/2030', '2030-12-31', LocalDate],
    ['d.M.yy', ' 1.02.99 ', '2099-02-01', LocalDate],
    ['yyyyMMdd', '20280229', '2028-02-29', LocalDate],
    ['yyyy年M月d日', '2030年1月2日', '2030-01-02', LocalDate],
    ["yyyy-MM-dd'T'HH", '2030-12-31T18', '2030-12-31T18:00:00', LocalDateTime],
    ["H 'o''clock'", "7 o'clock", '07:00:00', LocalTime],
    ['Hmm', '730', '07:30:00', LocalTime],
    ['HH:mm:ss.SS', '07:30:01.25', '07:30:01.25', LocalTime],
    ['dd/MM/yyyy', '31/12/2030', new Date('2030-12-31T00:00Z'), Date],
    ['dd/MM/yyyy HH:mm', '31/12/2030 18:30', new Date('2030-12-31T18:30Z'), Date],
    ['epoch-millis', -1, new Date(-1), Date],
    ['epoch-seconds', '1900000000', new Date(1.9e12), Date],
    ['epoch-seconds', new Date(5), new Date(5), Date],
  ])('reads %s in %j', (pattern, at, expected, type) => {
    expect(bind(type, pattern, at).orThrow()).toEqual({ at: expected });
  });

  it.each([
    ['dd/MM/yyyy', '31/04/2030'],
    ['dd/MM/yyyy', '29/02/2100'],
    ['dd/MM/yyyy', '1/4/2030'],
    ['dd/MM/yyyy', '2030-04-01'],
    ['dd.MM.yyyy', '01x04x2030'],
    ['dd/MM/yyyy HH:mm', '01/04/2030 24:00'],
    ['yyyyMMdd', 20300401],
    ['epoch-millis', 1.5],
    ['epoch-millis', '2030-04-01'],
    ['epoch-seconds', 1.9e12],
  ])('shows %s in the error for %j', (pattern, at) => {
    expect(bind(Date, pattern, at).getAllErrors()).toMatchObject([
      { field: 'at', code: 'typeMismatch', defaultMessage: expect.stringContaining(pattern) },
    ]);
  });

  it('takes only a JSON number for an epoch under strict', () => {
    const errorsFor = (at: unknown) => errorsOf(bind(Date, 'epoch-millis', at, { strict: true }));
    expect([5, '5', 1.5].map(errorsFor)).toEqual([[], ['at typeMismatch'], ['at typeMismatch']]);
  });

  it('applies to each value in lists and maps', () => {
    const type = mapOf([nullable(LocalDate)]);
    expect(bind(type, 'd/M/yyyy', { a: ['1/2/2030', null] }).orThrow()).toEqual({
      at: { a: ['2030-02-01', null] },
    });
    expect(errorsOf(bind(type, 'd/M/yyyy', { a: ['x'] }))).toEqual(['at[a][0] typeMismatch']);
  });

  it('is inherited, and can be replaced', () => {
    class Visit {
      @DateTimeFormat('dd/MM/yyyy') @Field(LocalDate) day?: string;
    }
    class Renamed extends Visit {
      @Field(LocalDate, { name: 'on' }) override day?: string = undefined;
    }
    class American extends Visit {
      @DateTimeFormat('MM/dd/yyyy') override day?: string = undefined;
    }
    const days = [partialOf(Visit), Renamed, American].map(
      (type) => compile(type).bindSync({ day: '01/02/2030', on: '01/02/2030' }).orThrow().day,
    );
    expect(days).toEqual(['2030-02-01', '2030-02-01', '2030-01-02']);
  });

  it('wins over a converter for the type, and gives way to one for the path', () => {
    const dayWith = (target: string | typeof LocalDate) =>
      bind(LocalDate, 'dd/MM/yyyy', '01/02/2030', {
        initBinder: (binder) => binder.registerConverter(target, () => '1999-01-01'),
      }).orThrow().at;
    expect([dayWith(LocalDate), dayWith('at')]).toEqual(['2030-02-01', '1999-01-01']);
  });

  it('reads a form, in a class from dtoOf', async () => {
    const Visit = dtoOf('Visit', {
      days: optional([LocalDate], DateTimeFormat('d, M, yyyy')),
      seen: optional(Date, DateTimeFormat('epoch-seconds')),
      left: optional(LocalTime, DateTimeFormat('H.mm')),
    });
    const client = serve((app) => app.post('/', form(Visit), (req, res) => res.json(req.body)));
    const response = await client.post('/').type('form').send('days=1,+2,+2030&seen=60&left=');
    expect(response.body).toEqual({ days: ['2030-02-01'], seen: '1970-01-01T00:01:00.000Z' });
  });

  it('states the format in the schema, and writes a default in it', () => {
    const Shop = dtoOf('Shop', {
      opens: optional(LocalTime, DateTimeFormat('HHmm'), { default: '09:30:00' }),
      since: optional(Date, DateTimeFormat('epoch-seconds')),
    });
    expect(toJsonSchema(Shop).properties).toMatchObject({
      opens: { pattern: String.raw`^([01]\d|2[0-3])([0-5]\d)$`, default: '0930' },
      since: { type: ['integer', 'null'], maximum: 253_402_300_799 },
    });
  });

  it.each([
    ['YYYY-MM-dd', 'the letter Y is not supported'],
    ['yyyy-MM-ddTHH:mm', 'the letter T is not supported'],
    ['dd MMM yyyy', 'MMM is not supported'],
    ['yyyy-MM-dd[ HH]', '[ is not supported'],
    ["yyyy-MM-dd 'at", 'a quote is not closed'],
    ['yyyy-mm-dd', 'a day needs all of y, M and d'],
    ['HH:ss', 'without a gap'],
    ['', 'a day needs'],
    ['yyyy-MM-dd HH:MM', 'M appears twice'],
    ['yyyyMd', 'where M ends and d begins'],
  ])('throws for the pattern %j', (pattern, message) => {
    expect(() => DateTimeFormat(pattern)).toThrow(message);
  });

  it.each([
    ['dd/MM/yyyy', String, 'spells a Date or a LocalDate, but the type is String'],
    ['dd/MM/yyyy HH:mm', LocalDate, 'spells a Date or a LocalDateTime'],
    ['HH:mm', Date, 'spells a LocalTime'],
    ['epoch-millis', LocalDateTime, 'spells a Date, but'],
  ])('throws at set-up for %s on a type that it cannot spell', (pattern, type, message) => {
    expect(() => bind(type, pattern, null)).toThrow(message);
  });
});
