import {
  type Class,
  createBinding,
  DataBinder,
  Default,
  type Errors,
  Field,
  group,
  InitBinder,
  Integer,
  Max,
  Min,
  NotBlank,
  NotNull,
  Null,
  partialOf,
  Past,
  type Unchecked,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';
import { overstocked, Product, stockLimit } from '../support/products';
import { captureWarnings } from '../support/results';

const OnCreate = group('OnCreate', { extends: [Default] });

class Account {
  @NotBlank() name?: string;
  @Field(Integer) @Null({ groups: [OnCreate] }) id?: number;
  @Field(Date) @Past() opened?: Date;
}

const rejecting = (code: string) => Validator.forType(Account, (_, errors) => errors.reject(code));
const InPath = dto({ id: { type: Integer, rules: [NotNull(), Min(1)] } });

class AgencyResource {
  @Field(Integer) @NotNull() @Min(1) @Max(20) id!: number;
  @NotNull() name!: string;
  @Field(String, { name: 'ein' }) @NotNull() EIN!: string;
}

describe('a controller', () => {
  class Other {
    @NotBlank() title?: string;
  }

  test("calls an instance's methods once per route, inherited and overridden ones too", async () => {
    const calls: string[] = [];
    class Base {
      @InitBinder() all(binder: DataBinder) {
        calls.push(`all ${binder.getTargetType()?.name}`);
      }
      @InitBinder(Account) accounts(_binder: DataBinder) {
        calls.push('base accounts');
      }
    }
    class Accounts extends Base {
      override accounts() {
        calls.push('accounts');
      }
    }
    const controller = createBinding().controller(new Accounts());
    const client = serve((app) => {
      app.post('/', controller.body(Account), echo);
      app.put('/', controller.body(Other), echo);
      app.patch('/', controller.body(partialOf(Account)), echo);
    });
    await client.post('/').send({ name: 'A' }).expect(200);
    expect(calls).toEqual(['all Account', 'accounts', 'all Other', 'all Account', 'accounts']);
  });

  test('keeps the constraints of classes that its setValidator is not for', async () => {
    const controller = createBinding().controller({
      initBinder: (binder) => binder.setValidator(rejecting('only')),
    });
    const client = serve((app) => app.post('/', controller.body(Other), echo));
    expect(problemsOf(await client.post('/').send({}))).toEqual(['title NotBlank']);
  });

  test('cannot change a binder after its route is set up', () => {
    const binders: DataBinder[] = [];
    createBinding()
      .controller({ initBinder: (binder) => binders.push(binder) })
      .body(Account);
    expect(() => binders[0]?.addValidators(rejecting('late'))).toThrow('This binder is set up');
  });

  test('must be an instance with something to call', () => {
    expect(() => createBinding().controller(Other)).toThrow(
      'an instance with an initBinder or @InitBinder method',
    );
    expect(() => createBinding().controller(new Other())).toThrow('an instance with an initBinder');
  });
});

test("a controller's field lists apply to bodies only", async () => {
  const controller = createBinding().controller({
    initBinder: (binder) => binder.setDisallowedFields('id', 'elsewhere'),
  });
  const client = serve((app) =>
    app.put(
      '/:id',
      controller.bind({ params: InPath, body: dto({ id: Integer }) }),
      (req, res) => void res.json([req.params, req.body]),
    ),
  );
  expect((await client.put('/1').send({ id: 2 })).body).toEqual([{ id: 1 }, {}]);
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
