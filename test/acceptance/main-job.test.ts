import { setImmediate as tick } from 'node:timers/promises';
import {
  BigDecimal,
  BindException,
  body,
  type Class,
  createBinding,
  DataBinder,
  DecimalMin,
  type Errors,
  Field,
  Future,
  getBindingResult,
  InitBinder,
  Integer,
  Max,
  MethodArgumentNotValidException,
  Min,
  NotBlank,
  NotNull,
  type Unchecked,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

class AgencyResource {
  @Field(Integer) @NotNull() @Min(1) @Max(20) id!: number;
  @NotNull() name!: string;
  @Field(String, { name: 'ein' }) @NotNull() EIN!: string;
}

class Product {
  @NotBlank() name!: string;
  @Field(Number) @NotNull() @Min(0) unitPrice!: number;
  @Field(Integer) @Min(0) unitsInStock = 0;
}

const stockLimit = Validator.forInstanceOf(
  Product,
  ({ unitPrice = 0, unitsInStock = 0 }, errors) => {
    if (unitPrice >= 1000 && unitsInStock > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
  },
);
const overstocked = { name: ' ', unitPrice: 1500, unitsInStock: 150 };

test('a body that breaks constraints gets a 400 with every error and its message codes', async () => {
  let thrown: unknown;
  const client = serve((app) => {
    app.post('/', body(AgencyResource), echo);
    app.use((error: unknown, _req: unknown, _res: unknown, next: (error: unknown) => void) =>
      next((thrown = error)),
    );
  });
  const response = await client.post('/').send({ id: 50, ein: 'ABC123' });

  expect(response.status).toBe(400);
  expect(problemsOf(response)).toEqual(['id Max', 'name NotNull']);
  expect(thrown).toBeInstanceOf(MethodArgumentNotValidException);
  expect((thrown as BindException).getBindingResult().getFieldError('name')?.codes).toEqual([
    'NotNull.agencyResource.name',
    'NotNull.name',
    'NotNull.String',
    'NotNull',
  ]);
});

test("a controller's validator checks its class and leaves the other routes working", async () => {
  class Policy {
    @Field(String) name?: string;
  }
  class PolicyValidator implements Validator<Policy> {
    supports(type: Class) {
      return type === Policy;
    }
    validate(_policy: Unchecked<Policy>, errors: Errors) {
      ValidationUtils.rejectIfEmpty(errors, 'name', 'name.empty');
    }
  }
  const controller = createBinding().controller({
    initBinder: (binder) => binder.addValidators(new PolicyValidator()),
  });
  const client = serve((app) => {
    app.post('/policies', controller.body(Policy), echo);
    app.post('/agencies', controller.body(AgencyResource), echo);
  });

  expect(problemsOf(await client.post('/policies').send({ name: '' }))).toEqual([
    'name name.empty',
  ]);
  await client
    .post('/agencies')
    .send({ id: 1, name: 'A', ein: 'E' })
    .expect(200, { id: 1, name: 'A', EIN: 'E' });
});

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

test('setValidator switches the constraints off, and says so once at set-up', async () => {
  const warnings = captureWarnings();
  const products = createBinding().controller({
    initBinder: (binder) => binder.setValidator(stockLimit),
  });
  const client = serve((app) => {
    app.post('/', products.body(Product), echo);
    app.put('/', products.body(Product), echo);
  });
  expect(warnings).toEqual([expect.stringMatching(/switched off the bean validator.*Product/)]);

  expect(problemsOf(await client.post('/').send(overstocked))).toEqual([
    'unitsInStock stock.tooHigh',
  ]);
  expect(warnings).toHaveLength(1);
});

test("routes and controllers that share a class do not run each other's validators", async () => {
  const binding = createBinding();
  const closed = Validator.forInstanceOf(Product, (_, errors) => errors.reject('closed'));
  const client = serve((app) => {
    app.post('/shop/checked', binding.body(Product, { validators: [stockLimit] }), echo);
    app.post('/shop/plain', binding.body(Product), echo);
    app.post('/shop/first', binding.controller({ validators: [stockLimit] }).body(Product), echo);
    app.post('/shop/second', binding.controller({ validators: [closed] }).body(Product), echo);
  });
  const post = async (path: string) =>
    problemsOf(await client.post(`/shop/${path}`).send({ ...overstocked, name: 'TV' }));

  expect(await post('checked')).toEqual(['unitsInStock stock.tooHigh']);
  expect(await post('plain')).toEqual([]);
  expect(await post('first')).toEqual(['unitsInStock stock.tooHigh']);
  expect(await post('second')).toEqual(['closed']);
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
  const client = serve((app) => app.post('/', body(Order, { validators: [knownCustomer] }), echo), {
    messages: { en },
  });

  expect((await client.post('/').send({ customerId: '111' })).body.errors).toEqual([
    { in: 'body', field: 'date', pointer: '#/date', code: 'NotNull', message: 'Give a date' },
    { in: 'body', field: 'price', pointer: '#/price', code: 'NotNull', message: 'Give a price' },
    { in: 'body', code: 'customer.id.invalid', message: 'No customer has the id 111' },
  ]);
  const late = await client.post('/').send({ customerId: '1', date: '2000-01-01', price: 0 });
  expect(problemsOf(late)).toEqual(['date Future', 'price DecimalMin']);
  expect(late.body.errors[0].message).toBe('Choose a later date');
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

test.each([
  ['', -1, ['name name.empty', 'age negativevalue']],
  ['Ann', 111, ['age too.darn.old']],
  ['Ann', 110, []],
])(
  'a DataBinder validates an undecorated person (%j, %i) without Express',
  (name, age, expected) => {
    class Person {
      constructor(
        public name: string,
        public age: number,
      ) {}
    }
    const binder = new DataBinder(new Person(name, age));
    binder.addValidators(
      Validator.forType(Person, ({ age = 0 }, errors) => {
        ValidationUtils.rejectIfEmpty(errors, 'name', 'name.empty');
        if (age < 0) errors.rejectValue('age', 'negativevalue');
        if (age > 110) errors.rejectValue('age', 'too.darn.old');
      }),
    );
    binder.validateSync();
    expect(errorsOf(binder.getBindingResult())).toEqual(expected);
  },
);

test("with onError 'continue' a handler adds errors and answers in its own way", async () => {
  const client = serve((app) =>
    app.post('/', body(Product, { onError: 'continue' }), async (req, res) => {
      const result = getBindingResult(req);
      await ValidationUtils.invokeValidator(stockLimit, req.body, result);
      res.status(422).json({ price: req.body.unitPrice, errors: errorsOf(result) });
    }),
  );
  await client
    .post('/')
    .send(overstocked)
    .expect(422, { price: 1500, errors: ['name NotBlank', 'unitsInStock stock.tooHigh'] });
});

test("a base controller's initBinder and a subclass's @InitBinder both apply", async () => {
  class PasswordChange {
    @NotBlank() password!: string;
  }
  class Login {
    @NotBlank() password!: string;
  }
  class BaseController {
    initBinder(binder: DataBinder) {
      binder.addValidators(Validator.forInstanceOf(Object, (_, errors) => errors.reject('base')));
    }
  }
  class UserController extends BaseController {
    constructor(private readonly usedPasswords: Set<string>) {
      super();
    }

    @InitBinder(PasswordChange)
    passwords(binder: DataBinder) {
      binder.addValidators({
        supports: () => true,
        validate: ({ password = '' }: Unchecked<PasswordChange>, errors) => {
          if (this.usedPasswords.has(password)) errors.rejectValue('password', 'reused');
        },
      });
    }
  }
  const users = createBinding().controller(new UserController(new Set(['old'])));
  const client = serve((app) => {
    app.post('/change', users.body(PasswordChange), echo);
    app.post('/login', users.body(Login), echo);
  });

  expect(problemsOf(await client.post('/change').send({ password: 'old' }))).toEqual([
    'base',
    'password reused',
  ]);
  expect(problemsOf(await client.post('/login').send({ password: 'old' }))).toEqual(['base']);
});

test('a validator reads a path parameter from its context', async () => {
  class Project {
    @NotBlank() name!: string;
  }
  const uniquePerUser = Validator.forInstanceOf(Project, ({ name }, errors, { request }) => {
    if (request?.params.userId === '7' && name === 'Garden') errors.rejectValue('name', 'taken');
  });
  const client = serve((app) =>
    app.post('/users/:userId/projects', body(Project, { validators: [uniquePerUser] }), echo),
  );

  expect(problemsOf(await client.post('/users/7/projects').send({ name: 'Garden' }))).toEqual([
    'name taken',
  ]);
  await client.post('/users/8/projects').send({ name: 'Garden' }).expect(200);
});

test('a constraint and a validator with the same field and code give one error', async () => {
  const again = Validator.forInstanceOf(Product, (_, errors) =>
    ValidationUtils.rejectIfEmptyOrWhitespace(errors, 'name', 'NotBlank'),
  );
  const client = serve((app) => app.post('/', body(Product, { validators: [again] }), echo));
  expect(problemsOf(await client.post('/').send(overstocked))).toEqual(['name NotBlank']);
});
