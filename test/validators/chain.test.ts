import { setImmediate as tick } from 'node:timers/promises';
import {
  BigDecimal,
  BindException,
  BindingResult,
  body,
  cascading,
  type Class,
  compile,
  CompositeValidator,
  createBinding,
  DecimalMin,
  type Errors,
  Field,
  Future,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  oneOf,
  validateSync,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { overstocked, Product, stockLimit } from '../support/products';
import { captureWarnings, errorsOf } from '../support/results';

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
const slowly = (code: string) =>
  Validator.forInstanceOf(Order, async (_, errors) => {
    await tick();
    errors.reject(code);
  });
const delegating = (inner: Validator<Order>) =>
  Validator.forInstanceOf(Order, (order, errors) => {
    ValidationUtils.invokeValidator(inner, order, errors);
  });
const check = async (input: unknown, ...validators: Validator<unknown>[] | Validator<Order>[]) =>
  errorsOf(await compile(Order, { validators }).bind(input));

describe('the chain', () => {
  test('runs the constraints, then the validators of app, controller and route, one at a time', async () => {
    const controller = createBinding({ validators: [slowly('app')] }).controller({
      validators: [rejecting('controller')],
    });
    const client = serve((app) =>
      app.post(
        '/',
        controller.body(Order, { validators: [slowly('route'), rejecting('last')] }),
        echo,
      ),
    );
    expect(problemsOf(await client.post('/').send({}))).toEqual([
      'name NotBlank',
      'app',
      'controller',
      'route',
      'last',
    ]);
  });

  test('makes no promise when nothing in it is async', () => {
    const schema = compile(Order, { validators: [rejecting('no')] })['~standard'];
    expect(schema.validate({ name: 'A' })).toEqual({
      issues: [expect.objectContaining({ message: 'is invalid' })],
    });
  });

  test('refuses at set-up what could never run', () => {
    expect(() => body(Order, { validators: [rejecting('no', Line)] })).toThrow(
      /does not support Order.*cascading/,
    );
    expect(() => body(Line, { validators: [cascading(rejecting('no'))] })).toThrow(
      'does not support Line',
    );
    expect(() => body(Order, { validators: [CompositeValidator as never] })).toThrow(
      'Pass an instance',
    );
  });

  test('gives validators each element of a root list that could be bound', () => {
    const result = compile([Line], { validators: [rejecting('seen', Line)] }).bindSync([{}, 5, {}]);
    expect(errorsOf(result)).toEqual(['[1] typeMismatch', '[0] seen', '[2] seen']);
  });

  test('runs no validator on input that is no object', async () => {
    expect(await check([], rejecting('seen'))).toEqual(['typeMismatch']);
  });

  test('gives validators the member of a union that was sent', () => {
    const binder = compile(oneOf('kind', { order: Order, line: Line }), {
      validators: [rejecting('line', Line)],
    });
    expect(errorsOf(binder.bindSync({ kind: 'line' }))).toEqual(['line']);
    expect(errorsOf(binder.bindSync({ kind: 'order', name: 'A' }))).toEqual([]);
  });

  test('stops at the error limit', async () => {
    const seen = vi.fn();
    const validators = [rejecting('second'), Validator.forType(Order, seen)];
    const result = await compile(Order, { validators, limits: { errors: 1 } }).bind({});
    expect([errorsOf(result), result.isTruncated()]).toEqual([['name NotBlank'], true]);
    expect(seen).not.toHaveBeenCalled();
  });
});

describe('an async error', () => {
  test('is awaited although two callers in a row forget to', async () => {
    expect(
      await check({ name: 'A' }, delegating(delegating(slowly('deep'))), rejecting('next')),
    ).toEqual(['deep', 'next']);
  });

  test('keeps a result from being read early', async () => {
    const result = new BindingResult(new Order());
    const pending = ValidationUtils.invokeValidator(slowly('late'), new Order(), result);
    expect(() => result.hasErrors()).toThrow('An async validator has not finished');
    await pending;
    expect(errorsOf(result)).toEqual(['late']);
  });

  test('from a promise that was not returned brings a warning', async () => {
    const warnings = captureWarnings();
    await check(
      {},
      Validator.forType(Order, (_, errors) => void tick().then(() => errors.reject('lost'))),
    );
    await tick();
    expect(warnings).toEqual([
      expect.stringContaining('"lost" was reported after its validator had finished'),
    ]);
  });

  test.each([
    ['an async function', slowly('late')],
    ['a function that returns a promise', Validator.forType(Order, () => tick())],
    ['a delegate', delegating(slowly('late'))],
    ['a composite', new CompositeValidator(slowly('late'))],
    ['a cascade', cascading(slowly('late'))],
  ])('of %s makes a synchronous call throw', (_, validator) => {
    const options = { validators: [validator] };
    expect(() => compile(Order, options).bindSync({})).toThrow('is asynchronous');
    expect(() => validateSync(new Order(), options)).toThrow('is asynchronous');
  });
});

describe('a validator that fails', () => {
  const fault = new Error('database down');
  const throwing = (thrown: unknown) =>
    Validator.forType(Order, () => {
      throw thrown;
    });
  const rejectingLater = Validator.forType(Order, () => tick().then(() => Promise.reject(fault)));

  test.each([
    ['throws', throwing(fault)],
    ['rejects', rejectingLater],
    ['was not awaited', delegating(rejectingLater)],
  ])('and %s is passed on unchanged, even beside other errors', async (_, validator) => {
    await expect(check({}, validator)).rejects.toBe(fault);
    const client = serve((app) =>
      app.post('/', body(Order, { validators: [validator], onError: 'continue' }), echo),
    );
    await client.post('/').send({}).expect(500, { passedOn: 'database down' });
  });

  test.each([undefined, 'route', new BindException(compile(Line).bindSync(5))])(
    'with %s is neither a pass nor a 400',
    async (thrown) => {
      const client = serve((app) =>
        app.post('/', body(Order, { validators: [throwing(thrown)] }), echo),
      );
      await client.post('/').send({ name: 'A' }).expect(500);
    },
  );
});

describe('the chain of a route', () => {
  test('constraint and validator errors come in one response', async () => {
    const products = createBinding().controller({
      initBinder: (binder) => binder.addValidators(stockLimit),
    });
    const client = serve((app) => app.post('/', products.body(Product), echo), {
      messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } },
    });
    const response = await client.post('/').send(overstocked);

    expect(problemsOf(response)).toEqual(['name NotBlank', 'unitsInStock stock.tooHigh']);
    expect(response.body.errors[1].message).toBe('at most 99 at this price');
  });

  test("the app's validators are chosen by supports, and only forInstanceOf covers subclasses", async () => {
    class Student {
      @Field(String) name?: string;
    }
    class Car {
      @Field(String) plate?: string;
    }
    class Graduate extends Student {}
    class Taxi extends Car {}
    const binding = createBinding({
      validators: [
        Validator.forInstanceOf(Student, (_, errors) => errors.rejectValue('name', 'student')),
        Validator.forType(Car, (_, errors) => errors.rejectValue('plate', 'car')),
      ],
    });
    const client = serve((app) => {
      for (const type of [Student, Graduate, Car, Taxi])
        app.post(`/${type.name}`, binding.body(type), echo);
    });
    const post = async (path: string) => problemsOf(await client.post(path).send({}));

    expect(await post('/Student')).toEqual(['name student']);
    expect(await post('/Graduate')).toEqual(['name student']);
    expect(await post('/Car')).toEqual(['plate car']);
    await client.post('/Taxi').send({}).expect(200);
  });

  test('an async validator adds an object error with arguments to the field errors', async () => {
    class Order {
      @Field(String) customerId?: string;
      @Field(Date)
      @NotNull({ message: '{date.empty}' })
      @Future({ message: '{date.future}' })
      date!: Date;
      @Field(BigDecimal)
      @NotNull({ message: '{price.empty}' })
      @DecimalMin('0', { inclusive: false })
      price!: string;
    }
    const knownCustomer = Validator.forInstanceOf(Order, async ({ customerId }, errors) => {
      await tick();
      if (customerId !== '1') errors.reject('customer.id.invalid', [customerId], 'fallback text');
    });
    const en = {
      'date.empty': 'Give a date',
      'date.future': 'Choose a later date',
      'price.empty': 'Give a price',
      'customer.id.invalid': 'No customer has the id {0}',
    };
    const client = serve(
      (app) => app.post('/', body(Order, { validators: [knownCustomer] }), echo),
      {
        messages: { en },
      },
    );

    expect((await client.post('/').send({ customerId: '111' })).body.errors).toEqual([
      { in: 'body', field: 'date', pointer: '#/date', code: 'NotNull', message: 'Give a date' },
      { in: 'body', field: 'price', pointer: '#/price', code: 'NotNull', message: 'Give a price' },
      { in: 'body', code: 'customer.id.invalid', message: 'No customer has the id 111' },
    ]);
    const late = await client.post('/').send({ customerId: '1', date: '2000-01-01', price: 0 });
    expect(problemsOf(late)).toEqual(['date Future', 'price DecimalMin']);
    expect(late.body.errors[0].message).toBe('Choose a later date');
  });

  test('a constraint and a validator with the same field and code give one error', async () => {
    const again = Validator.forInstanceOf(Product, (_, errors) =>
      ValidationUtils.rejectIfEmptyOrWhitespace(errors, 'name', 'NotBlank'),
    );
    const client = serve((app) => app.post('/', body(Product, { validators: [again] }), echo));
    expect(problemsOf(await client.post('/').send(overstocked))).toEqual(['name NotBlank']);
  });
});

describe('a validator that returns a boolean', () => {
  // Only plain JavaScript can pass these.
  const isLong = ((value: unknown) => JSON.stringify(value).length > 99) as never;
  const isLongLater = (async (value: unknown) => JSON.stringify(value).length > 99) as never;

  async function warningsOf(validator: Validator<Line>) {
    const warnings = captureWarnings();
    const lines = compile([Line], { validators: [validator] });
    await lines.bind([{ quantity: 1 }, { quantity: 2 }]);
    return warnings;
  }

  test.each([
    ['Validator.forInstanceOf(Line)', Validator.forInstanceOf(Line, isLong)],
    ['Validator.forType(Line)', Validator.forType(Line, isLongLater)],
    ['Validator.forField(Line)', Validator.forField(Line, 'quantity', isLong)],
    ['an unnamed validator', { supports: () => true, validate: isLong }],
  ])('gets one warning, as %s', async (name, validator) => {
    expect(await warningsOf(validator)).toEqual([
      expect.stringContaining(`The boolean that ${name} returns is ignored.`),
    ]);
  });

  test('gets one for a message too', async () => {
    const validator = Validator.forInstanceOf(Line, (() => 'is too long') as never);
    expect(await warningsOf(validator)).toEqual([
      expect.stringContaining('The string that Validator.forInstanceOf(Line) returns is ignored.'),
    ]);
  });

  test('gets none if it takes the errors', async () => {
    const rejectEmpty = (line: Line, errors: Errors) => !line.quantity && errors.reject('empty');
    expect(await warningsOf(Validator.forInstanceOf(Line, rejectEmpty as never))).toEqual([]);
  });
});
