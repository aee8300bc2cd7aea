import {
  anyOf,
  bind,
  bound,
  cookies,
  createBinding,
  dtoOf,
  Integer,
  Json,
  Min,
  nullable,
  optional,
  required,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { problemsOf, serve } from '../../support/http';

const Visit = dtoOf('Visit', {
  cartId: required(Integer, Min(1), { name: 'cart.id' }),
  theme: optional(String, { default: 'light' }),
});

const get = (header?: string, binder = cookies(Visit)) =>
  serve((app) => app.get('/', binder, (req, res) => void res.json(bound(req, Visit))))
    .get('/')
    .set(header === undefined ? {} : { Cookie: header });

describe('cookies', () => {
  it.each([
    ['cart.id=7', 'light'],
    ['cart.id=7; theme=s%C3%B8t%20%3D', 'søt ='],
    ['cart.id="7";theme="a b"', 'a b'],
    ['cart.id=7; theme=100%', '100%'],
    ['cart.id=7; theme=first; theme=second', 'first'],
    ['cart.id=7; theme.v2=x; theme[a]=y; __proto__=z; flag; =x', 'light'],
  ])('binds %s', async (header, theme) => {
    expect((await get(header)).body).toEqual({ cartId: 7, theme });
  });

  it('reads raw UTF-8 in names and values, beside a cookie in Latin-1', async () => {
    const Fields = { größe: String, mixed: String, old: String };
    const client = serve((app) =>
      app.get('/', cookies(Fields), (req, res) => void res.json(bound(req, Fields))),
    );
    const utf8 = Buffer.from('größe="voilà 😀"; mixed=é%20à').toString('latin1');
    expect((await client.get('/').set('Cookie', `${utf8}; old=Zoë; größe=second`)).body).toEqual({
      größe: 'voilà 😀',
      mixed: 'é à',
      old: 'Zoë',
    });
  });

  it('reads what res.cookie() has written', async () => {
    const Saved = {
      view: { columns: Integer },
      seen: [Integer],
      note: String,
      tags: [String],
      words: required([String], { separator: ',' }),
      state: Json,
      since: Date,
      cart: nullable({ id: Integer }),
      one: anyOf(String, [String]),
      many: anyOf(String, [String]),
    };
    const values = {
      view: { columns: 3 },
      seen: [1, 2],
      note: 'j:{}; é',
      tags: ['a', 'b'],
      words: ['a,b', 'c'],
      state: { open: [1] },
      since: new Date(0),
      cart: null,
      one: 'j:1',
      many: ['a'],
    };
    const client = serve((app) => {
      app.post('/', (_req, res) => {
        for (const [name, value] of Object.entries(values)) res.cookie(name, value);
        res.end();
      });
      app.get('/', cookies(Saved), (req, res) => void res.json(bound(req, Saved)));
    });
    const pairs = (await client.post('/')).get('Set-Cookie')!.map((line) => line.split(';')[0]);
    expect((await client.get('/').set('Cookie', pairs.join('; '))).body).toEqual({
      ...values,
      since: '1970-01-01T00:00:00.000Z',
    });
  });

  it('reports errors as those of the cookies', async () => {
    expect((await get('cart.id=0')).body.errors).toMatchObject([
      { in: 'cookies', field: 'cart.id', code: 'Min' },
    ]);
    expect(problemsOf(await get())).toEqual(['cart.id required']);
  });

  it("does not turn a visitor away for another app's cookies", async () => {
    const binder = createBinding({ unknownFields: 'reject' }).cookies(Visit);
    expect((await get('_ga=1; Theme=x; cart.id=7', binder)).body).toEqual({
      cartId: 7,
      theme: 'light',
    });
  });

  it('reports a misspelled name if the route asks for that', async () => {
    const binder = cookies(Visit, { unknownFields: 'reject-misspelled' });
    expect(problemsOf(await get('_ga=1; Theme=x; cart.id=7', binder))).toEqual([
      'Theme unknownField',
    ]);
  });

  it("obeys the route's field lists", async () => {
    const binder = cookies(Visit, { initBinder: (one) => one.setDisallowedFields('theme') });
    expect((await get('cart.id=7; theme=dark', binder)).body.theme).toBe('light');
  });

  it('joins the errors of the other parts', async () => {
    const client = serve((app) => app.get('/', bind({ cookies: Visit, query: { page: Integer } })));
    expect((await client.get('/')).body.errors).toMatchObject([{ in: 'query' }, { in: 'cookies' }]);
  });
});
