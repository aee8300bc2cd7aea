import {
  compile,
  DataBinder,
  dtoOf,
  Each,
  Email,
  Field,
  form,
  Integer,
  mapOf,
  Max,
  Normalize,
  NotNull,
  nullable,
  optional,
  partialOf,
  required,
  Size,
  toJsonSchema,
  Trim,
  UniqueElements,
  validateSync,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { echo, serve } from '../support/http';
import { errorsOf } from '../support/results';

class Login {
  @Trim() @Normalize((email) => email.toLowerCase()) @Email() email?: string;
  @Size({ min: 2 }) @Trim() name?: string;
}

test('values are changed before any constraint runs, wherever it stands', () => {
  const logins = compile(Login);
  expect(logins.bindSync({ email: ' Ada@Example.COM ' }).orThrow().email).toBe('ada@example.com');
  expect(errorsOf(logins.bindSync({ name: ' a ' }))).toEqual(['name Size']);
});

test('forms, list elements and partial classes are changed too', async () => {
  const client = serve((app) => app.post('/', form(partialOf(Login)), echo));
  expect((await client.post('/').send('name=+Ada+')).body).toEqual({ name: 'Ada' });
  expect(
    compile([Login])
      .bindSync([{ name: ' Ada' }])
      .orThrow(),
  ).toEqual([{ name: 'Ada' }]);
});

test('changes run in source order, those of a parent first', () => {
  const append = (suffix: string) => Normalize((value) => value + suffix);
  class Parent extends dtoOf('Base', { code: required(String, append('1'), append('2')) }) {}
  class Child extends Parent {
    @append('3') @append('4') override code = '';
  }
  expect(compile(Child).bindSync({ code: '0' }).orThrow().code).toBe('01234');
});

test('the function gets the converted value, and never a missing, wrong or default one', () => {
  const double = vi.fn((value: number) => value * 2);
  const binder = compile({ n: optional(nullable(Integer), Normalize(double), { default: 1 }) });
  const values = [{}, { n: null }, { n: '' }, { n: 'x' }, { n: '4' }].map(
    (input) => binder.bindSync(input).getTarget().n,
  );
  expect(values).toEqual([1, null, null, undefined, 8]);
  expect(double.mock.calls).toEqual([[4]]);
});

test('Trim reaches each string of a list or a map, and leaves the input alone', () => {
  const binder = compile({
    to: optional([String], Trim(), UniqueElements(), Each(Email())),
    notes: optional(mapOf([nullable(String)]), Trim()),
  });
  const input = { notes: { ' a': [' x ', null] } };
  expect(binder.bindSync(input).orThrow().notes).toEqual({ ' a': ['x', null] });
  expect(input.notes).toEqual({ ' a': [' x ', null] });
  expect(errorsOf(binder.bindSync({ to: ['a@b.no', ' a@b.no'] }))).toEqual(['to UniqueElements']);
  expect(errorsOf(binder.bindSync({ to: [' a@b.no', 7] }))).toEqual(['to[1] typeMismatch']);
});

test('a nested object is validated as it is after the change, and only a whole one is changed', () => {
  const Size = dtoOf('Size', { width: required(Integer, Max(10)) });
  const widen = vi.fn(({ width }: { width: number }) => ({ width: width * 2 }));
  const binder = compile({ size: required(Size, Normalize(widen)) });
  expect(errorsOf(binder.bindSync({ size: { width: 6 } }))).toEqual(['size.width Max']);
  expect(errorsOf(binder.bindSync({ size: {} }))).toEqual(['size.width required']);
  expect(widen).toHaveBeenCalledTimes(1);
});

test("a converter's result is changed, and an existing object is not", () => {
  const login = Object.assign(new Login(), { name: ' a' });
  expect([errorsOf(validateSync(login)), login.name]).toEqual([[], ' a']);
  const binder = new DataBinder(login);
  binder.registerConverter('email', (user) => `${String(user)}@Example.com`);
  binder.bind({ email: 'ada' });
  expect(login).toEqual({ email: 'ada@example.com', name: ' a' });
});

test('a value that the function throws for, or takes out of its type, is a typeMismatch', () => {
  const binder = compile({
    site: required(
      String,
      Normalize((site) => new URL(site).href),
    ),
    cents: required(
      Integer,
      Normalize((cents) => cents * 100),
    ),
  });
  expect(errorsOf(binder.bindSync({ site: 'nope', cents: Number.MAX_SAFE_INTEGER }))).toEqual([
    'site typeMismatch',
    'cents typeMismatch',
  ]);
});

test.each([
  [undefined, 'undefined'],
  [null, 'null'],
  [7, 'number'],
  [Promise.resolve(''), 'a promise'],
])("the result %s is the app's error, which names the field", (result, found) => {
  const Tag = dtoOf('Tag', {
    name: required(
      String,
      Normalize(() => result as unknown as string),
    ),
  });
  expect(() => compile(Tag).bindSync({ name: 'a' })).toThrow(
    `Tag.name: @Normalize must return String, but returned ${found}.`,
  );
});

test('the schema keeps the type and the rules', () => {
  expect(toJsonSchema({ name: required(String, Trim(), Size({ min: 2 })) })).toEqual(
    toJsonSchema({ name: required(String, Size({ min: 2 })) }),
  );
});

test('a change that could not take effect throws at set-up', () => {
  class Counter {
    @Field(Integer) @Trim() count: unknown;
  }
  class Label {
    @Trim() get text() {
      return '';
    }
  }
  expect(() => compile(Counter)).toThrow('@Trim changes strings, but the type is Integer.');
  expect(() => compile(Label)).toThrow('a getter is not bound');
  expect(() => Normalize(async (value: unknown) => value)).toThrow('synchronous function');
});

test('a null that was sent still fails in the copy that a function returns', () => {
  class Address {
    @Field(String) @NotNull() country = 'NO';
    @Field(String) city = 'Oslo';
  }
  const copy = (address: Address) => ({ ...address });
  class Customer {
    @Field(Address) @Normalize(copy) home?: Address;
    @Field([Address]) @Normalize((all: Address[]) => all.map(copy)) others?: Address[];
  }
  class Order {
    @Field(Customer)
    @Normalize((customer: Customer) => structuredClone(customer))
    customer?: Customer;
  }
  const customer = { home: { country: null }, others: [{ city: null }, { country: null }] };
  expect(errorsOf(compile(Customer).bindSync(customer))).toEqual([
    'home.country NotNull',
    'others[1].country NotNull',
  ]);
  expect(errorsOf(compile(Order).bindSync({ customer }))).toEqual([
    'customer.home.country NotNull',
    'customer.others[1].country NotNull',
  ]);
});

test.each([
  ['a list', [Number], [1], [NaN]],
  ['a list with a gap', [Number], [1], [undefined]],
  ['a map of lists', mapOf([Date]), { a: [] }, { a: [new Date(NaN)] }],
  ['an object', dtoOf('Box', { size: Integer }), { size: 1 }, { size: 0.5 }],
])(
  'a part of %s that the function takes out of its type is a typeMismatch',
  (_, type, sent, result) => {
    const binder = compile({
      value: required(type as never, Normalize((): unknown => result) as never),
    });
    expect(errorsOf(binder.bindSync({ value: sent }))).toEqual(['value typeMismatch']);
  },
);

test('a default of another type is not blamed on the function', () => {
  class Box {
    @Field(Number) size = Infinity;
  }
  const binder = compile({
    box: required(
      Box,
      Normalize((box: Box) => ({ ...box })),
    ),
  });
  expect(errorsOf(binder.bindSync({ box: {} }))).toEqual([]);
});

describe('on a recursive field', () => {
  function chainOf(normalize: (link: never) => unknown) {
    const reads = vi.fn();
    class Link {
      @Field(String) @NotNull() label = 'none';
      @Field(String) set note(_note: string) {}
      get note() {
        return reads() as string;
      }
      @Field(() => Link) @Normalize(normalize as (link: Link) => Link) next?: Link;
    }
    const binder = compile(Link);
    return (depth: number) => {
      let input: object = { label: null };
      for (let level = 0; level < depth; level++) input = { next: input };
      reads.mockClear();
      return { errors: errorsOf(binder.bindSync(input)), reads: reads.mock.calls.length };
    };
  }

  test('twice the depth takes about twice the steps', () => {
    const bind = chainOf((link) => link);
    expect(bind(60).reads).toBeLessThan(bind(30).reads * 2.2);
  });

  test.each([
    ['shallow', (link: object) => ({ ...link })],
    ['deep', (link: object) => structuredClone(link)],
  ])('a null that was sent still fails after a %s copy at each level', (_, copy) => {
    expect(chainOf(copy)(6).errors).toEqual([`${'next.'.repeat(6)}label NotNull`]);
  });
});
