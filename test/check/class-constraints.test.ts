import {
  type Class,
  compile,
  defineConstraint,
  Field,
  FieldsMatch,
  LocalDate,
  NotBlank,
  NotNull,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const check = async (type: Class, input: object) => errorsOf(await compile(type).bind(input));

describe('class-level rules', () => {
  test('FieldsMatch can be used twice on one class', async () => {
    @FieldsMatch('password', 'confirmPassword')
    @FieldsMatch('email', 'confirmEmail')
    class SignUp {
      @Field() password?: string;
      @Field() confirmPassword?: string;
      @Field() email?: string;
      @Field() confirmEmail?: string;
    }
    const response = await postJson(SignUp, { password: 'a', confirmPassword: 'b', email: 'c' });

    expect(problemsOf(response)).toEqual([
      'confirmPassword FieldsMatch',
      'confirmEmail FieldsMatch',
    ]);
    expect(response.body.errors[0].message).toBe('must be the same as password');
  });

  test('a rule reports on fields of its choice', async () => {
    const Ordered = defineConstraint({
      name: 'Ordered',
      isValid({ low = 0, high = 0 }: { low?: number; high?: number }, _, context) {
        if (low <= high) return true;
        context.addViolation({ field: 'low', message: 'is too high' });
        context.addViolation({ field: 'high', message: 'is too low' });
        return false;
      },
    });
    @Ordered()
    class Span {
      @Field() low?: number;
      @Field() high?: number;
    }

    expect((await postJson(Span, { low: 2, high: 1 })).body.errors).toMatchObject([
      { field: 'low', code: 'Ordered', message: 'is too high' },
      { field: 'high', code: 'Ordered', message: 'is too low' },
    ]);
  });

  test('fields are required only when another one says so', async () => {
    const when = (period: Period) => period.selected;
    class Period {
      @Field() selected?: boolean;
      @Field(LocalDate) @NotNull({ when }) start?: string;
      @Field(LocalDate) @NotNull({ when }) end?: string;
    }

    await postJson(Period, {}).expect(200);
    expect(problemsOf(await postJson(Period, { selected: true }))).toEqual([
      'start NotNull',
      'end NotNull',
    ]);
  });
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

test('a class-level rule runs although another field is missing', async () => {
  @FieldsMatch('password', 'again')
  class SignUp {
    @NotBlank() name!: string;
    @Field(String) password?: string;
    @Field(String) again?: string;
  }
  expect(problemsOf(await postJson(SignUp, { password: 'a', again: 'b' }))).toEqual([
    'name NotBlank',
    'again FieldsMatch',
  ]);
});
