import express, { type RequestHandler } from 'express';
import {
  controllerAdvice,
  Field,
  form,
  getBindingResult,
  Integer,
  Json,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  oneOf,
  query,
  type RouteOptions,
  Valid,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';

const Item = dto({ sku: String, qty: { type: Integer, rules: [Min(1)] } });
const Order = dto({
  name: String,
  admin: Boolean,
  address: dto({ city: String }),
  items: [Item],
  tags: [String],
  ids: [Integer],
  prices: mapOf(Integer),
  method: oneOf('kind', { item: Item, many: dto({ ids: [Integer] }) }),
  size: { type: Integer, name: 'page.size' },
});

const post = (text: string | Buffer, earlier: RequestHandler[] = [], options?: RouteOptions) =>
  serve((app) => app.post('/', ...earlier, form(Order, options), echo))
    .post('/')
    .type('form')
    .serialize((data) => data as string)
    .send(text);
const get = (parser: string | false) => (text: string) =>
  serve((app) =>
    app.set('query parser', parser).get('/', query(Order), (req, res) => void res.json(req.query)),
  ).get(`/?${text}`);
const multipart = (text: string) => {
  const request = serve((app) => app.post('/', multer().none(), form(Order), echo)).post('/');
  for (const [key, value] of new URLSearchParams(text)) void request.field(key, value);
  return request;
};
const flat = express.urlencoded({ extended: false });
const extended = express.urlencoded({ extended: true });

describe.each([
  ['a form', (text: string) => post(text)],
  ['a form after express.urlencoded', (text: string) => post(text, [flat])],
  ['a form after the extended express.urlencoded', (text: string) => post(text, [extended])],
  ['a form after express.json', (text: string) => post(text, [express.json()])],
  ['a form after express.raw', (text: string) => post(text, [express.raw({ type: '*/*' })])],
  ['a form after express.text', (text: string) => post(text, [express.text({ type: '*/*' })])],
  ['a multipart form', multipart],
  ['a query with the simple parser', get('simple')],
  ['a query with the extended parser', get('extended')],
  ['a query with no parser', get(false)],
])('%s', (_, send) => {
  it.each([
    ['name=Zo%C3%AB+%26+co&admin=on&page.size=5', { name: 'Zoë & co', admin: true, size: 5 }],
    ['address.city=Oslo', { address: { city: 'Oslo' } }],
    ['address%5Bcity%5D=Oslo', { address: { city: 'Oslo' } }],
    [
      'items[1][qty]=2&items[0][qty]=1&items[0][sku]=a',
      { items: [{ sku: 'a', qty: 1 }, { qty: 2 }] },
    ],
    ['tags[]=a&tags[]=b&ids=1&ids=2', { tags: ['a', 'b'], ids: [1, 2] }],
    ['tags=a,b&ids[]=1', { tags: ['a,b'], ids: [1] }],
    ['ids=&admin=&name=', { name: '' }],
    ['ids[999999999]=2&ids[5000]=1', { ids: [1, 2] }],
    ['prices[a.b]=1&prices[eur]=2', { prices: { 'a.b': 1, eur: 2 } }],
    ['method.kind=many&method.ids=7', { method: { kind: 'many', ids: [7] } }],
    ['__proto__[admin]=1&__proto__.admin=1&constructor[prototype][admin]=1&name=a', { name: 'a' }],
  ])('reads %s', async (text, expected) => {
    expect((await send(text)).body).toEqual(expected);
    expect('admin' in {}).toBe(false);
  });

  it('refuses a shape that does not fit the type', async () => {
    expect(problemsOf(await send('name=a&name=b&address=x&ids[x]=1'))).toEqual([
      'name typeMismatch',
      'address typeMismatch',
      'ids typeMismatch',
    ]);
  });
});

describe('the keys of a form', () => {
  it.each([[[]], [[flat]]])('reads a dot after an index', async (earlier) => {
    expect((await post('items[0].qty=1&items[0].sku=a', earlier)).body).toEqual({
      items: [{ sku: 'a', qty: 1 }],
    });
  });

  it('refuses a dot after an index, which the extended parser has cut off', async () => {
    expect((await post('items[0].qty=1', [extended])).status).toBe(400);
  });

  it('starts a new element when a key under [] comes again, and guesses no pairs once the order is lost', async () => {
    const text = 'items[][sku]=a&items[][qty]=1&items[][sku]=b&items[][qty]=2';
    expect((await post(text)).body.items).toEqual([
      { sku: 'a', qty: 1 },
      { sku: 'b', qty: 2 },
    ]);
    expect(problemsOf(await post(text, [flat]))).toEqual([
      'items[0].sku typeMismatch',
      'items[0].qty typeMismatch',
    ]);
  });

  it('loses no value of a Json field whose keys mix a list with an object', async () => {
    const client = serve((app) => app.post('/', form(dto({ extra: Json })), echo));
    expect((await client.post('/').send('extra=1&extra[]=2&extra.a=3')).body).toEqual({
      extra: ['1', '2', { a: '3' }],
    });
  });

  it('reports an element by the index that was sent', async () => {
    expect((await post('items[7].qty=0&items[3].qty=1')).body.errors).toMatchObject([
      { field: 'items[7].qty', pointer: '#/items/7/qty', code: 'Min' },
    ]);
  });

  it.each([[[]], [[flat]], [[extended]]])(
    'refuses more keys than the limit, and never cuts them short',
    async (earlier) => {
      expect((await post('ids=1&'.repeat(998) + 'ids=1', earlier)).body.ids).toHaveLength(999);
      const response = await post('ids=1&'.repeat(1001) + 'admin=1', earlier);
      expect([response.status, problemsOf(response)]).toEqual([413, ['bodyTooLarge']]);
    },
  );

  it('reads all the keys of a long query', async () => {
    expect((await get('extended')('ids=1&'.repeat(1500))).body.ids).toHaveLength(1500);
  });

  it('refuses a key that is nested too deeply', async () => {
    const text = `x${'[x]'.repeat(64)}=1`;
    for (const request of [
      post(text),
      post(text, [flat]),
      post(text, [extended]),
      get('simple')(text),
      multipart(text),
    ]) {
      expect(problemsOf(await request)).toEqual(['tooDeep']);
    }
  });
});

describe('the bytes of a form', () => {
  it('decodes a declared charset, and refuses bad UTF-8 at its field', async () => {
    const type = 'application/x-www-form-urlencoded; charset=windows-1252';
    expect((await post('name=Zo%EB+%80').set('Content-Type', type)).body).toEqual({
      name: 'Zoë €',
    });
    for (const request of [post('name=Zo%EB'), get('simple')('name=Zo%EB')]) {
      expect((await request).body.errors).toMatchObject([
        { field: 'name', message: 'must be text encoded as UTF-8' },
      ]);
    }
  });

  it('keeps a lone percent sign, and reads unescaped UTF-8', async () => {
    expect((await post('\uFEFFname=100%&tags=ë')).body).toEqual({ name: '100%', tags: ['ë'] });
  });

  it('takes no bytes for a form of unticked boxes, and converts text although strict', async () => {
    expect((await post('')).body).toEqual({});
    expect((await post('admin=on', [], { strict: true })).body).toEqual({ admin: true });
  });

  it('refuses JSON', async () => {
    const response = await post('{}').type('json');
    expect([response.status, problemsOf(response)]).toEqual([415, ['unsupportedMediaType']]);
  });

  it('does not take a form that a middleware has swallowed for an empty one', async () => {
    const response = await post('name=a', [(req, _res, next) => void req.resume().on('end', next)]);
    expect([response.status, response.body.passedOn]).toEqual([
      500,
      expect.stringContaining('earlier middleware'),
    ]);
  });
});

describe('a sign-up form', () => {
  class Address {
    @NotBlank() city!: string;
  }
  class SignUp {
    @NotBlank() name!: string;
    @Field(Integer) @Min(18) age?: number;
    @Valid() @NotNull() address!: Address;
  }
  const advice = controllerAdvice();
  const client = serve((app) =>
    app.post('/', form(SignUp, { onError: 'continue' }), async (req, res) => {
      const result = getBindingResult(req);
      if (!result.hasErrors()) return void res.json(req.body);
      const messages = await advice.messagesFor(req);
      const rows = ['name', 'age', 'address.city'].map(
        (field) => `${field}=${String(result.getFieldValue(field))}|${messages[field] ?? ''}`,
      );
      res.status(422).send(rows.join('\n'));
    }),
  );

  it('binds a dotted key to a nested object', async () => {
    const response = await client.post('/').send('name=Ann&age=30&address.city=Oslo');
    expect(response.body).toEqual({ name: 'Ann', age: 30, address: { city: 'Oslo' } });
  });

  it('is drawn again with each message and what was typed', async () => {
    const response = await client.post('/').send('name=Ann&age=abc&address.city=');
    expect(response.text.split('\n')).toEqual([
      'name=Ann|',
      'age=abc|must be a whole number',
      'address.city=|must be filled in',
    ]);
  });
});

it('takes an empty control for a missing number, not for 0', async () => {
  const type = dto({ price: { type: Integer, rules: [NotNull()] } });
  const client = serve((app) => app.post('/', form(type), echo));
  expect(problemsOf(await client.post('/').send('price='))).toEqual(['price NotNull']);
});

it("keeps a map's key that holds brackets", async () => {
  const type = { m: mapOf(Integer), inner: { m: mapOf(Integer) } };
  const client = serve((app) => app.post('/', form(type), echo));
  const response = await client.post('/').send('m[c]]=1&m[a[b]]=2&m[d[]=3&inner[m][e]f]=4');
  expect(response.body).toEqual({ m: { 'c]': 1, 'a[b]': 2, 'd[': 3 }, inner: { m: { 'e]f': 4 } } });
});
