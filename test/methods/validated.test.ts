import {
  ConstraintViolationException,
  Default,
  defineConstraint,
  Each,
  Email,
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
import { problemsOf, serve } from '../support/http';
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

  test('keeps its own rules out of its call to super', async () => {
    const warnings = captureWarnings();
    class Scaled extends Base {
      @Validated() @Max(9) override find(@Max(9) id: number) {
        return super.find(id * 100 - 200) / 100;
      }
    }
    expect(new Scaled().find(5)).toBe(3);
    expect(await violationsOf(() => new Scaled().find(2))).toEqual(['400 find.arg0 Min']);
    expect(warnings).toEqual([]);
  });

  test('without @Validated is warned of once, when a checked method runs on its class', () => {
    const warnings = captureWarnings();
    class Cached extends Base {
      override find(id: number) {
        return id;
      }
      @Validated() evict(@Min(1) _id: number) {}
    }
    new Cached().evict(1);
    new Cached().evict(1);
    expect(warnings).toEqual([
      'Cached.find overrides a @Validated method, and is not checked. Add @Validated() to it or to its class.',
    ]);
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

  test('throws for a rule on a rest parameter', () => {
    class Tags {
      add(_glue = [',', ')'].join(`(`), ..._tags: string[]) {}
    }
    // The call that tsc emits: vitest cannot parse a decorator on a rest parameter.
    expect(() => NotBlank()(Tags.prototype, 'add', 1)).toThrow(
      'Tags.add: a rest parameter cannot be checked. Take a list',
    );
    expect(() => {
      class Users {
        @Validated({ parameters: [[Valid()]] }) async save(..._users: User[]) {}
      }
      return Users;
    }).toThrow('Users.save: a rest parameter cannot be checked');
  });

  test("takes neither a spread default nor a wrapper's parameters for a rest parameter", async () => {
    const Traced = (_target: object, _key: string, descriptor: PropertyDescriptor) => {
      const method = descriptor.value;
      descriptor.value = function (...args: unknown[]) {
        return method.apply(this, args);
      };
    };
    class Stock {
      @Validated() take(@Min(1) _units = Math.max(...[1, 2]), ..._notes: string[]) {}
      @Validated({ parameters: [[Min(1)]] }) @Traced give(_units: number) {}
    }
    expect(await violationsOf(() => new Stock().take(0))).toEqual(['400 take.arg0 Min']);
    expect(await violationsOf(() => new Stock().give(0))).toEqual(['400 give.arg0 Min']);
  });

  test("is warned of when a method's validator supports none of its arguments", () => {
    const warnings = captureWarnings();
    const validators = [Validator.forType(User, () => {})];
    class Users {
      @Validated({ validators }) save(_user: object) {}
      @Validated({ validators }) invite(_team: string, _user?: User) {}
    }
    const users = new Users();
    users.invite('a');
    users.invite('a', new User('Ann'));
    users.save({ name: 'Ann' });
    users.save({ name: 'Bob' });
    expect(warnings).toEqual([
      'Validator.forType(User) supports no argument of Users.save, so it did not run. For an object literal, add @Field(Dto).',
    ]);
  });

  test('is warned of before the first call when a declaration has a mistake', async () => {
    const warnings = captureWarnings();
    class Users {
      @Validated({ parameters: [[Field(Number), NotBlank()]] }) find(_id: number) {}
      @Validated() save(@Field(() => Late) _value: object) {}
    }
    await Promise.resolve();
    class Late extends User {}

    expect(warnings).toEqual([
      expect.stringMatching(/^Users\.find: @NotBlank checks string .* Each call will throw this/),
    ]);
    expect(() => new Users().find(1)).toThrow('Users.find: @NotBlank checks string values');
    expect(await violationsOf(() => new Users().save({}))).toEqual(['400 save.arg0.name NotBlank']);
  });

  test('throws where it is declared when a validator is none', () => {
    expect(() => Validated({ validators: [User as never] })).toThrow('This is not a validator.');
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

describe('a @Validated service', () => {
  class User {
    @NotBlank() name?: string;
    @NotBlank() @Email() email?: string;
  }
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
