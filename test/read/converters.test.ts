import {
  compile,
  type CompileOptions,
  createBinding,
  type DataBinder,
  Field,
  type FieldType,
  Integer,
  LocalDate,
  mapOf,
  nullable,
  oneOf,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';

const read = (type: FieldType, value: unknown, options?: CompileOptions) =>
  compile(dto({ value: type }), options).bindSync({ value });

describe('converters', () => {
  const withConverter = (typeOrPath: FieldType | string, convert: (value: unknown) => unknown) => ({
    initBinder: (binder: DataBinder) => binder.registerConverter(typeOrPath, convert),
  });

  it('serves a type wherever it occurs, and gives way to one for a path', () => {
    const binder = compile(dto({ a: Integer, b: [Integer], c: mapOf(Integer), d: Number }), {
      initBinder(binder) {
        binder.registerConverter('b[*]', () => 2);
        binder.registerConverter(Integer, () => 1);
      },
    });
    expect(binder.bindSync({ a: 'x', b: ['x'], c: { k: 'x' }, d: 9 }).orThrow()).toEqual({
      a: 1,
      b: [2],
      c: { k: 1 },
      d: 9,
    });
  });

  it('serves a oneOf only if it has the same members', () => {
    const [a, b] = [dto({ n: Integer }), dto({ s: String })];
    const options = withConverter(oneOf('k', { a }), () => ({ k: 'a', n: 1 }));
    const codesFor = (type: FieldType) =>
      read(type, 'text', options)
        .getAllErrors()
        .map(({ code }) => code);
    expect(codesFor(oneOf('k', { a }))).toEqual([]);
    expect(codesFor(oneOf('k', { a, b }))).toEqual(['typeMismatch']);
    expect(codesFor(oneOf('k', { a: b }))).toEqual(['typeMismatch']);
  });

  it.each([
    ['throws', () => JSON.parse('{')],
    ['gives nothing', () => undefined],
    ['gives another type', () => 1.5],
  ])('reports a mismatch when it %s', (_, convert) => {
    expect(read(Integer, 'x', withConverter(Integer, convert)).getAllErrors()).toMatchObject([
      { field: 'value', code: 'typeMismatch', defaultMessage: 'has the wrong format' },
    ]);
  });

  it('is not called for null or a blank, and may itself give null', () => {
    const convert = vi.fn(() => null);
    const result = read([nullable(Integer)], [null, ' ', 'none'], withConverter(Integer, convert));
    expect(result.orThrow().value).toEqual([null, null, null]);
    expect(convert.mock.calls).toEqual([['none']]);
  });

  it('makes a class that has no fields bindable', () => {
    expect(() => read(URL, 'x')).toThrow(/Sample\.value: URL declares no fields/);
    const result = read(
      URL,
      'https://example.com/',
      withConverter(URL, (text) => new URL(String(text))),
    );
    expect(result.orThrow().value).toEqual(new URL('https://example.com/'));
  });

  it('throws at set-up for an async function, or a path that fits no field', () => {
    expect(() =>
      read(
        Integer,
        1,
        withConverter(Integer, async () => 1),
      ),
    ).toThrow(/synchronous/);
    expect(() =>
      read(
        Integer,
        1,
        withConverter('valeu', () => 1),
      ),
    ).toThrow(/"valeu" fits no field/);
  });

  it('reads a date format of its own for one controller only', async () => {
    class Trip {
      @Field(LocalDate) day!: string;
    }
    const binding = createBinding();
    const british = binding.controller({
      initBinder(binder) {
        binder.registerConverter(LocalDate, (text) => String(text).split('/').reverse().join('-'));
      },
    });
    const client = serve((app) => {
      app.post('/british', british.body(Trip), echo);
      app.post('/other', binding.controller().body(Trip), echo);
    });
    const post = (path: string, day: string) => client.post(path).send({ day });
    expect((await post('/british', '31/12/2030')).body).toEqual({ day: '2030-12-31' });
    expect(problemsOf(await post('/british', '31/02/2030'))).toEqual(['day typeMismatch']);
    expect(problemsOf(await post('/other', '31/12/2030'))).toEqual(['day typeMismatch']);
  });
});
