import {
  BindException,
  BindingResult,
  compile,
  Field,
  FieldError,
  Integer,
  Json,
  mapOf,
  Min,
  ObjectError,
  Size,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { serve } from '../support/http';
import { errorsOf } from '../support/results';

class Line {
  @Field(Integer, { name: 'qty' }) @Min(1) quantity?: number;
}
class Order {
  @Size({ min: 2, max: 9 }) name?: string;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Number)) prices?: Record<string, number>;
}
const resultOf = (input: object = {}) => compile(Order).bindSync(input);

test("an error's data are plain properties, with paths and codes in property names", () => {
  const [size, min, mismatch] = resultOf({
    name: 'a',
    lines: [{ qty: 0 }, { qty: 'x' }],
  }).getFieldErrors();

  expect({ ...size }).toEqual({
    objectName: 'order',
    field: 'name',
    code: 'Size',
    codes: ['Size.order.name', 'Size.name', 'Size.String', 'Size'],
    arguments: [{ codes: ['order.name', 'name'], defaultMessage: 'name' }, 9, 2],
    defaultMessage: 'must have 2 to 9 characters',
    rejectedValue: 'a',
    bindingFailure: false,
  });
  expect(min?.codes.slice(0, 2)).toEqual([
    'Min.order.lines[0].quantity',
    'Min.order.lines.quantity',
  ]);
  expect([
    mismatch?.getField(),
    mismatch?.getCode(),
    mismatch?.getRejectedValue(),
    mismatch?.isBindingFailure(),
  ]).toEqual(['lines[1].quantity', 'typeMismatch', 'x', true]);
});

test('errors can be counted and looked up by kind, by field and by prefix', () => {
  const result = resultOf({ name: 'a', lines: [{ qty: 0 }, { qty: 'x' }] });
  result.reject('closed', ['today'], 'closed {0}');

  expect([
    result.getErrorCount(),
    result.getFieldErrorCount(),
    result.getGlobalErrorCount(),
  ]).toEqual([4, 3, 1]);
  expect([result.hasFieldErrors('lines'), result.getFieldErrorCount('lines*')]).toEqual([false, 2]);
  expect(result.getGlobalError()).toMatchObject({
    codes: ['closed.order', 'closed'],
    arguments: ['today'],
    defaultMessage: 'closed {0}',
  });
  expect([
    result.getFieldValue('lines[1].quantity'),
    result.getRawFieldValue('lines[1].quantity'),
  ]).toEqual(['x', undefined]);
  expect(result.getFieldType('lines[0].quantity')).toBe('Integer');
  expect(result.resolveMessageCodes('a', 'name')).toEqual([
    'a.order.name',
    'a.name',
    'a.String',
    'a',
  ]);
  expect(() => result.failOnError((summary) => new RangeError(summary))).toThrow(/^4 errors/);
});

test('a nested path applies to rejectValue and to look-ups, and not to reject', () => {
  const result = resultOf({ lines: [{ qty: 3 }] });
  result.pushNestedPath('lines');
  result.pushNestedPath('[0]');
  result.rejectValue('quantity', 'odd');
  result.rejectValue(null, 'line');
  result.reject('whole');

  expect([result.getNestedPath(), result.getFieldError('quantity')?.rejectedValue]).toEqual([
    'lines[0].',
    3,
  ]);
  expect(errorsOf(result)).toEqual(['lines[0].quantity odd', 'lines[0] line', 'whole']);
  result.popNestedPath();
  expect(result.getNestedPath()).toBe('lines.');
  result.setNestedPath('');
  expect(() => result.popNestedPath()).toThrow('more often than pushNestedPath');
});

test.each([
  ['nmae', 'Order has no field "nmae"'],
  ['lines[0].qty', 'Line has no field "qty". Use property names.'],
  ['lines.quantity', 'has no field "quantity"'],
  ['constructor', 'Order has no field "constructor"'],
])('rejecting %s throws', (field, message) => {
  expect(() => resultOf().rejectValue(field, 'bad')).toThrow(message);
});

test('an error needs a code, and its arguments must be a list', () => {
  expect(() => resultOf().rejectValue('name', '')).toThrow('An error needs a code');
  expect(() => resultOf().reject('bad', { max: 1 } as never)).toThrow('must be a list');
});

test('any map key that a client sends can be rejected', () => {
  const keys = ['', 'x', 'x].y', 'x][0', 'a.b', '[', ']', '__proto__'];
  const result = resultOf({ prices: Object.fromEntries(keys.map((key, index) => [key, index])) });
  for (const key of keys) result.rejectValue(`prices[${key}]`, 'bad');
  expect(result.getFieldErrors().map((error) => error.rejectedValue)).toEqual([...keys.keys()]);
});

test('only errors that say the same are dropped', () => {
  const result = resultOf({ name: 'a' });
  result.rejectValue('name', 'Size', 'without arguments');
  result.rejectValue('name', 'Size', [1]);
  result.rejectValue('name', 'Size', [1]);
  result.rejectValue('name', 'Size', [2]);
  result.reject('closed', 'today');
  result.reject('closed', 'today');
  result.reject('closed', 'tomorrow');
  expect(errorsOf(result)).toEqual(['name Size', 'name Size', 'name Size', 'closed', 'closed']);
});

test('errors made by hand or by another result reach the response', async () => {
  const client = serve((app) =>
    app.post('/', () => {
      const result = new BindingResult(new Order(), 'purchase');
      result.addError(new FieldError('purchase', 'lines[0].quantity', 'sold out'));
      result.addError(
        new ObjectError('purchase', ['closed.purchase', 'closed'], null, 'shop closed'),
      );
      result.addAllErrors(resultOf({ name: 'a' }));
      throw new BindException(result);
    }),
  );
  expect((await client.post('/').expect(400)).body.errors).toMatchObject([
    { field: 'lines[0].qty', message: 'sold out' },
    { code: 'closed', message: 'shop closed' },
    { field: 'name', code: 'Size' },
  ]);
});

test("orThrow's exception names fields and codes, and no value", () => {
  const fail = () => resultOf({ name: 'a secret text' }).orThrow();
  expect(fail).toThrow(BindException);
  expect(fail).toThrow(/^Validation failed for 'order': name Size$/);
});

test("a client's key with any number of dots can be rejected in a Json field", () => {
  class Event {
    @Field(Json) extra?: Json;
  }
  const result = compile(Event).bindSync({ extra: {} });
  const field = `extra${'.a'.repeat(100_000)}`;
  result.rejectValue(field, 'bad');
  expect(errorsOf(result)).toEqual([`${field} bad`]);
});
