import { setImmediate as tick } from 'node:timers/promises';
import {
  body,
  compile,
  createBinding,
  Default,
  defineConstraint,
  Email,
  Field,
  type Group,
  group,
  groupSequence,
  GroupSequence,
  Integer,
  NotBlank,
  NotNull,
  Valid,
  validate,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { dto } from '../support/dto';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { captureWarnings, errorsOf } from '../support/results';

const [First, Second] = [group('First', { extends: [] }), group('Second', { extends: [] })];
const Ordered = groupSequence('Ordered', [First, Second]);

/** An async constraint that refuses `'bad'`, and the values that it was asked about. */
function lookup() {
  const asked: string[] = [];
  const Known = defineConstraint({
    name: 'Known',
    async isValid(value: string) {
      asked.push(value);
      await tick();
      return value !== 'bad';
    },
  });
  return { Known, asked };
}

describe('a group that leaves ungrouped constraints out', () => {
  const setUp = (OnCreate: ReturnType<typeof group>) => {
    class User {
      @NotBlank() name?: string;
      @NotBlank({ groups: [OnCreate] }) password?: string;
    }
    const binder = compile(User, { groups: [OnCreate] });
    binder.bindSync({});
    return errorsOf(binder.bindSync({}));
  };

  test('is warned of once', () => {
    const warnings = captureWarnings();
    expect(setUp(group('OnCreate'))).toEqual(['password NotBlank']);
    expect(warnings).toEqual([
      expect.stringContaining("The group OnCreate leaves out User's constraints"),
    ]);
  });

  test('is not warned of when it has an extends list', () => {
    const warnings = captureWarnings();
    expect(setUp(group('OnCreate', { extends: [] }))).toEqual(['password NotBlank']);
    expect(setUp(group('OnCreate', { extends: [Default] }))).toEqual([
      'name NotBlank',
      'password NotBlank',
    ]);
    expect(warnings).toEqual([]);
  });
});

test('groups are chosen per request, also for requests that overlap', async () => {
  const { Known } = lookup();
  class Post {
    @NotBlank() title?: string;
    @Known({ groups: [First] }) author?: string;
  }
  const route = body(Post, {
    groups: ({ request }) => (request?.query.publish ? [Default, First] : []),
  });
  const client = serve((app) => app.post('/', route, echo));
  const responses = await Promise.all(
    ['/?publish=1', '/'].map((url) => client.post(url).send({ author: 'bad' })),
  );

  expect(responses.map(problemsOf)).toEqual([
    ['title NotBlank', 'author Known'],
    ['title NotBlank'],
  ]);
});

describe('a sequence', () => {
  test('waits for the async rules of a step before it starts the next', async () => {
    const { Known, asked } = lookup();
    class Item {
      @Known({ groups: [Second] }) code?: string;
    }
    class Order {
      @Field([Item]) items?: Item[];
      @Known({ groups: [First] }) owner?: string;
    }
    const check = async (owner: string) =>
      errorsOf(
        await compile(Order, { groups: [Ordered] }).bind({ owner, items: [{ code: 'bad' }] }),
      );

    expect(await check('bad')).toEqual(['owner Known']);
    expect(asked.splice(0)).toEqual(['bad']);
    expect(await check('ann')).toEqual(['items[0].code Known']);
    expect(asked).toEqual(['ann', 'bad']);
  });

  test('of a class runs for each instance apart, with async steps too', async () => {
    const { Known } = lookup();
    @GroupSequence([Default, Second])
    class Item {
      @Known() code?: string;
      @NotBlank({ groups: [Second] }) name?: string;
    }
    expect(errorsOf(await compile([Item]).bind([{ code: 'ok' }, { code: 'bad' }, {}]))).toEqual([
      '[0].name NotBlank',
      '[1].code Known',
      '[2].name NotBlank',
    ]);
  });

  test('that a group is converted to runs for each element apart, declared type or not', async () => {
    const { Known } = lookup();
    class Driver {
      @Known({ groups: [First] }) licence?: string;
      @NotBlank({ groups: [Second] }) name?: string;
    }
    const convertGroup = { from: Default, to: Ordered };
    class Car {
      @Field([Driver]) @Valid({ convertGroup }) drivers?: Driver[];
    }
    class Bus {
      @Valid({ convertGroup }) drivers?: Set<unknown>;
    }
    const expected = ['drivers[0].licence Known', 'drivers[1].name NotBlank'];

    const car = await compile(Car).bind({ drivers: [{ licence: 'bad' }, { licence: 'ok' }] });
    expect(errorsOf(car)).toEqual(expected);
    const bus = Object.assign(new Bus(), { drivers: new Set(car.getTarget().drivers) });
    expect(errorsOf(await validate(bus))).toEqual(expected);
  });
});

test.each([
  [() => NotNull({ groups: [Ordered] }), 'cannot take the sequence Ordered'],
  [() => NotNull({ groups: ['create' as never] }), 'made by group() or groupSequence()'],
  [() => group('A', { extends: [Ordered] }), 'cannot take the sequence Ordered'],
  [() => groupSequence('Empty', []), 'needs at least one group'],
  [() => GroupSequence([First]), 'must list Default'],
  [() => Valid({ convertGroup: { from: Ordered, to: First } }), 'cannot take the sequence'],
  [() => createBinding({ groups: First as never }), 'needs a list of groups'],
])('a misused group throws where it is written (%#)', (declare, message) => {
  expect(declare).toThrow(message);
});

test('two routes check one class for different groups, which a validator can see', async () => {
  const [OnCreate, OnUpdate] = [group('OnCreate'), group('OnUpdate')];
  class User {
    @Field(Integer) @NotNull({ groups: [OnUpdate] }) id?: number;
    @NotBlank({ groups: [OnCreate] }) name?: string;
    @NotBlank({ groups: [OnCreate] }) email?: string;
    @NotBlank({ groups: [OnUpdate] }) phone?: string;
  }
  const validators = [
    Validator.forInstanceOf(User, (_, errors, { groups }) => errors.reject(`saw.${groups.join()}`)),
  ];

  expect(problemsOf(await postJson(User, {}, { groups: [OnCreate], validators }))).toEqual([
    'name NotBlank',
    'email NotBlank',
    'saw.OnCreate',
  ]);
  expect(problemsOf(await postJson(User, {}, { groups: [OnUpdate], validators }))).toEqual([
    'id NotNull',
    'phone NotBlank',
    'saw.OnUpdate',
  ]);
});

test('a sequence reaches the database only when the earlier steps pass', async () => {
  const [Required, Format, Database] = [group('Required'), group('Format'), group('Database')];
  const isFree = vi.fn((email: string) => email !== 'ann@example.com');
  const Unused = defineConstraint({
    name: 'Unused',
    isValid: async (email: string) => isFree(email),
  });
  class SignUp {
    @NotBlank({ groups: [Required] }) name!: string;
    @Email({ groups: [Format] }) @Unused({ groups: [Database] }) email!: string;
  }
  const options = { groups: [groupSequence('Ordered', [Required, Format, Database])] };

  expect(problemsOf(await postJson(SignUp, { email: 'x' }, options))).toEqual(['name NotBlank']);
  expect(problemsOf(await postJson(SignUp, { name: 'A', email: 'x' }, options))).toEqual([
    'email Email',
  ]);
  expect(
    problemsOf(await postJson(SignUp, { name: 5, email: 'ann@example.com' }, options)),
  ).toEqual(['name typeMismatch']);
  expect(isFree).not.toHaveBeenCalled();
  expect(
    problemsOf(await postJson(SignUp, { name: 'A', email: 'ann@example.com' }, options)),
  ).toEqual(['email Unused']);
});

test('a rule of a group that was not asked for is left out', async () => {
  const type = dto({ name: { type: String, rules: [NotBlank({ groups: [group('Create')] })] } });
  expect((await postJson(type, { name: '' })).body).toEqual({ name: '' });
});

test('a conversion that leaves Default out brings the warning that a route gives', () => {
  const warnings = captureWarnings();
  class Seat {
    @NotNull() @Field(String) row?: string;
  }
  const bookingFor = (to: Group) => {
    class Booking {
      @Field([Seat]) @Valid({ convertGroup: { from: Default, to } }) seats?: Seat[];
    }
    return Booking;
  };
  compile(bookingFor(group('Meant', { extends: [] })));
  compile(bookingFor(group('Whole', { extends: [Default] })));
  compile(bookingFor(group('Basic')));
  expect(warnings).toEqual([
    expect.stringContaining("The group Basic leaves out Seat's constraints"),
  ]);
});
