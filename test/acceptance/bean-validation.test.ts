import {
  AssertTrue,
  body,
  cascading,
  type Class,
  composeConstraints,
  CompositeValidator,
  type ConstraintValidator,
  ConstraintViolationException,
  defineConstraint,
  Email,
  type Errors,
  Field,
  FieldsMatch,
  group,
  groupSequence,
  Integer,
  LocalDate,
  NotBlank,
  NotNull,
  Pattern,
  Valid,
  Validated,
  validateProperty,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

/** Posts to a route for the class. */
function post(type: Class, input: object, options?: Parameters<typeof body>[1]) {
  return serve((app) => app.post('/', body(type, options), echo))
    .post('/')
    .send(input);
}

test('two routes check one class for different groups, which a validator can see', async () => {
  const [OnCreate, OnUpdate] = [group('OnCreate'), group('OnUpdate')];
  class User {
    @Field(Integer) @NotNull({ groups: [OnUpdate] }) id?: number;
    @NotBlank({ groups: [OnCreate] }) name?: string;
    @NotBlank({ groups: [OnCreate] }) email?: string;
    @NotBlank({ groups: [OnUpdate] }) phone?: string;
  }
  const validators = [
    Validator.forInstanceOf(User, (_, errors, { groups }) => errors.reject(`saw.${groups.join()}`)),
  ];

  expect(problemsOf(await post(User, {}, { groups: [OnCreate], validators }))).toEqual([
    'name NotBlank',
    'email NotBlank',
    'saw.OnCreate',
  ]);
  expect(problemsOf(await post(User, {}, { groups: [OnUpdate], validators }))).toEqual([
    'id NotNull',
    'phone NotBlank',
    'saw.OnUpdate',
  ]);
});

test('a sequence reaches the database only when the earlier steps pass', async () => {
  const [Required, Format, Database] = [group('Required'), group('Format'), group('Database')];
  const isFree = vi.fn((email: string) => email !== 'ann@example.com');
  const Unused = defineConstraint({
    name: 'Unused',
    isValid: async (email: string) => isFree(email),
  });
  class SignUp {
    @NotBlank({ groups: [Required] }) name!: string;
    @Email({ groups: [Format] }) @Unused({ groups: [Database] }) email!: string;
  }
  const options = { groups: [groupSequence('Ordered', [Required, Format, Database])] };

  expect(problemsOf(await post(SignUp, { email: 'x' }, options))).toEqual(['name NotBlank']);
  expect(problemsOf(await post(SignUp, { name: 'A', email: 'x' }, options))).toEqual([
    'email Email',
  ]);
  expect(problemsOf(await post(SignUp, { name: 5, email: 'ann@example.com' }, options))).toEqual([
    'name typeMismatch',
  ]);
  expect(isFree).not.toHaveBeenCalled();
  expect(problemsOf(await post(SignUp, { name: 'A', email: 'ann@example.com' }, options))).toEqual([
    'email Unused',
  ]);
});

describe('a custom constraint', () => {
  test('has defaults for its attributes', async () => {
    const Hashtag = defineConstraint({
      name: 'Hashtag',
      message: 'must be tags with "{{separator}}" between them',
      defaults: { separator: ' ' },
      isValid: (text: string, { separator }) =>
        text.split(separator).every((tag) => /^#\w+$/.test(tag)),
    });
    class Post {
      @Hashtag() spaced?: string;
      @Hashtag({ separator: ',' }) listed?: string;
    }

    expect((await post(Post, { spaced: '#a #b', listed: '#a #b' })).body.errors).toEqual([
      {
        in: 'body',
        field: 'listed',
        pointer: '#/listed',
        code: 'Hashtag',
        params: { separator: ',' },
        message: 'must be tags with "," between them',
      },
    ]);
  });

  test('replaces its own message at run time', async () => {
    const NoSpaces = defineConstraint({
      name: 'NoSpaces',
      message: 'has a space',
      isValid(text: string, _, context) {
        const at = text.indexOf(' ');
        if (at >= 0) context.addViolation({ message: 'has a space at {{at}}', params: { at } });
        return at < 0;
      },
    });
    class User {
      @NoSpaces() login?: string;
    }

    expect((await post(User, { login: 'an n' })).body.errors).toMatchObject([
      { field: 'login', code: 'NoSpaces', params: { at: 2 }, message: 'has a space at 2' },
    ]);
  });

  test('gets the service of the app that it runs in', async () => {
    class CategoryValidator implements ConstraintValidator<string> {
      constructor(private readonly categories: string[]) {}
      isValid(value: string) {
        return this.categories.includes(value);
      }
    }
    const Category = defineConstraint({ name: 'Category', validatedBy: CategoryValidator });
    class Product {
      @Category() category?: string;
    }
    const selling = (category: string) => ({ resolve: () => new CategoryValidator([category]) });

    await post(Product, { category: 'toys' }, selling('toys')).expect(200);
    expect(problemsOf(await post(Product, { category: 'toys' }, selling('books')))).toEqual([
      'category Category',
    ]);
  });

  test('can be async', async () => {
    const KnownPhone = defineConstraint({
      name: 'KnownPhone',
      isValid: async (phone: string) => phone === '555',
    });
    class Call {
      @KnownPhone() phone?: string;
    }

    await post(Call, { phone: '555' }).expect(200);
    expect(problemsOf(await post(Call, { phone: '1' }))).toEqual(['phone KnownPhone']);
  });
});

test.each([
  [false, ['zip NotBlank', 'zip Pattern']],
  [true, ['zip ZipCode']],
])(
  'a composition with reportAsSingleViolation: %s gives %j',
  async (reportAsSingleViolation, expected) => {
    const ZipCode = composeConstraints({
      name: 'ZipCode',
      constraints: [NotBlank(), Pattern(/\d{5}/)],
      reportAsSingleViolation,
    });
    class Address {
      @ZipCode() zip!: string;
    }

    expect(problemsOf(await post(Address, { zip: ' ' }))).toEqual(expected);
    expect(problemsOf(await post(Address, {}))).toEqual(expected.slice(0, 1));
    await post(Address, { zip: '12345' }).expect(200);
  },
);

describe('class-level rules', () => {
  test('FieldsMatch can be used twice on one class', async () => {
    @FieldsMatch('password', 'confirmPassword')
    @FieldsMatch('email', 'confirmEmail')
    class SignUp {
      @Field() password?: string;
      @Field() confirmPassword?: string;
      @Field() email?: string;
      @Field() confirmEmail?: string;
    }
    const response = await post(SignUp, { password: 'a', confirmPassword: 'b', email: 'c' });

    expect(problemsOf(response)).toEqual([
      'confirmPassword FieldsMatch',
      'confirmEmail FieldsMatch',
    ]);
    expect(response.body.errors[0].message).toBe('must be the same as password');
  });

  test('a rule reports on fields of its choice', async () => {
    const Ordered = defineConstraint({
      name: 'Ordered',
      isValid({ low = 0, high = 0 }: { low?: number; high?: number }, _, context) {
        if (low <= high) return true;
        context.addViolation({ field: 'low', message: 'is too high' });
        context.addViolation({ field: 'high', message: 'is too low' });
        return false;
      },
    });
    @Ordered()
    class Span {
      @Field() low?: number;
      @Field() high?: number;
    }

    expect((await post(Span, { low: 2, high: 1 })).body.errors).toMatchObject([
      { field: 'low', code: 'Ordered', message: 'is too high' },
      { field: 'high', code: 'Ordered', message: 'is too low' },
    ]);
  });

  test('fields are required only when another one says so', async () => {
    const when = (period: Period) => period.selected;
    class Period {
      @Field() selected?: boolean;
      @Field(LocalDate) @NotNull({ when }) start?: string;
      @Field(LocalDate) @NotNull({ when }) end?: string;
    }

    await post(Period, {}).expect(200);
    expect(problemsOf(await post(Period, { selected: true }))).toEqual([
      'start NotNull',
      'end NotNull',
    ]);
  });
});

test('a getter is checked and never bound', async () => {
  class Stay {
    @Field(Integer) from = 0;
    @Field(Integer) to = 0;
    @AssertTrue() get inOrder() {
      return this.from <= this.to;
    }
  }

  expect(problemsOf(await post(Stay, { from: 2, to: 1, inOrder: true }))).toEqual([
    'inOrder AssertTrue',
  ]);
  await post(Stay, { from: 1, to: 2, inOrder: false }).expect(200, { from: 1, to: 2 });
});

class User {
  @NotBlank() name?: string;
  @NotBlank() @Email() email?: string;
}

test('validateProperty reports one field alone', async () => {
  expect(errorsOf(await validateProperty(new User(), 'name'))).toEqual(['name NotBlank']);
});

describe('a @Validated service', () => {
  const notAdmin = Validator.forInstanceOf(User, ({ email }, errors) => {
    if (email?.startsWith('admin@')) errors.rejectValue('email', 'reserved');
  });
  @Validated({ validators: [notAdmin] })
  class UserService {
    register(@NotNull() @Valid() user: User) {
      return user.name;
    }
    @NotNull() find(): User | undefined {
      return undefined;
    }
  }
  const service = new UserService();
  const admin = Object.assign(new User(), { email: 'admin@example.com' });

  test('throws for the constraints and the chain validators of its arguments', () => {
    expect(() => service.register(admin)).toThrow(ConstraintViolationException);
    expect(() => service.register(admin)).toThrow(
      'register.arg0.name NotBlank, register.arg0.email reserved',
    );
  });

  test('gives 400 for a bad argument and 500 for a bad result', async () => {
    const client = serve((app) => {
      app.get('/argument', (_req, res) => res.json(service.register(admin)));
      app.get('/result', (_req, res) => res.json(service.find()));
    });

    expect(problemsOf(await client.get('/argument').expect(400))).toEqual([
      'register.arg0.name NotBlank',
      'register.arg0.email reserved',
    ]);
    const { body: fault } = await client.get('/result').expect(500);
    expect(fault.passedOn).toContain('find.<return value> NotNull');
  });
});

test('one rule serves differently named fields inside a CompositeValidator', async () => {
  class Member {
    @Field() email?: string;
  }
  class Company {
    @Field() emailAddress?: string;
  }
  class Supplier {
    @Field() contact?: string;
  }
  const companyEmail = (email: string | undefined, errors: Errors) => {
    if (!email?.endsWith('@example.com')) errors.reject('email.foreign');
  };
  const emails = new CompositeValidator(
    Validator.forField(Member, 'email', companyEmail),
    Validator.forField(Company, 'emailAddress', companyEmail),
    Validator.forField(Supplier, 'contact', companyEmail),
  );
  const options = { validators: [emails] };

  expect(problemsOf(await post(Member, { email: 'a@b.c' }, options))).toEqual([
    'email email.foreign',
  ]);
  expect(problemsOf(await post(Company, {}, options))).toEqual(['emailAddress email.foreign']);
  expect(problemsOf(await post(Supplier, { contact: 5 }, options))).toEqual([
    'contact typeMismatch',
  ]);
  await post(Supplier, { contact: 'a@example.com' }, options).expect(200);
});

test('a cascading validator reports on every nested object that it supports', async () => {
  class Item {
    @Field() sku?: string;
  }
  class Order {
    @Field([Item]) items?: Item[];
  }
  const knownSku = Validator.forInstanceOf(Item, ({ sku }, errors) => {
    if (sku !== 'A') errors.rejectValue('sku', 'sku.unknown');
  });
  const items = [{ sku: 'A' }, { sku: 'A' }, { sku: 'B' }];

  expect(problemsOf(await post(Order, { items }, { validators: [cascading(knownSku)] }))).toEqual([
    'items[2].sku sku.unknown',
  ]);
});
