import {
  AssertTrue,
  type Class,
  compile,
  createBinding,
  type DataBinder,
  dtoOf,
  Field,
  FieldsMatch,
  InitBinder,
  Integer,
  intersectionOf,
  Max,
  Min,
  NotBlank,
  omitOf,
  optional,
  partialOf,
  required,
  serialize,
  Size,
  toJsonSchema,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { echo, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const check = (type: Class, input: object) => errorsOf(compile(type).bindSync(input));

class Filter {
  @NotBlank() text!: string;
}
class Paging {
  #size = 20;
  @Field(Integer) @Min(1) page = 1;
  @Field(Integer, { name: 'page_size' }) @Max(100) get size() {
    return this.#size;
  }
  set size(size: number) {
    this.#size = size;
  }
  @AssertTrue() get isInReach() {
    return this.offset() < 1000;
  }
  offset() {
    return (this.page - 1) * this.#size;
  }
}
const Search = intersectionOf(Filter, Paging);

test('has the fields, defaults and rules of both, in either order', () => {
  const input = { page: 99, page_size: 101 };
  expect(check(Search, input)).toEqual(['text NotBlank', 'size Max', 'isInReach AssertTrue']);
  expect(check(intersectionOf(Paging, Filter), input)).toEqual([
    'size Max',
    'text NotBlank',
    'isInReach AssertTrue',
  ]);
  expect(serialize(Search, compile(Search).bindSync({ text: 'a' }).orThrow())).toEqual({
    text: 'a',
    page: 1,
    page_size: 20,
  });
});

test('has the methods and the #private state of both, for each instance', () => {
  const [first, second] = compile([Search])
    .bindSync([
      { text: 'a', page: 3, page_size: 5 },
      { text: 'b', page: 2 },
    ])
    .orThrow();
  expect([first?.offset(), second?.offset()]).toEqual([10, 20]);
});

test('gets the class-level rules and the validators of both', () => {
  @FieldsMatch('password', 'repeated')
  class Passwords {
    @Field(String) password?: string;
    @Field(String) repeated?: string;
  }
  const validators = [
    Validator.forInstanceOf(Filter, (_, errors) => errors.rejectValue('text', 'first')),
    Validator.forType(Passwords, (_, errors) => errors.rejectValue('repeated', 'second')),
    Validator.forField(Passwords, 'password', (_, errors) => errors.reject('field')),
  ];
  const binder = compile(intersectionOf(Filter, Passwords), { validators });
  expect(errorsOf(binder.bindSync({ text: 'a', password: 'b' }))).toEqual([
    'repeated FieldsMatch',
    'text first',
    'repeated second',
    'password field',
  ]);
});

test('obeys the @InitBinder of its second class', async () => {
  class Controller {
    @InitBinder(Paging) firstPageOnly(binder: DataBinder) {
      binder.setDisallowedFields('page');
    }
  }
  const { body } = createBinding().controller(new Controller());
  await serve((app) => app.post('/', body(Search), echo))
    .post('/')
    .send({ text: 'a', page: 2 })
    .expect(200, { text: 'a', page: 1 });
});

test('can be extended, derived and made of derived classes', () => {
  captureWarnings();
  class Sorted extends Search {
    @NotBlank() sort?: string;
  }
  expect(check(Sorted, { page: 0 })).toEqual(['text NotBlank', 'page Min', 'sort NotBlank']);
  const patch = compile(partialOf(Search)).bindSync({}).orThrow();
  expect([patch.page, patch.size]).toEqual([undefined, undefined]);
  expect(check(omitOf(Search, ['text']), { page: 99 })).toEqual(['isInReach AssertTrue']);
  const Mixed = intersectionOf(Filter, partialOf(Paging));
  expect(check(Mixed, {})).toEqual(['text NotBlank']);
  expect(
    check(intersectionOf(Mixed, dtoOf('Id', { id: Integer })), { text: 'a', page: 99 }),
  ).toEqual(['id required', 'isInReach AssertTrue']);
});

test('has one JSON Schema with the fields of both', () => {
  const schema = toJsonSchema(
    intersectionOf(Filter, dtoOf('Page', { page: required(Integer, Min(1)) })),
  );
  expect(schema).toMatchObject({
    properties: { text: { type: 'string' }, page: { type: 'integer', minimum: 1 } },
    required: ['text', 'page'],
  });
});

describe('a field of both', () => {
  test('has the rules of both, and those of a common parent once', () => {
    class Short extends Filter {
      @Size({ max: 3 }) override text: string = 'a';
    }
    const Both = intersectionOf(Short, partialOf(Filter));
    expect(check(Both, { text: '    ' })).toEqual(['text NotBlank', 'text Size']);
    expect(check(Both, {})).toEqual([]);
    expect(check(intersectionOf(partialOf(Filter), Filter), {})).toEqual(['text NotBlank']);
  });

  test.each([
    [optional(Integer), 'text: it has two different types, String and Integer'],
    [optional(String, { name: 'b' }), 'text: it is sent as "a" and as "b"'],
  ])('throws at set-up if they disagree (%#)', (text, message) => {
    const First = dtoOf('First', { text: optional(String, { name: 'a' }) });
    const Both = intersectionOf(First, dtoOf('Second', { text }) as new () => object);
    expect(() => compile(Both)).toThrow(`intersectionOf(First, Second): ${message}`);
  });
});

test('throws for a third class, which it would lose', () => {
  const three = [Filter, Paging, class {}] as unknown as [typeof Filter, typeof Paging];
  expect(() => intersectionOf(...three)).toThrow('intersectionOf takes two classes');
});

test("hides the defaults of the second class's accessors, whichever class is constructed first", () => {
  class Account {
    #role = 'member';
    @Field(String) get role() {
      return this.#role;
    }
    set role(role: string) {
      this.#role = role;
    }
  }
  for (const isUsedFirst of [false, true]) {
    const Patch = partialOf(Account);
    if (isUsedFirst) new Patch();
    const both = compile(intersectionOf(dtoOf('Id', { id: optional(Integer) }), Patch));
    expect(both.bindSync({}).orThrow().role).toBeUndefined();
    expect(both.bindSync({ role: 'admin' }).orThrow().role).toBe('admin');
    expect(new (intersectionOf(class extends Account {}, Patch))().role).toBe('member');
  }
});
