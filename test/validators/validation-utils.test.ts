import { setImmediate as tick } from 'node:timers/promises';
import {
  body,
  type Class,
  compile,
  type Errors,
  Field,
  Integer,
  mapOf,
  Min,
  NotBlank,
  Size,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

class Line {
  @Field(Integer) @Min(1) quantity?: number;
}

class Order {
  @NotBlank() name?: string;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Line)) bySku?: Record<string, Line>;
}

const rejecting = (code: string, type: Class = Order) =>
  Validator.forInstanceOf(type, (_, errors) => errors.reject(code));

const delegating = (inner: Validator<Order>) =>
  Validator.forInstanceOf(Order, (order, errors) => {
    ValidationUtils.invokeValidator(inner, order, errors);
  });

const check = async (input: unknown, ...validators: Validator<unknown>[] | Validator<Order>[]) =>
  errorsOf(await compile(Order, { validators }).bind(input));

test('invokeValidator throws for an object that the validator does not support', async () => {
  await expect(check({}, delegating(rejecting('no', Line)))).rejects.toThrow(
    'does not support Order',
  );
});

test('rejectIfEmpty tells empty from blank, zero and unbindable', () => {
  class Line {
    @Field(Integer, { name: 'qty' }) @Min(1) quantity?: number;
  }
  class Order {
    @Size({ min: 2, max: 9 }) name?: string;
    @Field([Line]) lines?: Line[];
    @Field(mapOf(Number)) prices?: Record<string, number>;
  }
  const resultOf = (input: object = {}) => compile(Order).bindSync(input);
  const result = resultOf({ name: '  ', lines: [{ qty: 'x' }], prices: { a: 0 } });
  for (const field of ['name', 'lines[0].quantity', 'prices[a]', 'prices[b]'])
    ValidationUtils.rejectIfEmpty(result, field, 'empty');
  ValidationUtils.rejectIfEmptyOrWhitespace(result, 'name', 'blank', [1], 'is blank');

  expect(errorsOf(result)).toEqual([
    'lines[0].quantity typeMismatch',
    'prices[b] empty',
    'name blank',
  ]);
  expect(result.getFieldError('name')).toMatchObject({
    arguments: [1],
    defaultMessage: 'is blank',
  });
});

describe('nested validators', () => {
  class Address {
    @Field(String) street?: string;
    @Field(String) city?: string;
  }
  class Customer {
    @Field(Address) address?: Address;
  }
  const requireBoth = (errors: Errors) => {
    ValidationUtils.rejectIfEmpty(errors, 'street', 'empty');
    ValidationUtils.rejectIfEmpty(errors, 'city', 'empty');
  };
  const problemsWith = async (validator: Validator<Customer>, input: object) => {
    const client = serve((app) => app.post('/', body(Customer, { validators: [validator] }), echo));
    return problemsOf(await client.post('/').send(input));
  };

  test.each([
    ['a synchronous', Validator.forInstanceOf(Address, (_, errors) => requireBoth(errors))],
    [
      'an async',
      Validator.forInstanceOf(Address, (_, errors) => tick().then(() => requireBoth(errors))),
    ],
  ])('%s one reports beneath the pushed path, awaited or not', async (_, addressValidator) => {
    const validator = Validator.forInstanceOf(Customer, ({ address }, errors) => {
      errors.pushNestedPath('address');
      ValidationUtils.invokeValidator(addressValidator, address, errors);
      errors.popNestedPath();
    });
    for (const input of [{ address: {} }, {}]) {
      expect(await problemsWith(validator, input)).toEqual([
        'address.street empty',
        'address.city empty',
      ]);
    }
    expect(await problemsWith(validator, { address: 5 })).toEqual(['address typeMismatch']);
  });

  test('rejectIfEmpty follows a path through a missing object', async () => {
    const validator = Validator.forInstanceOf(Customer, (_, errors) =>
      ValidationUtils.rejectIfEmpty(errors, 'address.city', 'empty'),
    );
    expect(await problemsWith(validator, {})).toEqual(['address.city empty']);
  });
});
