import {
  bind,
  body,
  createBinding,
  Integer,
  Min,
  params,
  required,
  ResponseStatusException,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { Product, row, through, type Untyped, update } from './support';

describe('the lookup', () => {
  const ById = { id: required(Integer, Min(1)) };

  test.each([undefined, null])('that gives %s is a 404', async (stored) => {
    expect((await update(Product, stored, {})).response.body).toMatchObject({ status: 404 });
  });

  test('sees bound parameters, and is not made for bad ones', async () => {
    const onto = vi.fn((req: Untyped) => ({ ...row, id: req.params.id }));
    for (const middleware of [
      bind({ params: ById, body: Product }, { onto }),
      bind({ params: ById, body: Product }, { onto, onError: 'continue' }),
      [params(ById, { onError: 'continue' }), body(Product, { onto })],
    ]) {
      expect((await through(middleware, {}, '/8')).value.id).toBe(8);
      expect((await through(middleware, {}, '/0')).problems).toEqual(['id Min']);
    }
    expect(onto).toHaveBeenCalledTimes(3);
  });

  test('is not made for a body that is refused as a whole', async () => {
    const onto = vi.fn(() => row);
    const middleware = body(Product, { onto, limits: { depth: 2 } });
    const statuses = [
      await through(middleware, '{', '/7', 'application/merge-patch+json'),
      await through(middleware, 'a', '/7', 'text'),
      await through(middleware, [1]),
      await through(middleware, { a: [[[1]]] }),
    ].map(({ response }) => response.status);
    expect([statuses, onto.mock.calls]).toEqual([[400, 415, 400, 400], []]);
  });

  test('may throw a status, and is a server error if it gives a list', async () => {
    const refuse = () => Promise.reject(new ResponseStatusException(409));
    expect((await through(body(Product, { onto: refuse }), {})).response.status).toBe(409);
    const { response } = await update(Product, [row], {});
    expect([response.status, response.text.includes('not a list')]).toEqual([500, true]);
  });

  test('is a function, and an option of one route', () => {
    expect(() => body(Product, { onto: undefined } as never)).toThrow('must be a function');
    expect(() => createBinding({ onto: () => row } as never)).toThrow('onto');
  });
});
