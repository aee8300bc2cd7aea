import {
  BigDecimal,
  CodePointLength,
  compile,
  CreditCardNumber,
  DecimalMax,
  DecimalMin,
  Digits,
  Each,
  EAN,
  Email,
  Field,
  FieldsMatch,
  type FieldType,
  FileSize,
  FileType,
  Future,
  FutureOrPresent,
  ISBN,
  Json,
  Length,
  LocalDate,
  mapOf,
  Max,
  Min,
  NotBlank,
  NotNull,
  Past,
  PastOrPresent,
  Pattern,
  Positive,
  Range,
  Size,
  UniqueElements,
  UploadedFile,
  URL,
  UUID,
  validateSync,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { errorsOf } from '../support/results';

/** The messages for one value of one type under one constraint. */
function messagesOf(type: FieldType, constraint: unknown, value: unknown, clock?: () => number) {
  class Dto {}
  Reflect.decorate([Field(type), constraint] as PropertyDecorator[], Dto.prototype, 'value');
  const result = validateSync(Object.assign(new Dto(), { value }), { clock });
  return result.getAllErrors().map((error) => error.defaultMessage);
}

test.each([
  [() => Size({ min: 3, max: 2 }), '@Size: min (3) is above max (2)'],
  [() => Length({ min: -1 }), '@Length: min must be a whole number, 0 or more, but it is -1'],
  [() => Size({ mim: 1 } as never), 'no option "mim"'],
  [() => Size(3 as never), 'Write @Size({ ...options })'],
  [() => Email({ each: true } as never), 'no option "each"'],
  [
    () => CodePointLength({ normalizationStrategy: 'nfc' as never }),
    'normalizationStrategy must be one of',
  ],
  [() => Range({ min: '2', max: 1n }), 'is above max'],
  [() => Min(NaN), 'value must be a finite decimal number'],
  [() => Max(undefined as never), 'but it is missing'],
  [() => DecimalMin('1,5'), 'but it is "1,5"'],
  [() => DecimalMax('1', { inclusive: 'no' as never }), 'inclusive must be true or false'],
  [() => Digits({ integer: 1 } as never), 'fraction must be a whole number'],
  [() => Pattern('\\d+' as never), 'regexp must be a RegExp'],
  [() => URL({ protocol: 'https:' }), 'without a colon'],
  [() => URL({ host: 'example.com/a' }), 'host must be'],
  [() => URL({ port: 70_000 }), 'port must be'],
  [() => UUID({ version: [] }), 'version must be a list of one or more'],
  [() => ISBN({ type: 'ISBN13' as never }), 'type must be one of'],
  [() => EAN({ type: 'UPC' as never }), 'type must be one of'],
  [() => FileSize({ max: '2MB' as never }), 'max must be a whole number'],
  [() => FileType(['png']), 'media types such as "image/png"'],
  [() => FieldsMatch('a', 'a'), '"a" is named twice'],
  [() => NotNull({ message: (() => '') as never }), 'message must be a string'],
])('a senseless attribute throws where it is declared (%#)', (declare, message) => {
  expect(declare).toThrow(message);
});

test.each<[FieldType, unknown, unknown, string]>([
  [String, Size({ min: 1 }), '', 'must have at least 1 character'],
  [String, Length({ max: 2 }), 'abc', 'must have at most 2 characters'],
  [String, CodePointLength({ min: 2, max: 2 }), '😀', 'must have exactly 2 characters'],
  [[String], Size({ min: 1, max: 3 }), [], 'must have 1 to 3 items'],
  [mapOf(String), Size({ min: 2 }), {}, 'must have at least 2 items'],
  [Number, Min({ value: 1 }), 0, 'must be at least 1'],
  [BigInt, Max(2n ** 64n), 2n ** 64n + 1n, 'must be at most 18446744073709551616'],
  [BigDecimal, DecimalMin('0.10', { inclusive: false }), '0.1', 'must be more than 0.10'],
  [BigDecimal, DecimalMax('1', { inclusive: false }), '1.0', 'must be less than 1'],
  [Number, Range({ min: 1, max: 5 }), 6, 'must be from 1 to 5'],
  [Number, Range({ min: 1 }), 0, 'must be at least 1'],
  [
    Number,
    Digits({ integer: 2, fraction: 0 }),
    1.5,
    'must be a whole number with at most 2 digits',
  ],
  [Number, Positive(), NaN, 'must be a positive number'],
  [Date, Past(), new Date(NaN), 'must be in the past'],
  [String, Size({ max: 1, message: '{{validatedValue}} is over {max}' }), 'ab', 'ab is over 1'],
])('the message fits the attributes and the value (%#)', (type, constraint, value, message) => {
  expect(messagesOf(type, constraint, value)).toEqual([message]);
});

test('a LocalDate is compared with the day of the clock in UTC', () => {
  const passes = (constraint: unknown) =>
    ['2030-06-14', '2030-06-15', '2030-06-16'].map(
      (day) =>
        messagesOf(LocalDate, constraint, day, () => Date.parse('2030-06-15T23:59Z')).length === 0,
    );
  expect([Past(), PastOrPresent(), FutureOrPresent(), Future()].map(passes)).toEqual([
    [true, false, false],
    [true, true, false],
    [false, true, true],
    [false, false, true],
  ]);
});

test('Pattern matches the whole text and keeps no state, whatever its flags', () => {
  class Dto {
    @Field([String]) @Each(Pattern(/a|b/gm)) values?: string[];
  }
  expect(errorsOf(compile(Dto).bindSync({ values: ['a', 'a', 'ab', 'a\nb'] }))).toEqual([
    'values[2] Pattern',
    'values[3] Pattern',
  ]);
});

test('FileSize and FileType check the size and the claimed type', () => {
  const messagesFor = (constraint: unknown, mimetype: string, size = 1) =>
    messagesOf(UploadedFile, constraint, { mimetype, size });
  const images = FileType(['image/*', 'application/pdf']);

  expect(messagesFor(FileSize({ max: 500 }), 'a/b', 500)).toEqual([]);
  expect(messagesFor(FileSize({ max: 500 }), 'a/b', 501)).toEqual([
    expect.stringMatching(/^must not be larger than 500/),
  ]);
  expect(
    ['IMAGE/png', 'application/pdf; v=1'].flatMap((type) => messagesFor(images, type)),
  ).toEqual([]);
  for (const type of ['application/octet-stream', 'text/html']) {
    expect(messagesFor(images, type)).toEqual([
      `must be a file of one of these types: image/*, application/pdf (it was sent as ${type})`,
    ]);
  }
  for (const type of ['<b>/{{types}}', `a/${'b'.repeat(300)}`, 'image/*', '']) {
    expect(messagesFor(images, type)).toEqual([
      'must be a file of one of these types: image/*, application/pdf',
    ]);
  }
});

describe('FieldsMatch', () => {
  @FieldsMatch('first', 'second')
  class Pair {
    @Field(Date) first?: Date;
    @Field(Date) second?: Date;
  }
  const check = (input: object) => errorsOf(compile(Pair).bindSync(input));

  test('compares by value', () => {
    expect(check({})).toEqual([]);
    expect(check({ first: '2030-01-01', second: '2030-01-01T00:00:00Z' })).toEqual([]);
    expect(check({ second: '2030-01-01' })).toEqual(['second FieldsMatch']);
  });

  test('adds nothing to a field that failed to bind', () => {
    expect(check({ first: '2030-01-01', second: 'x' })).toEqual(['second typeMismatch']);
  });

  test('claims no mismatch with a field that failed to bind', () => {
    expect(check({ first: 'x', second: '2030-01-01' })).toEqual(['first typeMismatch']);
  });

  test('throws at set-up for a field that the class does not have', () => {
    @FieldsMatch('first', 'third')
    class Triple extends Pair {}
    expect(() => compile(Triple)).toThrow('Triple has no field "third"');
  });
});

test('UniqueElements does not take two elements that failed to bind for equal', () => {
  class Line {
    @Field() sku?: string;
  }
  class Order {
    @Field([Line]) @UniqueElements() lines?: Line[];
  }
  const check = (lines: unknown[]) => errorsOf(compile(Order).bindSync({ lines }));
  expect(check([{ sku: 'a' }, { sku: 'a' }])).toEqual(['lines UniqueElements']);
  expect(check([1, 2])).toEqual(['lines[0] typeMismatch', 'lines[1] typeMismatch']);
});

describe('huge input', () => {
  const long = 'a'.repeat(2 ** 20);
  const numbers = Array.from({ length: 100_000 }, (_, index) => index);

  test.each<[string, FieldType, unknown, unknown, boolean]>([
    ['a long local part', String, Email(), `${long}@example.com`, false],
    ['a domain of many labels', String, Email(), `a@${'a.'.repeat(2 ** 19)}!`, false],
    ['a long path', String, URL(), `https://example.com/${long}`, true],
    ['a long host', String, URL(), `https://${long} `, false],
    ['white space', String, NotBlank(), ' '.repeat(2 ** 20), false],
    ['many zeros', String, CreditCardNumber(), `${'0'.repeat(2 ** 20)}1`, false],
    ['many hyphens', String, ISBN(), `${'-'.repeat(2 ** 20)}9780306406157`, true],
    [
      'combining marks',
      String,
      CodePointLength({ max: 9, normalizationStrategy: 'NFC' }),
      '\u0301\u0323'.repeat(2 ** 19),
      false,
    ],
    ['distinct numbers', [Number], UniqueElements(), numbers, true],
    [
      'one repeat at the end',
      [Json],
      UniqueElements(),
      [...numbers, 0].map((id) => ({ id })),
      false,
    ],
    ['a vast exponent', BigDecimal, Digits({ integer: 9, fraction: 2 }), '1e999999999', false],
    ['a vast exponent above a bound', BigDecimal, DecimalMax('100'), '1e999999999', false],
    ['a tiny fraction', BigDecimal, Positive(), '1e-999999999', true],
    [
      'a difference in the last of a million digits',
      BigDecimal,
      DecimalMax('1'),
      `1.${'0'.repeat(2 ** 20)}1`,
      false,
    ],
  ])('is evaluated: %s', (_, type, constraint, value, valid) => {
    expect(messagesOf(type, constraint, value)).toHaveLength(valid ? 0 : 1);
  });
});

test('URL refuses an invisible character, which can disguise a host', () => {
  class Link {
    @URL() href?: string;
  }
  expect(errorsOf(compile(Link).bindSync({ href: 'https://exam\u200bple.com' }))).toEqual([
    'href URL',
  ]);
});
