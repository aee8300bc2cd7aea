import {
  compile,
  type CompileOptions,
  Field,
  type FieldType,
  Integer,
  mapOf,
  Min,
  NotNull,
  nullable,
  omitOf,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const read = (type: FieldType, value: unknown, options?: CompileOptions) =>
  compile(dto({ value: type }), options).bindSync({ value });

describe('null, blanks and defaults', () => {
  class Stock {
    @Field(Integer) plain = 5;
    @Field(Integer) @NotNull() @Min(1) needed = 5;
    @Field(nullable(Integer)) open: number | null = 5;
  }

  it.each([null, '', ' '])(
    'lets %j reach only a nullable field, and still fail NotNull',
    (value) => {
      const result = compile(Stock).bindSync({ plain: value, needed: value, open: value });
      expect(errorsOf(result)).toEqual(['needed NotNull']);
      expect(result.getTarget()).toEqual({ plain: 5, needed: 5, open: null });
    },
  );

  it('leaves a field that failed unset, and skips its constraints', () => {
    const result = compile(Stock).bindSync({ needed: 'x' });
    expect(errorsOf(result)).toEqual(['needed typeMismatch']);
    expect([result.getTarget().needed, result.getFieldValue('needed')]).toEqual([undefined, 'x']);
  });

  it('refuses null as an element or a map value, unless it is nullable', () => {
    expect(errorsOf(read([Integer], [1, null]))).toEqual(['value[1] NotNull']);
    expect(errorsOf(read(mapOf(Stock), { a: null }))).toEqual(['value[a] NotNull']);
    expect(read([nullable(Integer)], [null, '1']).orThrow().value).toEqual([null, 1]);
  });

  it('does not let null satisfy a required field that is not nullable', () => {
    const binder = compile(dto({ id: { type: Integer, required: true } }));
    expect(errorsOf(binder.bindSync({ id: null }))).toEqual(['id required']);
  });

  it('still validates the neighbours of an element that is no object', () => {
    expect(errorsOf(read([Stock], ['x', { needed: 0 }]))).toEqual([
      'value[0] typeMismatch',
      'value[1].needed Min',
    ]);
  });

  it.each([null, undefined, 'text', 1, []])('refuses %j for a class as a whole', (input) => {
    expect(errorsOf(compile(Stock).bindSync(input))).toEqual(['typeMismatch']);
  });

  it('keeps the other rules of a class with fields omitted', () => {
    const result = compile(omitOf(Stock, ['plain'])).bindSync({ plain: 'x', needed: 0 });
    expect(errorsOf(result)).toEqual(['needed Min']);
  });

  it('tells a null from a missing key', async () => {
    const type = dto({ folderId: { type: nullable(Integer), required: true } });
    expect((await postJson(type, { folderId: null })).body).toEqual({ folderId: null });
    expect(problemsOf(await postJson(type, {}))).toEqual(['folderId required']);
  });
});

it('takes an unsent field that is named like a built-in method for missing', () => {
  const Sample = dto({ toLocaleString: { type: String, rules: [NotNull()] } });
  expect(errorsOf(compile(Sample).bindSync({}))).toEqual(['toLocaleString NotNull']);
  expect(errorsOf(compile(Sample).bindSync({ toLocaleString: 'a' }))).toEqual([]);
});
