import { Decimal } from 'decimal.js';
import * as db from 'express-databinder';
import { Money, Slug, Sort } from '../../defined-types/support';
import type { Rule, Scalar } from './model';
import { step } from './steps';

/** A string that a strict accessor's setter throws for. */
export const REFUSED = 'refused';
/** A string for which the rule `Cached` returns a promise. */
export const CACHE_MISS = 'uncached';
/** A string that the async rule `Lookup` refuses. */
const UNKNOWN = 'unknown';

const Cached = db.defineConstraint({
  name: 'Cached',
  isValid: (value: string) => (step(), value === CACHE_MISS ? Promise.resolve(false) : true),
});

const hasGoodSize = (value: unknown) => /^.{3,12}$/s.test(value as string);

/** Like a query with a malformed id, it throws for a value that `@Size` should have kept from it. */
const Lookup = db.defineConstraint({
  name: 'Lookup',
  async isValid(value: string) {
    step();
    if (!hasGoodSize(value)) throw new RangeError(`"${value}" was looked up`);
    return value !== UNKNOWN;
  },
});

type Options = Parameters<Rule['decorators']>[0];

const rule = (
  name: string,
  decorator: (options: Options) => unknown,
  holds: Rule['holds'],
): Rule => ({
  name,
  decorators: (options) => [decorator(options)],
  holds,
});
const matches = (pattern: RegExp) => (value: unknown) =>
  typeof value === 'string' && pattern.test(value);
const isDate = (value: unknown) => value instanceof Date && !Number.isNaN(value.getTime());
const isDay = matches(/^\d{4}-\d\d-\d\d$/);
const past = rule('Past', db.Past, (value) => new Date(value as string).getUTCFullYear() < 2020);
const positive = rule('Positive', db.Positive, (value) => Number(value) > 0);
const atMost99 = rule(
  'Max',
  (options) => db.Max(99, options),
  (value) => Number(value) <= 99,
);

const goodSize = (options: Options & { message?: string }) =>
  db.Size({ min: 3, max: 12, ...options });

export const STRING: Scalar = {
  name: 'String',
  type: String,
  isValue: (value) => typeof value === 'string',
  good: ['sent', 'blåbær', 'a&b=c[0]'],
  bad: ['x', 'far too long a string', UNKNOWN],
  own: () => 'own',
  outdated: 'o',
  rules: [
    rule('Cached', Cached, (value) => value !== CACHE_MISS),
    rule('Size', goodSize, hasGoodSize),
  ],
};

/** A string that is looked up once its size is right. */
export const KEY: Scalar = {
  ...STRING,
  name: 'looked-up String',
  rules: [
    {
      name: 'Lookup',
      decorators: (options) => [goodSize(options), Lookup(options)],
      holds: (value) => hasGoodSize(value) && value !== UNKNOWN,
      isAsync: true,
    },
  ],
};

/** What every value of {@link SECRET} holds. */
export const PASSWORD = 'hunter2';

/** Only write-only fields have this type. */
export const SECRET: Scalar = {
  ...STRING,
  name: 'secret',
  good: [`a ${PASSWORD}`],
  bad: [`far too long a ${PASSWORD}`, { wrong: PASSWORD }],
  own: () => `own ${PASSWORD}`,
  rules: [
    rule('Size', (options) => goodSize({ ...options, message: '{{validatedValue}}' }), hasGoodSize),
  ],
};

/** Types from `defineType`: with a `parse` and an `is`, without the `is`, and with neither. */
export const DEFINED: readonly Scalar[] = [
  {
    name: 'Money',
    type: Money,
    isValue: (value) => value instanceof Decimal && value.decimalPlaces() <= 2,
    good: ['7.50', 7],
    bad: ['7.505', 'seven'],
    own: () => new Decimal(42),
    rules: [],
  },
  {
    name: 'Sort',
    type: Sort,
    isValue: (value) => matches(/^(asc|desc)$/)((value as { direction?: unknown }).direction),
    good: ['name,desc', 'id'],
    bad: ['name,up'],
    own: () => ({ property: 'own', direction: 'asc' }),
    rules: [],
  },
  {
    name: 'Slug',
    type: Slug,
    isValue: matches(/^[a-z-]+$/),
    good: ['red-lamp'],
    bad: ['Red lamp', 'x'],
    own: () => 'own',
    rules: [rule('Size', goodSize, hasGoodSize)],
  },
];

/** JSON that an update merges into what is stored. */
export const DOCUMENT: Scalar = {
  name: 'Json object',
  type: db.Json,
  isValue: (value) => value !== undefined,
  good: [{ inner: { sent: 'yes' } }, { inner: { own: 'no' } }, { other: 'yes' }],
  bad: [{ inner: { own: null } }],
  own: () => ({ inner: { own: 'yes' } }),
  rules: [],
};

/** Stands for a file in the JSON from which a multipart form is written. */
export class Upload {
  constructor(readonly content: string) {}
}

export const FILE: Scalar = {
  name: 'file',
  type: db.UploadedFile,
  isValue: (value) => ArrayBuffer.isView((value as db.UploadedFile).buffer),
  good: [new Upload('tiny')],
  bad: [new Upload('more than eight bytes'), 'no file'],
  own: () => undefined,
  rules: [
    rule(
      'FileSize',
      (options) => db.FileSize({ max: 8, ...options }),
      (value) => (value as db.UploadedFile).size <= 8,
    ),
  ],
};

export const INTEGER: Scalar = {
  name: 'Integer',
  type: db.Integer,
  isValue: Number.isSafeInteger,
  good: [7, '7'],
  bad: [0, -3, 100],
  own: () => 42,
  outdated: -1,
  rules: [positive, atMost99],
};

export const SCALARS: readonly Scalar[] = [
  STRING,
  KEY,
  INTEGER,
  DOCUMENT,
  { ...INTEGER, name: 'Number', type: Number, isValue: Number.isFinite, good: [2.5, '1e1'] },
  {
    ...INTEGER,
    name: 'BigInt',
    type: BigInt,
    isValue: (value) => typeof value === 'bigint',
    own: () => 42n,
    outdated: -1n,
  },
  {
    ...INTEGER,
    name: 'BigDecimal',
    type: db.BigDecimal,
    isValue: matches(/^-?\d+(\.\d+)?$/),
    good: ['7.50'],
    own: () => '42',
    outdated: '-1',
  },
  {
    name: 'Boolean',
    type: Boolean,
    isValue: (value) => typeof value === 'boolean',
    good: [false, 'off'],
    bad: [false],
    own: () => true,
    rules: [],
  },
  {
    name: 'enum',
    type: db.enumOf(['red', 'green', 'blue']),
    isValue: matches(/^(red|green|blue)$/),
    good: ['red', 'green'],
    bad: ['Red'],
    own: () => 'blue',
    rules: [],
  },
  {
    name: 'Date',
    type: Date,
    isValue: isDate,
    good: ['2001-02-03', '2001-02-03T04:05:06.0123456789+02:00'],
    bad: ['2999-01-01T00:00:00Z', '2001-02-30'],
    own: () => new Date('1999-01-01'),
    rules: [past],
  },
  {
    name: 'epoch Date',
    type: Date,
    format: 'epoch-seconds',
    isValue: isDate,
    good: [1_000_000_000],
    bad: [30_000_000_000, 1e18],
    own: () => new Date('1999-01-01'),
    rules: [past],
  },
  {
    name: 'LocalDate',
    type: db.LocalDate,
    format: 'dd/MM/yyyy',
    isValue: isDay,
    good: ['03/02/2001'],
    bad: ['01/01/2999', '2001-02-03'],
    own: () => '1999-01-01',
    rules: [past],
  },
  {
    name: 'LocalDateTime',
    type: db.LocalDateTime,
    isValue: matches(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?$/),
    good: ['2001-02-03T04:05', '2001-02-03 04:05:06.5'],
    bad: ['2999-01-01T00:00', '2001-02-03T04:05Z'],
    own: () => '1999-01-01T00:00:00',
    rules: [past],
  },
  {
    name: 'LocalTime',
    type: db.LocalTime,
    isValue: matches(/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?$/),
    good: ['04:05', '23:59:59'],
    bad: ['24:00'],
    own: () => '12:00:00',
    rules: [],
  },
  {
    name: 'Json',
    type: db.Json,
    isValue: (value) => value !== undefined,
    good: ['5'],
    bad: [{ toString: 1 }, [{ valueOf: 1 }], 500],
    own: () => 42,
    rules: [
      rule(
        'Range',
        (options) => db.Range({ min: 1, max: 99, ...options }),
        (value) => typeof value !== 'object' && Number(value) >= 1 && Number(value) <= 99,
      ),
    ],
  },
];

/** For a list or a map. */
export const AT_MOST_TWO = rule(
  'Size',
  (options) => db.Size({ max: 2, ...options }),
  (value) => Object.keys(value).length <= 2,
);

/** A rule of a scalar, for each value of a list or a map. */
export const forEach = (one: Rule): Rule => ({
  ...one,
  name: `Each ${one.name}`,
  decorators: (options) => [db.Each(...(one.decorators(options) as [never]))],
  isForEach: true,
});
