import {
  compile,
  createBinding,
  DataBinder,
  Field,
  FieldsMatch,
  group,
  Integer,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  nullable,
  optional,
  partialOf,
  toJsonSchema,
  toOpenApi,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

const requiredByDefault = true;

class User {
  @NotBlank() name!: string;
  @Field(String) password!: string;
  @Field(Integer) @Min(1) level = 1;
  @Field(String, { required: false }) motto?: string;
  @Field(nullable(Integer)) teamId!: number | null;
}
const users = compile(User, { requiredByDefault });

test('a field is required unless it has a default or says otherwise', () => {
  expect(errorsOf(users.bindSync({ name: 'Ada' }))).toEqual([
    'password required',
    'teamId required',
  ]);
  expect(errorsOf(compile(User).bindSync({ name: 'Ada' }))).toEqual([]);
  const fields = { page: optional(Integer) };
  expect(errorsOf(compile(fields, { requiredByDefault }).bindSync({}))).toEqual([]);
});

test('null satisfies only a nullable field, and leaves a default in place', () => {
  const result = users.bindSync({ name: 'Ada', password: null, level: null, teamId: null });
  expect([errorsOf(result), result.getTarget().level]).toEqual([['password required'], 1]);
});

test('a default behind a getter counts, and a getter that needs a value has none', () => {
  class Account {
    #role = 'member';
    #email!: string;
    @Field(String) get role() {
      return this.#role;
    }
    set role(role) {
      this.#role = role;
    }
    @Field(String) get email() {
      return this.#email.toLowerCase();
    }
    set email(email) {
      this.#email = email;
    }
  }
  expect(errorsOf(compile(Account, { requiredByDefault }).bindSync({}))).toEqual([
    'email required',
  ]);
  expect(toJsonSchema(Account, { requiredByDefault }).required).toEqual(['email']);
});

describe('a presence constraint', () => {
  test.each([{}, { name: null }])('reports alone for %j, in source order', (input) => {
    expect(errorsOf(users.bindSync({ ...input, level: 0, teamId: 1 }))).toEqual([
      'name NotBlank',
      'password required',
      'level Min',
    ]);
  });

  test('keeps its place beside another', () => {
    class Order {
      @Field([String]) @NotNull() @NotEmpty() lines!: string[];
    }
    expect(errorsOf(compile(Order, { requiredByDefault }).bindSync({}))).toEqual([
      'lines NotNull',
      'lines NotEmpty',
    ]);
  });

  test('that does not run leaves the error required', () => {
    const OnCreate = group('OnCreate', { extends: [] });
    class Company {
      @NotBlank({ groups: [OnCreate] }) name!: string;
      @NotBlank({ when: () => false }) vat!: string;
      @Field(User, { cascade: false }) owner!: User;
    }
    const input = { owner: { password: 'x', teamId: 1 } };
    const errors = (...groups: (typeof OnCreate)[]) =>
      errorsOf(compile(Company, { requiredByDefault, groups }).bindSync(input));
    expect(errors()).toEqual(['name required', 'vat required', 'owner.name required']);
    expect(errors(OnCreate)).toEqual(['name NotBlank', 'vat required', 'owner.name required']);
  });
});

test('a rule of the class adds no error to a missing field', () => {
  @FieldsMatch('password', 'again')
  class SignUp {
    @Field(String) password!: string;
    @Field(String) again!: string;
  }
  const result = compile(SignUp, { requiredByDefault }).bindSync({ password: 'x' });
  expect(errorsOf(result)).toEqual(['again required']);
});

test("partialOf's fields stay optional, unlike those that a subclass adds", () => {
  class Patch extends partialOf(User) {
    @Field(String) reason!: string;
  }
  expect(errorsOf(compile(Patch, { requiredByDefault }).bindSync({}))).toEqual(['reason required']);
});

test('a blocked field is not asked for', () => {
  const binder = compile(User, {
    requiredByDefault,
    initBinder: (binder) => binder.setAllowedFields('name'),
  });
  expect(errorsOf(binder.bindSync({ name: 'Ada' }))).toEqual([]);
});

test('an existing target needs only the fields that it has no value for', () => {
  const stored = Object.assign(new User(), { name: 'Ada', teamId: null });
  const binder = new DataBinder(stored, { requiredByDefault });
  binder.bind({});
  expect(errorsOf(binder.validateSync())).toEqual(['password required']);
});

test("an app's option holds for its forms and their document, and a route can turn it off", async () => {
  const { form } = createBinding({ requiredByDefault });
  let document = '';
  const client = serve((app) => {
    app.post('/strict', form(User), echo);
    document = JSON.stringify(toOpenApi(app, { info: { title: 'Users', version: '1' } }));
    app.post('/lax', form(User, { requiredByDefault: false }), echo);
  });
  expect(problemsOf(await client.post('/strict').send('name=Ada&teamId='))).toEqual([
    'password required',
  ]);
  expect((await client.post('/lax').send('name=Ada')).status).toBe(200);
  expect(document).toContain('"required":["name","password","teamId"]');
});

test('the schema requires the same fields, and refuses null for them', () => {
  const schema = toJsonSchema(User, { requiredByDefault });
  expect(schema).toMatchObject({
    required: ['name', 'password', 'teamId'],
    properties: { password: { type: 'string' } },
  });
  expect(users['~standard'].jsonSchema.input({ target: 'draft-2020-12' })).toEqual(schema);
  expect(toJsonSchema(partialOf(User), { requiredByDefault }).required).toBeUndefined();
});
