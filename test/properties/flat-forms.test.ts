import express from 'express';
import {
  anyOf,
  BigDecimal,
  createBinding,
  dtoOf,
  enumOf,
  Field,
  getBindingResult,
  Integer,
  Json,
  LocalDate,
  mapOf,
  nullable,
  optional,
  Size,
} from 'express-databinder';
import fc from 'fast-check';
import { expect, test } from 'vitest';

class Inner {
  @Field(Integer) size?: number;
}

const Search = dtoOf('Search', {
  q: optional(String, Size({ max: 6 })),
  n: Integer,
  big: BigInt,
  price: BigDecimal,
  ratio: nullable(Number),
  on: Boolean,
  sort: enumOf(['a', 'a,b', '1']),
  at: Date,
  day: LocalDate,
  tags: [String],
  ids: [Integer],
  times: [Date],
  flags: [nullable(Boolean)],
  piped: optional([String], { separator: '|' }),
  page: Inner,
  size: optional(Integer, { name: 'n.size' }),
  either: anyOf(Integer, [Integer]),
  json: Json,
  map: mapOf(String),
  id: optional(Integer, { readOnly: true }),
  converted: String,
  blocked: String,
});

const KEYS = [
  ...[
    'q',
    'big',
    'price',
    'ratio',
    'on',
    'sort',
    'at',
    'day',
    'tags',
    'ids',
    'times',
    'flags',
    'blocked',
  ].flatMap((key) => Array(8).fill(key)),
  ...['n', 'piped', 'page', 'page.size', 'n.size', 'either', 'json', 'map', 'id', 'converted'],
  ...['_on', 'Q', 'other', 'tags[]', '%71', 'toString', ''],
];
const VALUES = [
  ...[
    '',
    '1',
    '0',
    '20',
    '-3',
    '2.000',
    '+2.000',
    '1,2',
    '1%2C2',
    'true',
    'on',
    'a',
    'a,b',
    'a|b',
    'a=b',
  ],
  ...[
    'a+b',
    '+',
    '100%',
    '%C3%A9',
    '%FF',
    '%EF%BB%BFa',
    '\xc3\xa9',
    '[1]',
    '%5B"a"%5D',
    '+[1]',
    '{"size":1}',
  ],
  ...['2030-01-02', '2030-01-02T03:04:05Z', '2030-01-02T03:04:05+02:00', '2030-01-02T03:04%2B02'],
];
const pair = fc
  .tuple(fc.constantFrom(...KEYS), fc.constantFrom(...VALUES), fc.nat(30))
  .map(([key, value, odds]) => (odds === 0 ? key : `${key}=${value}`));

test.each([
  ['query', {}],
  ['form', {}],
  ['query', { emptyAsNull: true, trimStrings: true, unknownFields: 'reject' }],
  ['form', { emptyAsNull: true, limits: { formKeys: 3 } }],
] as const)('a %s of flat keys binds as it does through a tree, with %j', (source, options) => {
  const middleware = createBinding(options)[source](Search, {
    onError: 'continue',
    initBinder(binder) {
      binder.setDisallowedFields('blocked');
      binder.registerConverter('converted', (text) => JSON.stringify(text));
    },
  }) as express.RequestHandler;
  const outcomeOf = (text: string) => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const req = { url: `/?${text}`, headers, body: Buffer.from(text, 'latin1') };
    let status;
    middleware(req as never, {} as never, (error) => (status = error?.status));
    const result = getBindingResult(req);
    const errors = result.getFieldErrors().map((one) => [one.field, one.code, one.rejectedValue]);
    return [status, result.getTarget(), errors, result.getSuppressedFields()];
  };
  fc.assert(
    fc.property(fc.array(pair, { minLength: 1, maxLength: 4 }), (pairs) => {
      const text = ['q=x', ...pairs].slice(pairs[0]!.includes('=') ? 1 : 0).join('&');
      // An empty pair means nothing, but only the tree's parser takes one.
      expect(outcomeOf(text)).toEqual(outcomeOf(`${text}&&`));
    }),
    { seed: 20261225, numRuns: 1500 },
  );
});
