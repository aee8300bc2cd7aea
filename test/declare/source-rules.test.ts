import {
  AssertTrue,
  type BinderOptions,
  type Class,
  compile,
  defineConstraint,
  Field,
  FieldsMatch,
  Ignore,
  Integer,
  NotBlank,
  NotNull,
  omitOf,
  partialOf,
  pickOf,
  serialize,
  Size,
  toJsonSchema,
  validateSync,
} from 'express-databinder';
import { beforeEach, describe, expect, test } from 'vitest';
import { captureWarnings, errorsOf } from '../support/results';

const check = (type: Class, input: object, options?: BinderOptions) =>
  errorsOf(compile(type, options).bindSync(input));

let warnings: string[];
beforeEach(() => void (warnings = captureWarnings()));

class Stay {
  #calls = 0;
  @NotBlank() guest!: string;
  @Field(Integer) @NotNull() from!: number;
  @Field(Integer, { required: true }) to!: number;
  @Field(Boolean) openEnded?: boolean;
  @Field(Integer) longest = 30;
  @AssertTrue() get inOrder() {
    this.#calls++;
    return this.openEnded === true || (this.from <= this.to && this.to - this.from <= this.longest);
  }
  static callsOf(stay: object) {
    return (stay as Stay).#calls;
  }
}
const reversed = { guest: 'Ann', from: 2, to: 1 };

describe("a getter's rule on a subset", () => {
  test('runs when the fields that it needs are there, picked or not', () => {
    expect(check(pickOf(Stay, ['from', 'to']), reversed)).toEqual(['inOrder AssertTrue']);
    expect(check(omitOf(Stay, ['openEnded']), reversed)).toEqual(['inOrder AssertTrue']);
    class Dates extends pickOf(omitOf(Stay, ['guest']), ['from', 'to']) {}
    expect(check(Dates, reversed)).toEqual(['inOrder AssertTrue']);
    expect(warnings).toEqual([]);
  });

  test('sees the default of an optional field that is left out', () => {
    const Dates = pickOf(Stay, ['from', 'to']);
    expect(check(Dates, { from: 1, to: 31 })).toEqual([]);
    expect(check(Dates, { from: 1, to: 32 })).toEqual(['inOrder AssertTrue']);
  });

  test('is skipped if it reads a left-out field that the source requires', () => {
    expect(check(omitOf(Stay, ['from']), reversed)).toEqual([]);
    expect(check(pickOf(Stay, ['from']), reversed)).toEqual([]);
    const input = { ...reversed, longest: 1 };
    expect(check(omitOf(Stay, ['openEnded']), input, { requiredByDefault: true })).toEqual([]);
  });

  test('is skipped if it reads only left-out fields, or if omitOf names it', () => {
    class Contact {
      @Field(String) name?: string;
      @Field(String) email?: string;
      @Field(String) phone?: string;
      @AssertTrue() get isReachable() {
        return this.email !== undefined || this.phone !== undefined;
      }
    }
    expect(check(pickOf(Contact, ['name']), {})).toEqual([]);
    expect(check(pickOf(Contact, ['phone']), {})).toEqual(['isReachable AssertTrue']);
    expect(check(omitOf(Stay, ['inOrder']), reversed)).toEqual([]);
  });

  test('runs once, on the object itself, and leaves it as it was', () => {
    const dates = compile(pickOf(Stay, ['from', 'to']))
      .bindSync({ from: 1, to: 2 })
      .orThrow();
    expect(Stay.callsOf(dates)).toBe(1);
    expect(Object.getOwnPropertyDescriptors(dates)).toEqual(
      Object.getOwnPropertyDescriptors({ from: 1, to: 2 }),
    );
  });

  test('is skipped on a frozen object too', () => {
    class Span {
      @Field(Integer) from?: number;
      @Field(Integer) to?: number;
      @AssertTrue() get inOrder() {
        return this.from! <= this.to!;
      }
    }
    const frozen = (values: object) =>
      Object.freeze(Object.assign(new (partialOf(Span))(), values));
    expect(errorsOf(validateSync(frozen({ from: 2 })))).toEqual([]);
    expect(errorsOf(validateSync(frozen({ from: 2, to: 1 })))).toEqual(['inOrder AssertTrue']);
  });

  test('does not make the getter part of a response', () => {
    class User {
      @Field(String) name = 'Ann';
      @Field(String) @Size({ min: 1 }) get token() {
        return 'secret';
      }
    }
    expect(serialize(pickOf(User, ['name']), new User())).toEqual({ name: 'Ann' });
  });
});

describe('a rule across fields on a partial class', () => {
  const Short = defineConstraint({ name: 'Short', isValid: (stay: Stay) => stay.guest.length < 9 });
  @Short()
  class ShortStay extends Stay {}

  test('is skipped if it reads an unsent field, and set-up warns of that once', () => {
    const Patch = partialOf(ShortStay);
    compile(Patch);
    expect(warnings).toEqual([
      expect.stringMatching(/ShortStay may skip @AssertTrue on inOrder and @Short.*onto/),
    ]);
    expect(check(Patch, { from: 2 }, { codegen: false })).toEqual([]);
    expect(check(Patch, { ...reversed, openEnded: false })).toEqual(['inOrder AssertTrue']);
    expect(warnings).toHaveLength(1);
  });

  test('brings a warning when a subset makes it throw', () => {
    expect(check(pickOf(ShortStay, ['from']), reversed)).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('@Short was skipped')]);
  });

  test('always runs if it is written for the partial class', () => {
    class Patch extends partialOf(omitOf(Stay, ['inOrder'])) {
      @AssertTrue() get changesDates() {
        return this.from !== undefined || this.to !== undefined;
      }
    }
    expect(check(Patch, {})).toEqual(['changesDates AssertTrue']);
    expect(warnings).toEqual([]);
  });

  test('a field that is asked for again stays required in a subset, and in the schema', () => {
    class Rename extends partialOf(Stay) {
      @NotNull() override guest?: string = undefined;
    }
    const Subset = pickOf(Rename, ['guest', 'from']);
    expect(check(Subset, {})).toEqual(['guest NotNull']);
    expect(toJsonSchema(Subset).required).toEqual(['guest']);
  });
});

describe('@FieldsMatch', () => {
  @FieldsMatch('password', 'confirm')
  class Account {
    @NotBlank() password!: string;
    @NotBlank() confirm!: string;
  }

  test('on a partial class needs both fields or neither', () => {
    const Patch = partialOf(Account);
    expect(check(Patch, { password: 'new' })).toEqual(['confirm FieldsMatch']);
    expect(check(Patch, { confirm: 'new' })).toEqual(['confirm FieldsMatch']);
    expect(check(Patch, { password: 'new', confirm: 'new' })).toEqual([]);
    expect(check(Patch, {})).toEqual([]);
    expect(warnings).toEqual([]);
  });

  test.each(['password', 'confirm'] as const)('is skipped without the field %s', (name) => {
    const input = { password: 'a', confirm: 'b' };
    expect(check(omitOf(Account, [name]), input)).toEqual([]);
    expect(check(partialOf(omitOf(Account, [name])), input)).toEqual([]);
  });
});

describe('accessors and other properties of the source', () => {
  class Post {
    @Ignore() private readonly unique = new Set<string>();
    @Ignore() id = 'new';
    #status = 'draft';
    @Field(String) title?: string;
    @Field([String]) @Size({ max: 2 }) get tags() {
      return [...this.unique];
    }
    set tags(tags: string[]) {
      for (const tag of tags) this.unique.add(tag);
    }
    @NotBlank() get status() {
      return this.#status;
    }
    set status(status: string) {
      this.#status = status;
    }
  }
  const derived: Class<Partial<Post>>[] = [partialOf(Post), pickOf(Post, ['tags'])];

  test.each(derived)('a setter still has the state that it fills (%#)', (type) => {
    expect(
      compile(type)
        .bindSync({ tags: ['a', 'a'] })
        .orThrow().tags,
    ).toEqual(['a']);
    expect(check(type, { tags: ['a', 'b', 'c'] })).toEqual(['tags Size']);
  });

  test.each(derived)('an accessor that is unsent or left out has no default (%#)', (type) => {
    expect(compile(type).bindSync({}).orThrow().status).toBeUndefined();
    expect(new Post().status).toBe('draft');
  });

  test('a property that is no field stays out of a copy until it is assigned', () => {
    const patch = compile(partialOf(Post)).bindSync({ title: 'New' }).orThrow();
    expect([{ ...patch }, patch.id]).toEqual([{ title: 'New' }, 'new']);
    patch.id = '7';
    expect({ ...patch }).toEqual({ id: '7', title: 'New' });
  });
});
