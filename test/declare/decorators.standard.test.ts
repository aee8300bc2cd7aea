import {
  AssertTrue,
  type Class,
  compile,
  createBinding,
  DataBinder,
  DateTimeFormat,
  Default,
  Email,
  Field,
  FieldsMatch,
  group,
  GroupSequence,
  InitBinder,
  Integer,
  LocalDateTime,
  Max,
  Min,
  NotBlank,
  NotNull,
  partialOf,
  Positive,
  Size,
  Valid,
  Validated,
  Validator,
} from 'express-databinder';
import { expect, test } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

const check = (type: Class, input: object) => errorsOf(compile(type).bindSync(input));

class Line {
  @Field(Integer) @NotNull() @Min(1) quantity!: number;
}

test('fields, accessors, getters and classes are checked in source order', () => {
  @FieldsMatch('email', 'repeated')
  class Order {
    @Size({ min: 3 }) @Email() email?: string;
    @Field(String) repeated?: string;
    @Field([Line], { name: 'order_lines' }) lines: Line[] = [];
    @Field(Integer) @Max(5) accessor rank = 0;
    @AssertTrue() get isLarge() {
      return this.lines.length > 1;
    }
  }
  expect(check(Order, { email: 'x', order_lines: [{}], rank: 6 })).toEqual([
    'email Size',
    'email Email',
    'lines[0].quantity NotNull',
    'rank Max',
    'isLarge AssertTrue',
    'repeated FieldsMatch',
  ]);
});

test('constraints accumulate downwards, and never leak up or sideways', () => {
  class Small extends Line {
    @Max(2) override quantity = 1;
  }
  class Named extends Line {
    @NotBlank() name!: string;
  }
  class Same extends Small {}
  expect(check(Same, { quantity: 0 })).toEqual(['quantity Min']);
  expect(check(Same, { quantity: 3 })).toEqual(['quantity Max']);
  expect(check(Named, { quantity: 3 })).toEqual(['name NotBlank']);
  expect(check(Line, { quantity: 3 })).toEqual([]);
  expect(check(partialOf(Named), { quantity: 0 })).toEqual(['quantity Min']);
});

test('a class can redefine its default sequence', () => {
  const Late = group('Late');
  @GroupSequence([Default, Late])
  class Account {
    @NotBlank() name?: string;
    @NotBlank({ groups: [Late] }) iban?: string;
  }
  expect(check(Account, {})).toEqual(['name NotBlank']);
  expect(check(Account, { name: 'A' })).toEqual(['iban NotBlank']);
});

test('a type that nothing states throws at set-up', () => {
  class Person {
    @Min(0) age?: number;
  }
  expect(() => compile(Person)).toThrow('Person.age: its type is unknown');
});

test('a #private field is refused, as it cannot be read', () => {
  expect(
    () =>
      class {
        @NotBlank() #name = '';
        toString() {
          return this.#name;
        }
      },
  ).toThrow('@NotBlank cannot be used on #name');
});

test('a binder in a static field of its own class has all the rules', () => {
  class Tag {
    static binder = compile(this);
    @NotBlank() name?: string;
  }
  expect(errorsOf(Tag.binder.bindSync({}))).toEqual(['name NotBlank']);
});

test('@Validated takes the rules of parameters from its options', async () => {
  @Validated()
  class Cart {
    @Validated({ parameters: [[NotNull(), Valid()], [Max(9)]] })
    add(_line: Line | undefined, times: number) {
      return times;
    }

    @Positive() async total(value: number) {
      return value;
    }
  }
  const cart = new Cart();

  expect(() => cart.add(new Line(), 10)).toThrow('add.arg0.quantity NotNull, add.arg1 Max');
  expect(() => cart.add(undefined, 1)).toThrow('add.arg0 NotNull');
  expect(await cart.total(1)).toBe(1);
  await expect(cart.total(0)).rejects.toMatchObject({ status: 500 });
});

test('@InitBinder methods are inherited', async () => {
  class Base {
    @InitBinder(Line)
    lines(binder: DataBinder) {
      binder.addValidators(Validator.forType(Line, (_, errors) => errors.reject('closed')));
    }
  }
  const controller = createBinding().controller(new (class extends Base {})());
  const client = serve((app) => app.post('/', controller.body(Line), echo));
  expect(problemsOf(await client.post('/').send({ quantity: 1 }))).toEqual(['closed']);
});

test('@DateTimeFormat reads a field in its pattern', () => {
  class Visit {
    @Field(LocalDateTime) @DateTimeFormat('dd/MM/yyyy HH:mm') began?: string;
  }
  const result = compile(Visit).bindSync({ began: '31/12/2030 18:30' });
  expect(result.orThrow().began).toBe('2030-12-31T18:30:00');
});
