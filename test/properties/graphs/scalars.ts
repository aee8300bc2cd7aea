import * as db from 'express-databinder';
import type { Rule, Scalar } from './model';

/** A string that a strict accessor's setter throws for. */
export const REFUSED = 'refused';
/** A string for which the rule `Cached` returns a promise. */
export const CACHE_MISS = 'uncached';

const Cached = db.defineConstraint({
  name: 'Cached',
  isValid: (value: string) => (value === CACHE_MISS ? Promise.resolve(false) : true),
});

const rule = (name: string, decorator: Rule['decorator'], holds: Rule['holds']): Rule => ({
  name,
  decorator,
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
  () => db.Max(99),
  (value) => Number(value) <= 99,
);

export const STRING: Scalar = {
  name: 'String',
  type: String,
  isValue: (value) => typeof value === 'string',
  good: ['sent', 'blåbær', 'a&b=c[0]'],
  bad: ['x', 'far too long a string'],
  own: () => 'own',
  rules: [
    rule('Cached', Cached, (value) => value !== CACHE_MISS),
    rule(
      'Size',
      () => db.Size({ min: 3, max: 12 }),
      (value) => /^.{3,12}$/s.test(value as string),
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
  rules: [positive, atMost99],
};

export const SCALARS: readonly Scalar[] = [
  STRING,
  INTEGER,
  { ...INTEGER, name: 'Number', type: Number, isValue: Number.isFinite, good: [2.5, '1e1'] },
  {
    ...INTEGER,
    name: 'BigInt',
    type: BigInt,
    isValue: (value) => typeof value === 'bigint',
    own: () => 42n,
  },
  {
    ...INTEGER,
    name: 'BigDecimal',
    type: db.BigDecimal,
    isValue: matches(/^-?\d+(\.\d+)?$/),
    good: ['7.50'],
    own: () => '42',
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
        () => db.Range({ min: 1, max: 99 }),
        (value) => typeof value !== 'object' && Number(value) >= 1 && Number(value) <= 99,
      ),
    ],
  },
];

/** For a list or a map. */
export const AT_MOST_TWO = rule(
  'Size',
  () => db.Size({ max: 2 }),
  (value) => Object.keys(value).length <= 2,
);

/** A rule of a scalar, for each value of a list or a map. */
export const forEach = ({ name, decorator, holds }: Rule) =>
  rule(
    `Each ${name}`,
    () => db.Each(decorator() as never),
    (value) => Object.values<object | null>(value).every((one) => one === null || holds(one)),
  );
