import {
  AssertTrue,
  BigDecimal,
  body,
  compile,
  Each,
  Email,
  enumOf,
  Field,
  type FieldType,
  group,
  Ignore,
  Integer,
  Json,
  Keys,
  LocalDate,
  mapOf,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  nullable,
  oneOf,
  Past,
  Pattern,
  Size,
  Valid,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

/** Declares a field as JavaScript would: unchecked by the compiler, and with no emitted type. */
function dtoWith(...decorators: unknown[]) {
  class Dto {}
  Reflect.decorate(decorators as PropertyDecorator[], Dto.prototype, 'value');
  return Dto;
}

const check = (type: FieldType, input: unknown) => errorsOf(compile(type).bindSync(input));

class Address {
  @NotBlank() city!: string;
}

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

class User {
  @NotBlank() name: string = '';
  @Field(String) role?: string;
}

describe("a field's type", () => {
  test('comes from @Field, for every kind', () => {
    enum Level {
      Low,
      High,
    }
    class Card {
      @Field() last4?: string;
    }
    class All {
      @Field(BigInt) big?: bigint;
      @Field(Date) at?: Date;
      @Field(BigDecimal) price?: string;
      @Field(LocalDate) day?: string;
      @Field(() => Address) address?: Address;
      @Field([[Integer]]) grid?: number[][];
      @Field(mapOf(Boolean)) flags?: Record<string, boolean>;
      @Field(nullable(String)) note?: string | null;
      @Field(enumOf(Level)) level?: Level;
      @Field(oneOf('kind', { card: Card })) method?: Card;
      @Field(Json) extra?: Json;
    }
    const same = {
      price: '1.50',
      day: '2030-01-31',
      address: { city: 'Rome' },
      grid: [[1]],
      flags: { a: true },
      note: null,
      level: 1,
      extra: [{}],
    };
    const all = compile(All)
      .bindSync({ ...same, big: '12', at: '2030-01-01', method: { kind: 'card', last4: '1' } })
      .orThrow();

    expect(all).toMatchObject({ ...same, big: 12n, at: new Date('2030-01-01') });
    expect(all.address).toBeInstanceOf(Address);
    expect(all.method).toBeInstanceOf(Card);
    expect(check(All, { level: 'High' })).toEqual(['level typeMismatch']);
  });

  test('else comes from an emitted scalar or DTO class', () => {
    class Person {
      @NotNull() age!: number;
      @Field() admin?: boolean;
      @Valid() home?: Address;
    }
    expect(check(Person, { age: 'x', admin: 'x', home: {} })).toEqual([
      'age typeMismatch',
      'admin typeMismatch',
      'home.city NotBlank',
    ]);
  });

  test.each([[Email()], [NotBlank()], [Pattern(/a/)]])(
    'else comes from a constraint for one type (%#)',
    (constraint) => {
      expect(check(dtoWith(constraint), { value: 5 })).toEqual(['value typeMismatch']);
    },
  );
});

describe('a mistake in a declaration', () => {
  class Bare {}
  test.each([
    [[NotNull()], 'its type is unknown. Add @Field(String)'],
    [[Min(1)], 'its type is unknown'],
    [[Field(Array)], 'Array has no element type. Write [String]'],
    [[Field(Object)], 'Use a DTO class, mapOf(T) or Json'],
    [[Field(undefined as never)], 'If two files import each other, write () => Dto'],
    [[Field([String, Number] as never)], 'a list has one element type'],
    [[Field(Bare)], 'Bare declares no fields'],
    [[Field(Number), Email()], '@Email checks string values, but the type is Number'],
    [[Field([String]), Email()], 'For the elements, write @Each(Email(...))'],
    [[Field([Number]), Each(Email())], '@Email checks string values'],
    [[Field(String), Past()], '@Past checks date or localDate values'],
    [[Field(String), Each(NotNull())], '@Each needs a list or a map'],
    [[Field([String]), Keys(NotBlank())], '@Keys needs a mapOf(T)'],
    [[Field(String), Valid()], '@Valid needs nested objects'],
    [[Field(String), Field(Number)], 'its type is given twice'],
    [
      [Valid(), Field(Address, { cascade: false })],
      '@Valid and cascade: false contradict each other',
    ],
    [[Ignore(), NotBlank()], '@Ignore would switch off its rules'],
  ])('throws at set-up with the class, the field and the fix (%#)', (decorators, fix) => {
    const setUp = () => body(dtoWith(...decorators));
    expect(setUp).toThrow('Dto.value: ');
    expect(setUp).toThrow(fix);
  });

  test('is found in a nested class and in a group that is not asked for', () => {
    const Inner = dtoWith(Field(Number), Email({ groups: [group('Rare')] }));
    expect(() => compile(dtoWith(Field([Inner])))).toThrow('Dto.value: @Email checks string');
  });

  test('is a list without an element type', () => {
    class Order {
      @NotEmpty() lines!: Address[];
    }
    expect(() => body(Order)).toThrow(
      /Order\.lines: the type of its elements is unknown.*@Field\(\[Dto\]\)/,
    );
  });

  test('is two fields with one wire name', () => {
    class User {
      @Field() id?: string;
      @Field(String, { name: 'id' }) key?: string;
    }
    expect(() => body(User)).toThrow('User.key: id is also sent as "id"');
  });

  test('is a constraint on a method, as Java would have it', async () => {
    const warnings = captureWarnings();
    class Stay {
      @AssertTrue() isInOrder() {
        return false;
      }
    }
    expect(() => body(Stay)).toThrow(
      'Stay.isInOrder: nothing checks this method. Make it a getter',
    );
    await Promise.resolve();
    expect(warnings).toEqual([expect.stringContaining('Stay.isInOrder')]);
  });

  test.each([
    [() => dtoWith(NotNull), '@NotNull on Dto.value lacks its parentheses'],
    [() => dtoWith(Field), '@Field on Dto.value lacks its parentheses'],
    [() => Each(NotNull as never), 'takes decorators that have been called'],
    [() => Field(String, { requierd: true } as never), 'no option "requierd"'],
    [() => Field({ A: 'a' } as never), 'an enum needs enumOf'],
    [() => enumOf([]), 'at least one'],
    [() => oneOf('kind', {}), 'a class for each value'],
    [
      () =>
        NotNull()(
          class Dto {
            static value = 1;
          },
          'value',
        ),
      'not a static',
    ],
  ])('throws where it is written (%#)', (declare, message) => {
    expect(declare).toThrow(message);
  });

  test('is a decorator applied after its class was put to use', () => {
    captureWarnings();
    expect(() => {
      class Early {
        static binder: unknown = compile(this);
        @NotBlank() name!: string;
      }
      return Early;
    }).toThrow('@NotBlank comes too late: Early is already in use');
  });
});

describe('presence', () => {
  class Note {
    @Size({ min: 2 }) title?: string;
    @Field(String) @NotNull() status = 'draft';
    @Field(Integer) rank = 5;
    @Field([Integer]) ids?: number[];
    @Field(mapOf(Integer)) counts?: Record<string, number>;
  }

  test('a field is optional, and one that is not declared is not bound', () => {
    expect(compile(Note).bindSync({ role: 'admin' }).orThrow()).toEqual({
      status: 'draft',
      rank: 5,
    });
  });

  test('null leaves a field unset or at its default, and still fails NotNull', () => {
    const result = compile(Note).bindSync({ title: null, status: null, rank: null });
    expect(result.getTarget()).toEqual({ status: 'draft', rank: 5 });
    expect(errorsOf(result)).toEqual(['status NotNull']);
  });

  test('null is an error as a list element or a map value', () => {
    expect(check(Note, { ids: [1, null], counts: { a: null } })).toEqual([
      'ids[1] NotNull',
      'counts[a] NotNull',
    ]);
  });

  test('required asks for the key, and takes null only where the type does', () => {
    const Plain = dtoWith(Field(Integer, { required: true }));
    const Nullable = dtoWith(Field(nullable(Integer), { required: true }));
    expect(check(Plain, { value: null })).toEqual(['value required']);
    expect(check(Nullable, {})).toEqual(['value required']);
    expect(check(Nullable, { value: null })).toEqual([]);
  });
});

describe('nesting', () => {
  test('cascade: false binds a nested object without checking its constraints', () => {
    const Dto = dtoWith(Field(Address, { cascade: false }));
    expect(check(Dto, { value: {} })).toEqual([]);
    expect(check(Dto, { value: { city: 1 } })).toEqual(['value.city typeMismatch']);
  });

  test('Each and Keys reach into lists and maps, at any depth', () => {
    const Dto = dtoWith(
      Field(mapOf([String])),
      Keys(Size({ max: 1 })),
      Each(NotEmpty(), Each(Email())),
    );
    expect(check(Dto, { value: { ab: ['a@b.c', 'x'], c: [] } })).toEqual([
      'value[ab] Size',
      'value[ab][1] Email',
      'value[c] NotEmpty',
    ]);
  });

  test('a Json value of a kind that a constraint cannot check fails it', () => {
    expect(check(dtoWith(Field(Json), Email()), { value: 5 })).toEqual(['value Email']);
    expect(check(dtoWith(Field(Json), Each(NotNull())), { value: 5 })).toEqual(['value NotNull']);
    expect(
      check(dtoWith(Field(Json), Each(NotNull({ when: () => undefined }))), { value: 5 }),
    ).toEqual([]);
  });
});

describe('inheritance', () => {
  class Base {
    @NotBlank() name!: string;
  }
  class Child extends Base {
    @Size({ min: 3 }) override name = '';
    @NotNull() age!: number;
  }
  class Sibling extends Base {
    @Email() override name = '';
  }

  test('constraints accumulate downwards, and never leak up or sideways', () => {
    expect(check(Child, { name: ' ' })).toEqual(['name NotBlank', 'name Size', 'age NotNull']);
    expect(check(Sibling, { name: ' ' })).toEqual(['name NotBlank', 'name Email']);
    expect(check(Base, { name: ' ' })).toEqual(['name NotBlank']);
  });

  test('a subclass keeps the wire name and type that its parent gave', () => {
    class Parent {
      @Field(Integer, { name: 'unit_count' }) count?: number;
    }
    class Capped extends Parent {
      @Max(1) override count = 0;
    }
    expect(check(Capped, { unit_count: 2 })).toEqual(['count Max']);
    expect(check(Capped, { unit_count: 0.5 })).toEqual(['count typeMismatch']);
  });
});

test('a property with no decorator gets one warning, unless it is marked @Ignore', () => {
  const warnings = captureWarnings();
  class User {
    @NotBlank() name = '';
    role = 'user';
    @Ignore() cache = 0;
  }
  body(User);
  const user = compile(User).bindSync({ name: 'A', role: 'admin', cache: 1 }).orThrow();

  expect(user).toEqual({ name: 'A', role: 'user', cache: 0 });
  expect(warnings).toEqual([expect.stringMatching(/User\.role has no decorator.*@Ignore\(\)/)]);
});

test('body() throws at set-up for a list with no element type, and names the fix', () => {
  class Order {
    @NotNull() lines!: Line[];
  }
  expect(() => body(Order)).toThrow(/Order\.lines.*@Field\(\[/);
});

test("a subclass that adds a rule keeps its parent's", async () => {
  class Admin extends User {
    @Size({ max: 5 }) override name: string = '';
  }
  expect(problemsOf(await postJson(Admin, { name: ' ' }))).toEqual(['name NotBlank']);
});
