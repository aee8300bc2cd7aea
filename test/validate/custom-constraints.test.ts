import {
  AssertTrue,
  body,
  type Class,
  compile,
  composeConstraints,
  defineConstraint,
  Each,
  Field,
  group,
  NotBlank,
  NotNull,
  nullable,
  Pattern,
  Size,
  UUID,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { echo, serve } from '../support/http';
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

describe('an async constraint', () => {
  const exists = vi.fn(async (_id: unknown) => false);
  const Exists = defineConstraint({ name: 'Exists', isValid: async (id) => exists(id) });
  const id = '123e4567-e89b-42d3-a456-426614174000';
  class Dto {
    @Exists() @UUID() owner?: string;
    @Field([String]) @Each(Exists(), UUID()) guests?: string[];
    @NotBlank() name?: string;
  }

  test('runs only on values that passed the others, and reports in source order', async () => {
    expect(await check(Dto, { owner: 'x', guests: [id, 'y'] })).toEqual([
      'owner UUID',
      'guests[0] Exists',
      'guests[1] UUID',
      'name NotBlank',
    ]);
    expect(exists.mock.calls).toEqual([[id]]);
  });

  test('makes a synchronous call throw', () => {
    expect(() => compile(Dto).bindSync({ owner: id })).toThrow('@Exists is asynchronous');
  });

  test('on a class runs beside the errors of its fields', async () => {
    @Exists()
    class Whole {
      @NotBlank() name?: string;
    }
    expect(await check(Whole, {})).toEqual(['name NotBlank', 'Exists']);
  });

  test('is awaited even if it is not declared async', async () => {
    const Later = defineConstraint({ name: 'Later', isValid: () => Promise.resolve(false) });
    class Plain {
      @Later() value?: string;
    }
    expect(await check(Plain, { value: '' })).toEqual(['value Later']);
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

describe('a composition', () => {
  test('passes attributes, groups, when and a message on to its parts', () => {
    const Strict = group('Strict', { extends: [] });
    const Code = composeConstraints({
      name: 'Code',
      defaults: { length: 2 },
      constraints: ({ length }) => [Size({ min: length }), Pattern(/\d*/)],
    });
    class Dto {
      @Field() active?: boolean;
      @Code({ length: 3, groups: [Strict], when: (dto) => dto.active, message: 'no code' })
      code?: string;
    }
    const strict = compile(Dto, { groups: [Strict] });
    const input = { active: true, code: 'ab' };

    expect(strict.bindSync(input).getFieldErrors()).toMatchObject([
      { code: 'Size', defaultMessage: 'no code' },
      { code: 'Pattern', defaultMessage: 'no code' },
    ]);
    expect(errorsOf(strict.bindSync({ code: 'ab' }))).toEqual([]);
    expect(errorsOf(compile(Dto).bindSync(input))).toEqual([]);
  });

  test('as one error runs its async part only after the others', async () => {
    const asked: string[] = [];
    const Free = defineConstraint({
      name: 'Free',
      isValid: async (name: string) => asked.push(name) < 0,
    });
    const Login = composeConstraints({
      name: 'Login',
      constraints: [Free(), Size({ min: 2 })],
      reportAsSingleViolation: true,
    });
    class Dto {
      @Login() first?: string;
      @Login() second?: string;
    }
    expect(await check(Dto, { first: 'a', second: 'ab' })).toEqual(['first Login', 'second Login']);
    expect(asked).toEqual(['ab']);
  });

  test('as one error never hands its parts a list with elements that failed to bind', async () => {
    const Lower = defineConstraint({
      name: 'Lower',
      isValid: (tags: string[]) => tags.every((tag) => tag === tag.toLowerCase()),
    });
    const Tags = composeConstraints({
      name: 'Tags',
      constraints: [Size({ max: 5 }), Lower()],
      reportAsSingleViolation: true,
    });
    class Dto {
      @Field([String]) @Tags() tags?: string[];
    }
    expect(await check(Dto, { tags: [1] })).toEqual(['tags[0] typeMismatch']);
  });
});

describe('a getter that throws', () => {
  class Stay {
    @Field(Date) @NotNull() from!: Date;
    @Field(Date) to!: Date;
    @AssertTrue() get inOrder() {
      return this.from.getTime() <= this.to.getTime();
    }
  }

  test('is skipped on an object with other errors', async () => {
    expect(await check(Stay, {})).toEqual(['from NotNull']);
    expect(await check(Stay, { from: '2030-01-01', to: 'x' })).toEqual(['to typeMismatch']);
  });

  test('is skipped when a validator reports what it lacked', () => {
    const validators = [
      Validator.forType(Stay, (_, errors) => ValidationUtils.rejectIfEmpty(errors, 'to', 'empty')),
    ];
    expect(errorsOf(compile(Stay, { validators }).bindSync({ from: '2030-01-01' }))).toEqual([
      'to empty',
    ]);
  });

  test('is a fault on an object without them', async () => {
    const validators = [Validator.forType(Stay, async () => {})];
    await expect(compile(Stay, { validators }).bind({ from: '2030-01-01' })).rejects.toThrow(
      TypeError,
    );
    await expect(check(Stay, { from: '2030-01-01' })).rejects.toThrow(TypeError);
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

test('a text returned by isValid is not taken for a pass', async () => {
  const Wordy = defineConstraint({ name: 'Wordy', isValid: () => 'is wrong' as never });
  class Dto {
    @Wordy() value?: string;
  }
  await expect(check(Dto, { value: '' })).rejects.toThrow('@Wordy: isValid must return a boolean');
});

test('a class rule that trips over a missing field is skipped only beside other errors', async () => {
  const Distinct = defineConstraint({
    name: 'Distinct',
    isValid: (pair: { a: string; b: string }) => pair.a.trim() !== pair.b.trim(),
  });
  @Distinct()
  class Pair {
    @NotBlank() a!: string;
    @Field() b!: string;
  }
  expect(await check(Pair, {})).toEqual(['a NotBlank']);
  await expect(check(Pair, { a: 'a' })).rejects.toThrow(TypeError);
});
