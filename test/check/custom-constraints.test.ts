import {
  body,
  type Class,
  compile,
  composeConstraints,
  type ConstraintValidator,
  createBinding,
  defineConstraint,
  Field,
  group,
  NotNull,
  nullable,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { dto } from '../support/dto';
import { echo, postJson, problemsOf, serve } from '../support/http';
import { errorsOf } from '../support/results';

const check = async (type: Class, input: object) => errorsOf(await compile(type).bind(input));

describe('isValid', () => {
  test('sees a missing value only if its definition asks to', async () => {
    const Never = defineConstraint({ name: 'Never', isValid: () => false });
    const Always = defineConstraint({ name: 'Always', checksMissing: true, isValid: () => false });
    class Dto {
      @Field(nullable(String)) @Never() @Always() value?: string | null;
    }
    expect(await check(Dto, {})).toEqual(['value Always']);
    expect(await check(Dto, { value: null })).toEqual(['value Always']);
    expect(await check(Dto, { value: 1 })).toEqual(['value typeMismatch']);
  });

  test('gets its attributes, the object, the groups, the clock and the request', async () => {
    const Probe = defineConstraint({
      name: 'Probe',
      positional: ['tag'],
      isValid(value: string, { tag }: { tag: string }, context) {
        const { object, groups, clock, request } = context;
        context.addViolation({
          params: {
            seen: [value, tag, object.constructor.name, groups.join(), clock(), request?.path],
          },
        });
        return true;
      },
    });
    class Dto {
      @Probe('t') value?: string;
    }
    const client = serve((app) => app.post('/here', body(Dto, { clock: () => 7 }), echo));
    const { body: problem } = await client.post('/here').send({ value: 'v' });
    expect(problem.errors[0].params).toEqual({
      tag: 't',
      seen: ['v', 't', 'Dto', 'Default', 7, '/here'],
    });
  });

  test('that throws is a fault of the server', async () => {
    const Broken = defineConstraint({
      name: 'Broken',
      isValid: () => Promise.reject(new Error('down')),
    });
    class Dto {
      @Broken() value?: string;
    }
    await expect(check(Dto, { value: '' })).rejects.toThrow('down');
  });

  test('cannot report on a field that the class does not have', async () => {
    const Typo = defineConstraint({
      name: 'Typo',
      isValid: (_value, _attributes, context) => {
        context.addViolation({ field: 'nmae' });
        return false;
      },
    });
    @Typo()
    class Dto {
      @Field() name?: string;
    }
    await expect(check(Dto, {})).rejects.toThrow('Dto has no field "nmae"');
  });
});

describe('validatedBy', () => {
  class InList {
    constructor(readonly list: string[]) {}
    isValid(value: string) {
      return this.list.includes(value);
    }
  }
  const Listed = defineConstraint({ name: 'Listed', validatedBy: InList });
  class Dto {
    @Listed() first?: string;
    @Listed() second?: string;
  }

  test('is resolved once, at set-up', () => {
    const resolve = vi.fn(() => new InList(['a']));
    const binder = compile(Dto, { resolve });
    expect(resolve.mock.calls).toEqual([[InList]]);
    expect(errorsOf(binder.bindSync({ first: 'a', second: 'b' }))).toEqual(['second Listed']);
  });

  test('throws at set-up when it cannot be had', () => {
    expect(() => compile(Dto)).toThrow(
      'Dto.first: InList takes constructor arguments. Supply it with the option resolve.',
    );
    expect(() => compile(Dto, { resolve: () => undefined })).toThrow(
      'resolve(InList) must return an object with an isValid method',
    );
  });
});

test.each([
  [() => defineConstraint({ name: '', isValid: () => true }), 'needs a name'],
  [() => defineConstraint({ name: 'A' }), 'exactly one of isValid, validatedBy and prepare'],
  [
    () => defineConstraint({ name: 'A', isValid: () => true, checkMissing: true } as never),
    'no option "checkMissing"',
  ],
  [() => NotNull({ when: (async () => false) as never }), 'when must be a synchronous function'],
  [() => composeConstraints({ name: 'A', constraints: [] })(), 'at least one constraint'],
  [
    () => composeConstraints({ name: 'A', constraints: [NotNull({ groups: [group('G')] })] })(),
    'a part has groups of its own',
  ],
])('a mistake in a definition throws (%#)', (define, message) => {
  expect(define).toThrow(message);
});

test('a message returned by isValid is not taken for a pass', async () => {
  const Wordy = defineConstraint({ name: 'Wordy', isValid: () => 'is wrong' as never });
  class Dto {
    @Wordy() value?: string;
  }
  await expect(check(Dto, { value: '' })).rejects.toThrow('@Wordy: isValid must return a boolean');
});

describe('a custom constraint', () => {
  test('has defaults for its attributes', async () => {
    const Hashtag = defineConstraint({
      name: 'Hashtag',
      message: 'must be tags with "{{separator}}" between them',
      defaults: { separator: ' ' },
      isValid: (text: string, { separator }) =>
        text.split(separator).every((tag) => /^#\w+$/.test(tag)),
    });
    class Post {
      @Hashtag() spaced?: string;
      @Hashtag({ separator: ',' }) listed?: string;
    }

    expect((await postJson(Post, { spaced: '#a #b', listed: '#a #b' })).body.errors).toEqual([
      {
        in: 'body',
        field: 'listed',
        pointer: '#/listed',
        code: 'Hashtag',
        params: { separator: ',' },
        message: 'must be tags with "," between them',
      },
    ]);
  });

  test('replaces its own message at run time', async () => {
    const NoSpaces = defineConstraint({
      name: 'NoSpaces',
      message: 'has a space',
      isValid(text: string, _, context) {
        const at = text.indexOf(' ');
        if (at >= 0) context.addViolation({ message: 'has a space at {{at}}', params: { at } });
        return at < 0;
      },
    });
    class User {
      @NoSpaces() login?: string;
    }

    expect((await postJson(User, { login: 'an n' })).body.errors).toMatchObject([
      { field: 'login', code: 'NoSpaces', params: { at: 2 }, message: 'has a space at 2' },
    ]);
  });

  test('gets the service of the app that it runs in', async () => {
    class CategoryValidator implements ConstraintValidator<string> {
      constructor(private readonly categories: string[]) {}
      isValid(value: string) {
        return this.categories.includes(value);
      }
    }
    const Category = defineConstraint({ name: 'Category', validatedBy: CategoryValidator });
    class Product {
      @Category() category?: string;
    }
    const selling = (category: string) => ({ resolve: () => new CategoryValidator([category]) });

    await postJson(Product, { category: 'toys' }, selling('toys')).expect(200);
    expect(problemsOf(await postJson(Product, { category: 'toys' }, selling('books')))).toEqual([
      'category Category',
    ]);
  });

  test('can be async', async () => {
    const KnownPhone = defineConstraint({
      name: 'KnownPhone',
      isValid: async (phone: string) => phone === '555',
    });
    class Call {
      @KnownPhone() phone?: string;
    }

    await postJson(Call, { phone: '555' }).expect(200);
    expect(problemsOf(await postJson(Call, { phone: '1' }))).toEqual(['phone KnownPhone']);
  });
});

test('two apps get their own services for one class', async () => {
  class InStore {
    constructor(readonly store: string[]) {}
    isValid(sku: string) {
      return this.store.includes(sku);
    }
  }
  const Stocked = defineConstraint({ name: 'Stocked', validatedBy: InStore });
  const type = dto({ sku: { type: String, rules: [Stocked()] } });
  const clients = [['a'], ['b']].map((store) =>
    serve((app) =>
      app.post('/', createBinding({ resolve: () => new InStore(store) }).body(type), echo),
    ),
  );
  const responses = await Promise.all(clients.map((client) => client.post('/').send({ sku: 'a' })));
  expect(responses.map(problemsOf)).toEqual([[], ['sku Stocked']]);
});
