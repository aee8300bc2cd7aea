import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { IntersectionType, PartialType, PickType } from '@nestjs/mapped-types';
import {
  cascading,
  compile,
  Field,
  Ignore,
  Integer,
  intersectionOf,
  Min,
  Normalize,
  NotBlank,
  NotNull,
  omitOf,
  oneOf,
  partialOf,
  pickOf,
  Size,
  Validator,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { captureWarnings, errorsOf } from '../../support/results';
import { reference } from './reference';

const adapter = classValidator();
const bind = <T extends object>(type: new () => T, input: unknown) =>
  compile(type, { adapter }).bindSync(input);

describe('moving any set of fields', () => {
  type Dto = new () => object;
  type Decorate = (prototype: object, property: string) => void;
  /** One field: its class-validator decorators, and those that replace them. */
  type Pair = [before: unknown[], after: unknown[]];

  const text = (): Pair => [
    [cv.IsString(), cv.Length(2, 5)],
    [Field(String), NotNull(), Size({ min: 2, max: 5 })],
  ];
  const count = (): Pair => [
    [cv.IsInt(), cv.Min(1)],
    [Field(Integer), NotNull(), Min(1)],
  ];
  const one = (type: Dto): Pair => [
    [cv.IsObject(), cv.ValidateNested(), Type(() => type)],
    [Field(type), NotNull()],
  ];
  const many = (type: Dto): Pair => [
    [cv.IsArray(), cv.ValidateNested({ each: true }), Type(() => type)],
    [Field([type]), NotNull()],
  ];

  function classesFor(states: readonly ('before' | 'both' | 'after')[]) {
    let next = 0;
    const declare = (fields: Record<string, Pair>): Dto => {
      const type = class Sample {};
      for (const [property, [before, after]] of Object.entries(fields)) {
        const chosen = { before, after, both: [...before, ...after] }[states[next++] ?? 'before'];
        for (const decorate of chosen) (decorate as Decorate)(type.prototype, property);
      }
      return type;
    };
    const maker = declare({ name: text(), rank: count() });
    const line = declare({ sku: text(), quantity: count(), maker: one(maker) });
    return declare({ note: text(), lines: many(line), first: one(line), total: count() });
  }

  const often = <T>(usual: fc.Arbitrary<T>, ...others: unknown[]) =>
    fc.oneof({ weight: 9, arbitrary: usual }, fc.constantFrom(undefined, null, ...others));
  const texts = often(fc.constant('abc'), 'a', 'too long', 7);
  const counts = often(fc.constant(2), 0, 1.5, 'x');
  const extra = fc.constantFrom(undefined, 'extra');
  const maker = often(fc.record({ name: texts, rank: counts, extra }), 'x');
  const line = fc.record({ sku: texts, quantity: counts, maker, extra });
  const lines = often(fc.array(line, { maxLength: 2 }));
  const order = fc.record({ note: texts, lines, first: often(line), total: counts, extra });
  const states = fc.array(fc.constantFrom('before', 'both', 'after'), {
    minLength: 9,
    maxLength: 9,
  });
  const pathsOf = (errors: string[]) => [...new Set(errors.map((one) => one.split(' ')[0]))].sort();

  test('loses no check, and binds the same values', async () => {
    const original = classesFor([]);
    const verdicts = new Set<boolean>();
    const property = fc.asyncProperty(
      states,
      fc.array(order, { minLength: 4, maxLength: 4 }),
      async (chosen, inputs) => {
        const binder = compile(classesFor(chosen), { adapter });
        for (const input of JSON.parse(JSON.stringify(inputs))) {
          const expected = await reference(original, input);
          const result = binder.bindSync(input);
          expect(pathsOf(errorsOf(result))).toEqual(pathsOf(expected.errors));
          if (!result.hasErrors()) expect(result.getTarget()).toEqual(expected.value);
          verdicts.add(result.hasErrors());
        }
      },
    );
    await fc.assert(property, { seed: 15, numRuns: 100 });
    expect(verdicts.size).toBe(2);
  });
});

describe('a half-moved class', () => {
  class User {
    @cv.IsEmail() email!: string;
    @cv.IsIn(['member', 'admin']) role = 'member';
    @Field(Integer, { name: 'years' }) @Min(18) age?: number;
    @cv.IsAlpha() @NotBlank() @Size({ max: 3 }) name!: string;
    @Ignore() isVerified = false;
  }
  const valid = { email: 'ada@example.com', years: '20', name: 'Ada' };

  test('gets both sets of rules, also on one field', () => {
    expect(errorsOf(bind(User, { email: 'x', years: 3, name: '1234' })).sort()).toEqual([
      'age Min',
      'email isEmail',
      'name Size',
      'name isAlpha',
    ]);
  });

  test('keeps its moved fields, and takes nothing else from the input', () => {
    const user = bind(User, { ...valid, age: 5, isVerified: true, other: 1 }).orThrow();
    expect({ ...user }).toEqual({
      email: 'ada@example.com',
      role: 'member',
      age: 20,
      name: 'Ada',
      isVerified: false,
    });
  });

  test.each([{ whitelist: false }, { forbidNonWhitelisted: true }])(
    'takes no ignored or renamed property under %o',
    (options) => {
      const binder = compile(User, { adapter: classValidator(options) });
      const user = binder.bindSync({ ...valid, age: 5, isVerified: true }).orThrow();
      expect(user).toMatchObject({ age: 20, isVerified: false });
    },
  );

  test('has one error for a moved field that fails to bind', () => {
    expect(errorsOf(bind(User, { ...valid, name: 5 }))).toEqual(['name typeMismatch']);
  });

  test('shows its moved fields to @ValidateIf and @Transform', () => {
    class Order {
      @Field(Boolean) ships?: boolean;
      @cv.ValidateIf((order) => order.ships) @cv.IsString() city?: string;
      @Expose() @Transform(({ obj }) => `ships: ${obj.ships}`) @cv.Allow() label?: string;
    }
    const result = bind(Order, { ships: 'true' });
    expect(errorsOf(result)).toEqual(['city isString']);
    expect(result.getTarget()?.label).toBe('ships: true');
  });

  test('runs a @Transform that is left on a moved field before converting it', () => {
    class Search {
      @Transform(({ value }) => value.split('|'))
      @Field([Integer], { name: 'id' })
      @Size({ max: 2 })
      ids?: number[];
    }
    expect(bind(Search, { id: '1|2' }).orThrow().ids).toEqual([1, 2]);
    expect(errorsOf(bind(Search, { id: '1|2|3' }))).toEqual(['ids Size']);
    expect(errorsOf(bind(Search, { id: 1 }))).toEqual(['ids typeMismatch']);
  });

  test('keeps input from a moved field that @Exclude or a group of @Expose guards', () => {
    class Account {
      @Exclude() @Field(String) role = 'member';
      @Expose({ groups: ['admin'] }) @Field(Integer) credit = 0;
    }
    const input = { role: 'admin', credit: 9 };
    expect(bind(Account, input).orThrow()).toEqual({ role: 'member', credit: 0 });
    const forAdmins = classValidator({ transformOptions: { groups: ['admin'] } });
    expect(compile(Account, { adapter: forAdmins }).bindSync(input).orThrow().credit).toBe(9);
  });

  test('throws at set-up if a moved field has its name only from @Expose', () => {
    class Person {
      @Expose({ name: 'first_name' }) @NotBlank() firstName!: string;
    }
    expect(() => compile(Person, { adapter })).toThrow(
      "Write { name: 'first_name' } in its @Field",
    );
  });

  test('is checked where @Type or @Transform chooses it for each input', () => {
    class Team {
      @cv.ValidateNested() @Type((help) => (help?.object.lead ? User : Object)) lead?: User;
      @cv.ValidateNested()
      @Transform(({ value }) => plainToInstance(User, JSON.parse(value) as object[]))
      members?: User[];
    }
    const young = { ...valid, years: '3', isVerified: true };
    const result = bind(Team, { lead: young, members: JSON.stringify([valid, young]) });
    expect(errorsOf(result)).toEqual(['lead.age Min', 'members[1].age Min']);
    expect(result.getTarget()).toMatchObject({
      lead: { age: 3, isVerified: false },
      members: [{ age: 20 }, { age: 3, isVerified: false }],
    });
  });

  test('is a member of a oneOf, and keeps its tag', () => {
    class Guest {
      @cv.IsString() name!: string;
    }
    const binder = compile(oneOf('kind', { user: User, guest: Guest }), { adapter });
    expect({ ...binder.bindSync({ kind: 'guest', name: 'Bo' }).orThrow() }).toEqual({
      kind: 'guest',
      name: 'Bo',
    });
    expect(errorsOf(binder.bindSync({ kind: 'guest' }))).toEqual(['name isString']);
  });

  test('has a mistake reported at set-up, also beneath a field of theirs', () => {
    class Wrong {
      @Field(() => undefined as never) broken?: object;
    }
    class Holder {
      @cv.ValidateNested() @Type(() => Wrong) wrong?: Wrong;
    }
    expect(() => compile(Holder, { adapter })).toThrow('Wrong.broken');
  });

  test('works with partialOf', () => {
    expect({ ...bind(partialOf(User), {}).orThrow() }).not.toHaveProperty('role');
    expect(errorsOf(bind(partialOf(User), { email: 'x', years: 1, role: null }))).toEqual([
      'age Min',
      'email isEmail',
      'role isIn',
    ]);
  });

  test('works with pickOf and omitOf', () => {
    const input = { ...valid, role: 'admin' };
    expect({ ...bind(pickOf(User, ['email', 'age']), input).orThrow() }).toEqual({
      email: 'ada@example.com',
      age: 20,
    });
    expect({ ...bind(omitOf(User, ['role']), input).orThrow() }).not.toHaveProperty('role');
    expect(errorsOf(bind(pickOf(User, ['email']), {}))).toEqual(['email isEmail']);
  });

  test('works with intersectionOf', () => {
    class Paging {
      @Type(() => Number) @cv.Min(1) page!: number;
      @cv.MaxLength(15) email!: string;
    }
    class Both extends intersectionOf(User, Paging) {}
    expect(bind(Both, { ...valid, page: '2' }).orThrow()).toMatchObject({ page: 2, age: 20 });
    expect(errorsOf(bind(Both, { ...valid, email: 'no address, and too long' })).sort()).toEqual([
      'email isEmail',
      'email maxLength',
      'page min',
    ]);
    expect(errorsOf(bind(intersectionOf(partialOf(User), partialOf(Paging)), {}))).toEqual([]);
  });

  test("gets a warning under NestJS's mapped types, which lose its moved fields", () => {
    const warnings = captureWarnings();
    class UserPatch extends PartialType(User) {}
    compile(UserPatch, { adapter });
    expect(warnings).toContainEqual(
      expect.stringMatching(/^UserPatch is a mapped type of User.* age, name\. Use partialOf/),
    );
  });

  test('so does a mapped type whose source is wholly moved', () => {
    const warnings = captureWarnings();
    class Paging {
      @Field(Integer) @Min(1) page?: number;
    }
    class Filter {
      @cv.IsString() text!: string;
    }
    class Search extends IntersectionType(Filter, Paging) {}
    class Page extends PickType(Paging, ['page']) {
      @NotBlank() sort!: string;
    }
    class Unmoved extends IntersectionType(PartialType(Filter), PickType(Filter, ['text'])) {}
    compile(Search, { adapter });
    compile(Page);
    compile(Unmoved, { adapter });
    expect(warnings).toEqual([
      expect.stringMatching(/^Search is a mapped type of Paging, and so lacks/),
      expect.stringMatching(/^Page has no fields from its NestJS mapped type/),
    ]);
  });
});

describe('a nested class of theirs', () => {
  class Contact {
    @cv.IsEmail() email!: string;
  }
  const bad = { email: 'ada' };

  test('is checked behind a setter without a getter', () => {
    class Account {
      @Field(Contact) set contact(_value: Contact) {}
    }
    expect(errorsOf(bind(Account, { contact: bad }))).toEqual(['contact.email isEmail']);
  });

  test('is checked after a @Normalize has made an object literal of it', () => {
    const trim = ({ email }: Contact) => ({ email: email.trim() });
    class Account {
      @Field(Contact) @Normalize(trim) contact?: Contact;
      @Field([Contact]) @Normalize((all: Contact[]) => all.map(trim)) others?: Contact[];
    }
    const result = bind(Account, { contact: bad, others: [{ email: ' a@b.co ' }, bad] });
    expect(errorsOf(result)).toEqual(['contact.email isEmail', 'others[1].email isEmail']);
  });

  test('is reached by a cascading validator in every shape that class-validator takes', () => {
    class Account {
      @cv.ValidateNested() @Type(() => Contact) one?: Contact;
      @cv.ValidateNested({ each: true }) @Type(() => Contact) many?: Contact[];
    }
    const taken = Validator.forInstanceOf(Contact, ({ email }, errors) => {
      if (email === 'a@b.co') errors.rejectValue('email', 'taken');
    });
    const accounts = compile(Account, { adapter, validators: [cascading(taken)] });
    const sent = { email: 'a@b.co' };
    expect(errorsOf(accounts.bindSync({ one: [sent], many: sent }))).toEqual([
      'one[0].email taken',
      'many.email taken',
    ]);
    expect(errorsOf(accounts.bindSync({ many: [[sent]] }))).toEqual(['many[0][0].email taken']);
  });
});
