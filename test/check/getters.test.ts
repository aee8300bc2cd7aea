import {
  AssertTrue,
  type Class,
  compile,
  Field,
  Integer,
  NotNull,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const check = async (type: Class, input: object) => errorsOf(await compile(type).bind(input));

test('a getter is checked and never bound', async () => {
  class Stay {
    @Field(Integer) from = 0;
    @Field(Integer) to = 0;
    @AssertTrue() get inOrder() {
      return this.from <= this.to;
    }
  }

  expect(problemsOf(await postJson(Stay, { from: 2, to: 1, inOrder: true }))).toEqual([
    'inOrder AssertTrue',
  ]);
  await postJson(Stay, { from: 1, to: 2, inOrder: false }).expect(200, { from: 1, to: 2 });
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
