import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { compile, createBinding, Field, type FieldType, Json } from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, test } from 'vitest';
import { echo, serve } from '../../support/http';
import { errorsOf } from '../../support/results';

const adapter = classValidator();
const errorsFor = (type: FieldType, input: unknown) =>
  errorsOf(compile(type, { adapter }).bindSync(input));
const names = (count: number) => Array.from({ length: count }, (_, index) => `k${index}`);
const withKeys = (count: number) => Object.fromEntries(names(count).map((name) => [name, 0]));
const times = (count: number, value: unknown) => Array<unknown>(count).fill(value);

describe('input that would keep the two libraries busy', () => {
  class Line {
    @cv.IsOptional() @cv.IsString() sku?: string;
  }
  class Order {
    @cv.ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
    @cv.IsOptional() notes?: unknown;
    @cv.IsOptional() @cv.ArrayUnique() tags?: string[];
    @cv.IsOptional() @Transform(({ value }) => JSON.parse(value)) filter?: unknown;
    @Field(Json) moved?: unknown;
  }

  test.each<[string, FieldType, () => unknown]>([
    ['unknown keys', Order, () => withKeys(20_000)],
    ['unknown keys of a nested DTO', Order, () => ({ lines: [withKeys(20_000)] })],
    ['keys of an untyped value', Order, () => ({ notes: [withKeys(20_000)] })],
    ['keys beneath an unknown key', Order, () => ({ other: withKeys(20_000) })],
    ['keys spread over a root list', [Line], () => times(10, withKeys(6000))],
    ['nested DTOs', Order, () => ({ lines: times(60_000, {}) })],
    ['scalars in place of DTOs', Order, () => ({ lines: [times(200_000, 0)] })],
    ['elements under @ArrayUnique', Order, () => ({ tags: names(20_000) })],
  ])('is refused: %s', (_, type, input) => {
    expect(errorsFor(type, input())).toEqual(['bodyTooLarge']);
  });

  test('is a client error on a route, which serves the next request', async () => {
    const app = serve((routes) => routes.post('/', createBinding({ adapter }).body(Order), echo));
    const response = await app.post('/').send(withKeys(20_000));
    expect([response.status, response.body.errors[0].code]).toEqual([400, 'bodyTooLarge']);
    expect((await app.post('/').send({ lines: [{}] })).status).toBe(200);
  });

  test('is taken in the amounts that clients send', () => {
    const input = { lines: times(5000, { sku: 'a' }), notes: withKeys(5000), tags: names(2000) };
    expect(errorsFor(Order, input)).toEqual([]);
  });

  test('is taken in a moved field, which neither library sees', () => {
    expect(errorsFor(Order, { moved: withKeys(20_000) })).toEqual([]);
  });

  test('is taken under a higher bodyBytes', () => {
    const orders = compile(Order, { adapter, limits: { bodyBytes: 4 * 2 ** 20 } });
    const input = { lines: times(30_000, {}) };
    expect(errorsFor(Order, input)).toEqual(['bodyTooLarge']);
    expect(errorsOf(orders.bindSync(input))).toEqual([]);
  });

  test('is refused if a @Transform makes it too deep for the call stack', () => {
    const filter = '['.repeat(50_000) + ']'.repeat(50_000);
    expect(errorsFor(Order, { filter })).toEqual(['tooDeep']);
  });

  test('is read no more often for lying deep in a recursive class', () => {
    class Link {
      @cv.IsOptional() name?: string;
      @Field(() => Link) next?: Link;
      @Field(Json) data?: unknown;
    }
    const readsAt = (depth: number) => {
      let reads = 0;
      const data = Object.defineProperty({}, 'key', { enumerable: true, get: () => ++reads });
      const input = times(depth, 0).reduce((next) => ({ next }), { data });
      expect(errorsFor(Link, input)).toEqual([]);
      return reads;
    };
    expect(readsAt(40)).toBe(readsAt(2));
  });
});

describe('a rule that throws', () => {
  const holding = (rule: PropertyDecorator) => {
    class Holder {}
    rule(Holder.prototype, 'value');
    cv.IsDefined()(Holder.prototype, 'other');
    return Holder;
  };

  test.each([
    ['isEmail', cv.IsEmail(), '\ud800@example.com'],
    ['isEmail', cv.IsEmail({}, { each: true }), ['ada@example.com', '\ud800@example.com']],
    ['isByteLength', cv.IsByteLength(1, 9), '\udc00'],
    ['isNumber', cv.IsNumber({ maxDecimalPlaces: 2 }), 1e-7],
  ])('fails if it is the built-in %s, and the other rules still run', (code, rule, value) => {
    expect(errorsFor(holding(rule), { value })).toEqual([`value ${code}`, 'other isDefined']);
  });

  test('keeps its message', () => {
    const result = compile(holding(cv.IsEmail()), { adapter }).bindSync({ value: '\ud800@a.de' });
    expect(result.getFieldError('value')?.defaultMessage).toBe('value must be an email');
  });

  test.each(['own', 'isEmail'])("is a server error if it is the app's rule %s", (name) => {
    const validate = () => {
      throw new Error('No connection');
    };
    const type = holding(cv.ValidateBy({ name, validator: { validate } }));
    expect(() => errorsFor(type, { value: 'a' })).toThrow('No connection');
  });

  test('is a server error if its arguments make it throw for every value', () => {
    const type = holding(cv.IsPostalCode('XX' as 'DE'));
    expect(() => errorsFor(type, { value: '10115' })).toThrow("Invalid locale 'XX'");
  });
});
