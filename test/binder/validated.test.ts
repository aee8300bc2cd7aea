import {
  ConstraintViolationException,
  Default,
  defineConstraint,
  Each,
  Field,
  group,
  Max,
  Min,
  NotBlank,
  NotNull,
  Valid,
  Validated,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { captureWarnings } from '../support/results';

class User {
  @NotBlank() name?: string;
  constructor(name?: string) {
    this.name = name;
  }
}

/** The violations that a call throws or rejects with, and their status. */
async function violationsOf(call: () => unknown) {
  try {
    await call();
    return [];
  } catch (error) {
    if (!(error instanceof ConstraintViolationException)) throw error;
    return error
      .getConstraintViolations()
      .map(({ propertyPath, code }) => `${error.status} ${propertyPath} ${code}`);
  }
}

test('a method keeps its this, name and result, and is not entered with bad arguments', async () => {
  class Counter {
    count = 0;
    @Validated() add(@Min(1) step: number, @Each(NotBlank()) _tags: string[] = []) {
      return (this.count += step);
    }
  }
  const counter = new Counter();

  expect(await violationsOf(() => counter.add(0, ['a', '']))).toEqual([
    '400 add.arg0 Min',
    '400 add.arg1[1] NotBlank',
  ]);
  expect([counter.add(2), counter.add.name]).toEqual([2, 'add']);
});

test('an async method rejects, waits for async rules, and has its awaited result checked', async () => {
  const Free = defineConstraint({
    name: 'Free',
    isValid: async (name: string) => name !== 'taken',
  });
  @Validated()
  class Users {
    @Valid() async create(@Free() name: string) {
      return new User(name);
    }
    rename(@Free() name: string) {
      return name;
    }
  }
  const users = new Users();

  await expect(users.create('taken')).rejects.toThrow('create.arg0 Free');
  expect(await violationsOf(() => users.create(''))).toEqual([
    '500 create.<return value>.name NotBlank',
  ]);
  expect(await users.create('Ann')).toEqual(new User('Ann'));
  expect(() => users.rename('Ann')).toThrow('make the @Validated method async');
});

test('rules count whether they stand above or below @Validated', async () => {
  class Numbers {
    @Min(1) @Validated() @Max(2) echo(value: number) {
      return value;
    }
  }
  expect(await violationsOf(() => new Numbers().echo(0))).toEqual(['500 echo.<return value> Min']);
  expect(await violationsOf(() => new Numbers().echo(3))).toEqual(['500 echo.<return value> Max']);
});

test('an object literal is checked as the class of its parameter', async () => {
  @Validated()
  class Users {
    one(@Valid() _user: User) {}
    many(@Field([User]) _users: User[]) {}
  }
  expect(await violationsOf(() => new Users().one({}))).toEqual(['400 one.arg0.name NotBlank']);
  expect(await violationsOf(() => new Users().many([{}]))).toEqual([
    '400 many.arg0[0].name NotBlank',
  ]);
});

test("a method's options add validators to its class's and replace its groups", async () => {
  const Strict = group('Strict', { extends: [] });
  const rejecting = (code: string) => Validator.forType(User, (_, errors) => errors.reject(code));
  @Validated({ validators: [rejecting('class')], groups: [Default] })
  class Users {
    @Validated({ validators: [rejecting('method')], groups: [Strict] })
    save(@Valid() _users: User[], @NotNull({ groups: [Strict] }) _reason?: string) {}
  }
  expect(await violationsOf(() => new Users().save([new User()]))).toEqual([
    '400 save.arg1 NotNull',
    '400 save.arg0[0] class',
    '400 save.arg0[0] method',
  ]);
});

describe('an overriding method', () => {
  @Validated()
  class Base {
    find(@Min(1) id: number) {
      return id;
    }
  }

  test("of a @Validated class has its parent's rules and its own", async () => {
    @Validated()
    class Capped extends Base {
      override find(@Max(9) id: number) {
        return id;
      }
    }
    expect(await violationsOf(() => new Capped().find(0))).toEqual(['400 find.arg0 Min']);
    expect(await violationsOf(() => new Capped().find(10))).toEqual(['400 find.arg0 Max']);
    expect(new Base().find(10)).toBe(10);
  });
});

describe('a check that would not happen', () => {
  test('is warned of when @Validated is missing', async () => {
    const warnings = captureWarnings();
    class Users {
      find(@Min(1) id: number) {
        return id;
      }
    }
    await Promise.resolve();
    expect(warnings).toEqual([
      `The method ${Users.name}.find has constraints that nothing checks. Add @Validated().`,
    ]);
  });

  test('throws when @Validated has no rules to go by', () => {
    class Users {
      @Validated() save(_user: User) {}
    }
    expect(() => new Users().save(new User())).toThrow(
      '@Validated on Users.save has nothing to check. Put @Valid()',
    );
    expect(() => Validated()(class Empty {})).toThrow('@Validated on Empty has nothing to check');
  });
});
