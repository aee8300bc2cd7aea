import { isDeepStrictEqual } from 'node:util';
import {
  anyOf,
  BigDecimal,
  body,
  compile,
  type CompileOptions,
  controllerAdvice,
  DateTimeFormat,
  Each,
  enumOf,
  Field,
  form,
  Integer,
  Json,
  LocalDate,
  LocalDateTime,
  LocalTime,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  partialOf,
  type ProblemError,
  Size,
} from 'express-databinder';
import express from 'express';
import fc from 'fast-check';
import request from 'supertest';
import { afterAll, describe, expect, it } from 'vitest';

class Line {
  @NotBlank() sku!: string;
  @Field(Integer, { name: 'unit/qty' }) @Min(1) qty = 1;
}
class Card {
  @Field(BigInt) @NotNull() number!: bigint;
}
class Cash {}
const LinePatch = partialOf(Line);
class Order {
  @Field(Integer, { required: true }) id!: number;
  @Field(nullable(Number)) weight?: number | null;
  @Field(Boolean, { name: 'constructor' }) gift?: boolean;
  @Field(Date) due?: Date;
  @Field(LocalDate) day?: string;
  @Field(LocalDateTime) slot?: string;
  @Field([LocalTime]) @DateTimeFormat('H.mm') breaks?: string[];
  @Field(BigDecimal) total?: string;
  @Field(enumOf(['a', 'b'])) size?: 'a' | 'b';
  @Field([String]) @Size({ max: 2 }) @Each(NotBlank()) tags?: string[];
  @Field([[nullable(Integer)]]) grid?: (number | null)[][];
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Line)) bySku?: Record<string, Line>;
  @Field(oneOf('kind', { card: Card, cash: Cash })) method?: object;
  @Field(anyOf(Integer, Line, [anyOf(String, Line)])) @Min(1) refs?:
    number | Line | (string | Line)[];
  @Field(LinePatch) patch?: InstanceType<typeof LinePatch>;
  @Field(Json) extra?: unknown;
  @Field(() => Order) next?: Order;
}

type Test = (value: unknown) => boolean;
const is =
  (type: string): Test =>
  (value) =>
    typeof value === type;
const maybe =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const orNull =
  (test: Test): Test =>
  (value) =>
    value === null || test(value);
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && Array.from(value).every(test);
const matching =
  (pattern: RegExp): Test =>
  (value) =>
    typeof value === 'string' && pattern.test(value);
const instanceOf =
  (type: { prototype: object }, fields: Record<string, Test>): Test =>
  (value) =>
    Object.getPrototypeOf(value ?? 0) === type.prototype &&
    Object.keys(value as object).every((key) => Object.hasOwn(fields, key)) &&
    Object.entries(fields).every(([key, test]) => test((value as Record<string, unknown>)[key]));

const isLine = instanceOf(Line, { sku: is('string'), qty: Number.isSafeInteger });
const isCard = instanceOf(Card, { kind: matching(/^card$/), number: is('bigint') });
const isCash = instanceOf(Cash, { kind: matching(/^cash$/) });
const isOrder: Test = instanceOf(Order, {
  id: Number.isSafeInteger,
  weight: maybe(orNull(Number.isFinite)),
  gift: maybe(is('boolean')),
  due: maybe((value) => value instanceof Date && Number.isFinite(value.getTime())),
  day: maybe(matching(/^\d{4}-\d\d-\d\d$/)),
  slot: maybe(matching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/)),
  breaks: maybe(listOf(matching(/^\d\d:\d\d:00$/))),
  total: maybe(matching(/^[-+\d.e]+$/i)),
  size: maybe(matching(/^[ab]$/)),
  tags: maybe(listOf(is('string'))),
  grid: maybe(listOf(listOf(orNull(Number.isSafeInteger)))),
  lines: maybe(listOf(isLine)),
  bySku: maybe(
    (value) =>
      Object.getPrototypeOf(value) === Object.prototype &&
      Object.values(value as object).every(isLine),
  ),
  method: maybe((value) => isCard(value) || isCash(value)),
  refs: maybe(
    (value) =>
      Number.isSafeInteger(value) ||
      isLine(value) ||
      listOf((one) => typeof one === 'string' || isLine(one))(value),
  ),
  patch: maybe(
    instanceOf(LinePatch, { sku: maybe(is('string')), qty: maybe(Number.isSafeInteger) }),
  ),
  extra: () => true,
  next: maybe((value) => isOrder(value)),
});

const oddKey = fc.constantFrom(
  '__proto__',
  'constructor',
  'prototype',
  'ID',
  'by_sku',
  'a/b~',
  'a].b[',
  '%#é',
  '',
  '0',
);
const junk = fc.oneof(
  fc.constantFrom(null, '', ' ', '7', 0, -1, 1.5, 2 ** 53, true, 'x', [], {}, [null], [{}]),
  fc.jsonValue({ maxDepth: 2 }),
);

/** Valid orders, in which each value is replaced by junk about once in `odds` times. */
function orders(odds: number) {
  const near = (valid: fc.Arbitrary<unknown>) =>
    fc.oneof({ arbitrary: valid, weight: odds }, { arbitrary: junk, weight: 1 });
  const pick = (...values: unknown[]) => near(fc.constantFrom(...values));
  const list = (element: fc.Arbitrary<unknown>) => near(fc.array(element, { maxLength: 2 }));
  const object = (fields: Record<string, fc.Arbitrary<unknown>>, ...requiredKeys: string[]) =>
    near(
      fc
        .tuple(
          fc.record(fields, { requiredKeys }),
          fc.oneof(
            { arbitrary: fc.constant({}), weight: odds },
            { arbitrary: fc.dictionary(oddKey, junk, { maxKeys: 2 }), weight: 2 },
          ),
        )
        .map(([known, other]) => ({ ...other, ...known })),
    );
  const line = object({ sku: pick('a', ' b '), 'unit/qty': pick(1, '2') }, 'sku');
  const fields = {
    id: pick(1, '2'),
    weight: pick(1.5, null, ''),
    constructor: pick(true, 'off'),
    due: pick('2030-01-01T10:00Z'),
    day: pick('2030-01-01'),
    slot: pick('2030-12-31 18:30'),
    breaks: list(pick('9.30')),
    total: pick('1.10', 2.5),
    size: pick('a', 'b'),
    tags: list(pick('t')),
    grid: list(list(pick(1, null))),
    lines: list(line),
    bySku: near(fc.dictionary(oddKey, line, { maxKeys: 2 })),
    method: object({ kind: pick('card', 'cash'), number: pick('1', 2) }, 'kind', 'number'),
    refs: fc.oneof(pick(1, '2'), line, list(fc.oneof(pick('r'), line))),
    patch: line,
    extra: junk,
  };
  return object({ ...fields, next: object(fields, 'id') }, 'id');
}

// Through text, so that every object is one that a parser would make.
const json = fc
  .oneof(fc.jsonValue(), orders(3), orders(15), orders(200))
  .map((value) => JSON.stringify(value));
const run = (numRuns: number) => ({ seed: 20_301_231, numRuns });

describe('for any JSON value', () => {
  it('binding leaves the input alone, and a result without errors has exactly the declared types', () => {
    const binder = compile(Order);
    let valid = 0;
    fc.assert(
      fc.property(json, (text) => {
        const input = JSON.parse(text);
        const result = binder.bindSync(input);
        expect(JSON.stringify(input)).toBe(text);
        if (result.hasErrors()) return true;
        valid++;
        return isOrder(result.orThrow());
      }),
      run(1000),
    );
    expect(valid).toBeGreaterThan(150);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  it('generated code and plain loops give the same result', () => {
    const initBinders: CompileOptions['initBinder'][] = [
      undefined,
      (binder) => binder.setDisallowedFields('lines[*].qty', 'bySku[0]', 'next.tags'),
      (binder) => binder.setAllowedFields('id', 'lines', 'method.number', 'next.*'),
      (binder) => binder.setRequiredFields('lines[*].qty', 'patch.sku'),
      (binder) => binder.registerConverter(Integer, (value) => (value === 'x' ? null : value)),
    ];
    const options = fc.record(
      {
        unknownFields: fc.constantFrom('reject-misspelled', 'ignore', 'reject'),
        strict: fc.boolean(),
        trimStrings: fc.boolean(),
        limits: fc.record(
          { errors: fc.constantFrom(100, 1, 3), depth: fc.constantFrom(64, 64, 3) },
          { noNullPrototype: true },
        ),
        initBinder: fc.constantFrom(...initBinders),
      },
      { noNullPrototype: true },
    );
    fc.assert(
      fc.property(options, fc.array(json, { minLength: 15, maxLength: 15 }), (given, texts) => {
        const binders = [true, false].map((codegen) => compile(Order, { ...given, codegen }));
        for (const text of texts) {
          const [generated, plain] = binders.map((binder) => {
            const result = binder.bindSync(JSON.parse(text));
            return [
              result.getTarget(),
              result.getAllErrors(),
              result.isTruncated(),
              result.getSuppressedFields(),
            ];
          });
          expect(isDeepStrictEqual(generated, plain), text).toBe(true);
        }
      }),
      run(60),
    );
  });
});

describe('over HTTP', () => {
  const answer: express.RequestHandler = (req, res) => void res.json({ typed: isOrder(req.body) });
  const server = express()
    .post('/json', body(Order, { unknownFields: 'reject' }), answer)
    .post('/form', form(Order), answer)
    .use(controllerAdvice({ includeRejectedValue: true }))
    .listen(0);
  afterAll(() => void server.close());

  const stepsOf = (pointer: string) =>
    pointer
      .split('/')
      .slice(1)
      .map((step) => decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~'));

  it('every pointer leads into the JSON, or to a key that is missing from it', async () => {
    let pointers = 0;
    await fc.assert(
      fc.asyncProperty(json, async (text) => {
        const response = await request(server).post('/json').type('json').send(text);
        if (response.status === 200) return void expect(response.body.typed).toBe(true);
        expect(response.status).toBe(400);
        for (const { pointer, code } of response.body.errors as ProblemError[]) {
          const steps = stepsOf(pointer ?? '#');
          const mayBeMissing = ['required', 'NotNull', 'NotBlank'].includes(code);
          let holder = JSON.parse(text);
          for (const [index, step] of steps.entries()) {
            expect(holder, pointer).toBeInstanceOf(Object);
            expect(
              Object.hasOwn(holder, step) || (mayBeMissing && index === steps.length - 1),
              pointer,
            ).toBe(true);
            holder = holder[step];
          }
          pointers++;
        }
      }),
      run(200),
    );
    expect(pointers).toBeGreaterThan(200);
  });

  it('any form text is bound to exactly the declared types, or refused', async () => {
    const pair = fc.constantFrom(
      'weight=',
      'constructor=on',
      'due=2030-01-01',
      'total=1.10',
      'tags[]=a',
      'tags=b',
      'grid[3][]=1',
      'lines[9].sku=a',
      'lines[][sku]=b',
      'bySku[__proto__].sku=a',
      'method.kind=cash',
      'patch[unit/qty]=2',
      'extra[a][]=1',
      'next.id=1',
    );
    const token = fc.constantFrom(
      'lines',
      'tags',
      'bySku',
      'next',
      'extra',
      'sku',
      '__proto__',
      '0',
      '.',
      '[',
      ']',
      '[]',
      '=',
      '&',
      '%',
      '%FF',
      '+',
    );
    const noise = fc.oneof(fc.string({ unit: token }), fc.string({ unit: 'grapheme' }));
    const mutated = fc
      .tuple(pair, fc.nat(20), token)
      .map(([text, at, inserted]) => text.slice(0, at) + inserted + text.slice(at));
    let valid = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.oneof(pair, pair, mutated, noise), { maxLength: 6 }),
        async (pairs) => {
          const response = await request(server)
            .post('/form')
            .type('form')
            .send(['id=1', ...pairs].join('&'));
          if (response.status !== 200)
            return void expect([response.status, response.type]).toEqual([
              400,
              'application/problem+json',
            ]);
          valid++;
          expect(response.body.typed).toBe(true);
        },
      ),
      run(250),
    );
    expect(valid).toBeGreaterThan(50);
  });
});
