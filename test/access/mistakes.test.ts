import {
  bind,
  body,
  compile,
  createBinding,
  DataBinder,
  dtoOf,
  Field,
  type FieldType,
  Integer,
  intersectionOf,
  oneOf,
  optional,
  params,
  required,
  serialize,
  toJsonSchema,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { documentOf } from '../support/documents';

const userWith = (options: object) => dtoOf('User', { id: optional(Integer, options) });

describe.each<[string, (type: FieldType) => unknown]>([
  ['a route', (type) => body(type)],
  ['compile', (type) => compile(type)],
  ['toJsonSchema', (type) => toJsonSchema(type)],
  ['serialize', (type) => serialize(type, {})],
])('%s', (_, setUp) => {
  it.each([
    [{ readOnly: true, writeOnly: true }, /User\.id: it is both readOnly and writeOnly\. Keep one/],
    [{ readOnly: async () => false }, /User\.id: readOnly must be .* synchronous.*middleware/],
    [{ writeOnly: async () => false }, /User\.id: writeOnly must be .* synchronous/],
    [{ readOnly: 'yes' }, /User\.id: readOnly must be a boolean/],
  ])('refuses %o', (options, message) => {
    expect(() => setUp(userWith(options))).toThrow(message);
  });

  it('refuses a function without the type before it', () => {
    class User {
      @Field({ readOnly: () => true } as never) id!: number;
    }
    expect(() => setUp(User)).toThrow(/User\.id: a readOnly function needs the type first/);
  });
});

it('refuses both flags if they come from a parent or an intersection', () => {
  class Base {
    @Field(Integer, { readOnly: true }) id = 0;
  }
  class User extends Base {
    @Field({ writeOnly: true }) override id = 0;
  }
  expect(() => body(User)).toThrow('User.id: it is both');
  expect(() => body(intersectionOf(Base, userWith({ writeOnly: true })))).toThrow('it is both');
});

it('takes { readOnly: Boolean } and { readOnly: () => Dto } for nested types', () => {
  const Flag = dtoOf('Flag', { on: Boolean });
  class Share {
    @Field({ readOnly: Boolean }) plain!: { readOnly: boolean };
    @Field({ readOnly: () => Flag }) lazy!: { readOnly: { on: boolean } };
  }
  const input = { plain: { readOnly: true }, lazy: { readOnly: { on: true } } };
  expect(compile(Share).bindSync(input).orThrow()).toEqual(input);
});

describe.each([true, () => true])('readOnly: %o', (readOnly) => {
  const User = userWith({ readOnly });

  it('is refused on a path parameter', () => {
    const message = /User\.id: a path parameter .* cannot be readOnly\. Give params\(\) a type/;
    expect(() => params(User)).toThrow(message);
    expect(() => bind({ params: User })).toThrow(message);
  });

  it('is refused on the tag of a oneOf', () => {
    const Card = dtoOf('Card', { paymentType: required(String, { readOnly }) });
    const message = /Card\.paymentType: it is the tag of a oneOf.*Take readOnly away/;
    expect(() => body(oneOf('paymentType', { card: Card }))).toThrow(message);
    expect(() => body(oneOf('payment_type', { card: Card }), { naming: 'snake_case' })).toThrow(
      message,
    );
  });

  it.each(['id', 'owner.id'])('is refused for setRequiredFields(%j)', (path) => {
    const initBinder = (binder: DataBinder) => binder.setRequiredFields(path);
    const type = path === 'id' ? User : { owner: User };
    const message = /User\.id: setRequiredFields names it.*Take readOnly away/;
    expect(() => body(type, { initBinder })).toThrow(message);
    expect(() => createBinding({ initBinder }).body(type)).toThrow(message);
    expect(() => new DataBinder(type as never, { initBinder }).bind({})).toThrow(message);
  });
});

it('refuses to write a oneOf whose tag is write-only', () => {
  const type = oneOf('kind', {
    card: dtoOf('Card', { kind: required(String, { writeOnly: true }) }),
  });
  expect(() => serialize(type, { kind: 'card' })).toThrow(
    /Card\.kind: it is the tag of a oneOf.*Take writeOnly away/,
  );
  expect(compile(type).bindSync({ kind: 'card' }).orThrow()).toEqual({ kind: 'card' });
});

it('refuses two functions for one field of an intersection', () => {
  const [first, second] = [userWith({ readOnly: () => true }), userWith({ readOnly: () => false })];
  expect(() => body(intersectionOf(first, second))).toThrow('id: it has two readOnly functions');
});

describe('naming', () => {
  const snake = { naming: 'snake_case' } as const;

  it('refuses two fields with one wire name', () => {
    const User = dtoOf('User', { userID: Integer, userId: Integer });
    const message = 'User.userId: userID is also sent as "user_id". Give one another name.';
    expect(() => body([User], snake)).toThrow(message);
    expect(() => toJsonSchema(User, snake)).toThrow(message);
    expect(() => serialize(User, { userID: 1, userId: 2 }, snake)).toThrow(message);
    expect(() => body(User)).not.toThrow();
  });

  it.each(['camelCase', 7, async () => 'name'])('refuses the value %o', (given) => {
    const options = { naming: given as never };
    const message = /naming.*'snake_case', 'kebab-case' or a synchronous function/;
    expect(() => createBinding(options)).toThrow(message);
    expect(() => serialize(String, '', options)).toThrow(message);
    expect(() => toJsonSchema(String, options)).toThrow(message);
    expect(() => documentOf(() => {}, options)).toThrow(message);
  });

  it.each(['', undefined])('refuses a function that gives %j', (name) => {
    expect(() => body(userWith({}), { naming: () => name as string })).toThrow(
      'User.id: the naming function must return a string',
    );
  });
});
