import { compile, dtoOf, type FieldType, Integer, oneOf, optional } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

const classOf = (count: number, field: () => unknown) =>
  dtoOf(
    'Wide',
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, field()])) as {
      f0: typeof Integer;
    },
  );
const Wide = classOf(100, () => optional(Integer));
const Lists = classOf(20, () => optional([String], { default: [] }));
const times = (count: number, value: unknown) => Array<unknown>(count).fill(value);

describe('nearly empty objects of a wide class', () => {
  it.each<[string, FieldType, unknown]>([
    ['in a list', [Wide], times(53_000, {})],
    ['in many short lists', [[Wide]], times(5300, times(10, {}))],
    ['with defaults that are lists', [Lists], times(35_000, {})],
    ['in a oneOf', [oneOf('k', { a: Lists })], times(59_000, { k: 'a' })],
  ])('are refused in great numbers: %s', (_, type, input) => {
    expect(errorsOf(compile(type).bindSync(input))).toEqual(['bodyTooLarge']);
  });

  it('are a client error on a route', async () => {
    const response = await postJson([Wide], times(349_000, {}));
    expect([response.status, problemsOf(response)]).toEqual([400, ['bodyTooLarge']]);
  });

  it('are taken below the limit, which is for each input', () => {
    const binder = compile([Wide]);
    for (const input of times(2, times(52_000, {})))
      expect(binder.bindSync(input).orThrow()).toHaveLength(52_000);
  });

  it('are taken in any number once each has a few keys', () => {
    const input = times(60_000, { f0: 1, f1: 2 });
    expect(compile([Wide]).bindSync(input).orThrow()).toHaveLength(60_000);
  });
});
