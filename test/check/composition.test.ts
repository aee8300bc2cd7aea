import {
  type Class,
  compile,
  composeConstraints,
  defineConstraint,
  Field,
  group,
  NotBlank,
  Pattern,
  Size,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const check = async (type: Class, input: object) => errorsOf(await compile(type).bind(input));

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

test.each([
  [false, ['zip NotBlank', 'zip Pattern']],
  [true, ['zip ZipCode']],
])(
  'a composition with reportAsSingleViolation: %s gives %j',
  async (reportAsSingleViolation, expected) => {
    const ZipCode = composeConstraints({
      name: 'ZipCode',
      constraints: [NotBlank(), Pattern(/\d{5}/)],
      reportAsSingleViolation,
    });
    class Address {
      @ZipCode() zip!: string;
    }

    expect(problemsOf(await postJson(Address, { zip: ' ' }))).toEqual(expected);
    expect(problemsOf(await postJson(Address, {}))).toEqual(expected.slice(0, 1));
    await postJson(Address, { zip: '12345' }).expect(200);
  },
);
