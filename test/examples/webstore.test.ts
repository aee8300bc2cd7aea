import { once } from 'node:events';
import type { Server } from 'node:http';
import type { PGlite } from '@electric-sql/pglite';
import { Validator } from '@seriousme/openapi-schema-validator';
import request from 'supertest';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { createApp } from '../../examples/webstore/app';
import { CustomerRepository } from '../../examples/webstore/customers/customer-repository';
import { openDatabase } from '../../examples/webstore/database/database';
import { OrderRepository } from '../../examples/webstore/orders/order-repository';
import { ProductRepository } from '../../examples/webstore/products/product-repository';
import { problemsOf } from '../support/http';

let db: PGlite;
let server: Server;

beforeAll(async () => {
  db = await openDatabase();
  server = createApp(db).listen(0, '127.0.0.1');
  await once(server, 'listening');
});
afterEach(() => vi.restoreAllMocks());
afterAll(async () => {
  server.close();
  await db.close();
});

const get = (path: string) => request(server).get(`/api${path}`);
const post = (path: string, body?: object) => request(server).post(`/api${path}`).send(body);
const patch = (path: string, body: object) => request(server).patch(`/api${path}`).send(body);
const signUp = (form: object | string) => request(server).post('/sign-up').type('form').send(form);

async function newProduct(fields: object = {}): Promise<number> {
  return (await post('/products', { name: 'Lamp', unitPrice: 10, ...fields }).expect(201)).body.id;
}

/** Holds two requests at a repository's method until both have passed validation. */
async function race<K extends string>(
  repository: Record<K, (...args: never[]) => Promise<unknown>>,
  method: K,
  requests: [request.Test, request.Test],
) {
  const save = repository[method];
  const waiting: (() => void)[] = [];
  repository[method] = async function (this: unknown, ...args) {
    await new Promise<void>((go) => waiting.push(go) === 2 && waiting.forEach((one) => one()));
    return save.apply(this, args);
  };
  const responses = await Promise.all(requests).finally(() => (repository[method] = save));
  expect(waiting).toHaveLength(2);
  const [winner, loser] = responses.sort((a, b) => a.status - b.status);
  return { winner, loser };
}

describe('products', () => {
  it('saves declared fields, converted, trimmed and with their defaults', async () => {
    const sent = { id: 1, name: " Desk'); drop table products; -- ", unitPrice: '12.50' };
    const { body, headers } = await post('/products', sent).expect(201);
    expect(body).toEqual({
      id: expect.toSatisfy((id) => id > 4),
      name: sent.name.trim(),
      description: '',
      category: 'other',
      unitPrice: 12.5,
      unitsInStock: 0,
    });
    expect((await request(server).get(headers.location!)).body).toEqual(body);
  });

  it('reports constraints and the stock rule together, in the language asked for', async () => {
    const response = await post('/products', { name: '', unitPrice: 1000, unitsInStock: 100 })
      .set('Accept-Language', 'de-AT')
      .expect(400);
    expect(problemsOf(response)).toEqual(['name NotBlank', 'unitsInStock stock.tooHigh']);
    expect(response.body.errors[1].message).toBe('darf bei diesem Preis höchstens 99 sein');
  });

  it('changes only the fields of a PATCH', async () => {
    const id = await newProduct({ description: 'Brass', category: 'office', unitsInStock: 7 });
    const before = (await get(`/products/${id}`)).body;
    expect((await patch(`/products/${id}`, { unitPrice: 0 })).body).toEqual({
      ...before,
      unitPrice: 0,
    });
    expect(problemsOf(await patch(`/products/${id}`, { name: null }))).toEqual(['name NotNull']);
  });

  it('holds the stock rule for the row that a PATCH would leave', async () => {
    const costly = `/products/${await newProduct({ unitPrice: 2000 })}`;
    const plenty = `/products/${await newProduct({ unitsInStock: 500 })}`;
    expect(problemsOf(await patch(costly, { name: '', unitsInStock: 100 }))).toEqual([
      'name NotBlank',
      'unitsInStock stock.tooHigh',
    ]);
    expect(problemsOf(await patch(plenty, { name: '', unitPrice: 1000 }))).toEqual([
      'name NotBlank',
      'unitPrice price.tooHigh',
    ]);
    await patch(plenty, { unitPrice: 1000, unitsInStock: 99 }).expect(200);
  });

  it('refuses the second of two racing PATCHes that break the stock rule together', async () => {
    const path = `/products/${await newProduct()}`;
    const changes = [{ unitPrice: 1000 }, { unitsInStock: 100 }] as const;
    const { winner, loser } = await race(ProductRepository.prototype, 'update', [
      patch(path, changes[0]),
      patch(path, changes[1]),
    ]);
    expect([winner.status, loser.status]).toEqual([200, 400]);
    const again = await patch(path, changes[winner.body.unitPrice === 1000 ? 1 : 0]);
    expect(loser.body).toEqual(again.body);
  });

  it('searches, sorts and pages', async () => {
    for (const unitPrice of [3, 1, 2]) {
      await newProduct({ name: `100% Cup ${unitPrice}`, category: 'kitchen', unitPrice });
    }
    expect((await get('/products?q=%25+cup&sort=price&size=2&page=2')).body).toMatchObject({
      items: [{ name: '100% Cup 3' }],
      page: 2,
      size: 2,
      total: 3,
    });
    expect((await get('/products?q=cup&category=office')).body.total).toBe(0);
    expect((await get('/products?q=cup&page=1000000')).body).toMatchObject({ items: [], total: 3 });
    expect(problemsOf(await get('/products?page=0&size=x&sort=id;--')).sort()).toEqual([
      'page Range',
      'size typeMismatch',
      'sort typeMismatch',
    ]);
  });
});

describe('product images', () => {
  const png = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
  const upload = (content: Buffer, field = 'image') =>
    post('/products/1/image').attach(field, content, 'photo.png');

  it('serves an upload as what its bytes are, whatever the client called it', async () => {
    const { body } = await post('/products/2/image')
      .attach('image', png, { filename: '../page.html', contentType: 'text/html' })
      .expect(201);
    const image = await request(server).get(body.url).expect(200);
    expect(image.body).toEqual(png);
    expect(image.headers).toMatchObject({
      'content-type': 'image/png',
      'x-content-type-options': 'nosniff',
    });
  });

  it('refuses what is no image, too large or missing, and keeps none of it', async () => {
    const sized = (mebibytes: number) => Buffer.concat([png, Buffer.alloc(mebibytes * 2 ** 20)]);
    expect(problemsOf(await upload(Buffer.from('<svg onload=""/>')))).toEqual([
      'image ImageContent',
    ]);
    expect(problemsOf(await upload(sized(1)))).toEqual(['image FileSize']);
    expect(problemsOf(await upload(sized(5)).expect(413))).toEqual(['image bodyTooLarge']);
    expect(problemsOf(await upload(png, 'photo'))).toEqual(['photo unknownField']);
    expect(problemsOf(await post('/products/1/image').field('a', 'b'))).toEqual(['image NotNull']);
    expect(problemsOf(await post('/products/1/image', {}))).toEqual(['unsupportedMediaType']);
    await get('/products/1/image').expect(404);
  });

  it.each([1.5, 6])('names the limit of 1 MB for an image of %d MB', async (mebibytes) => {
    const { body } = await upload(Buffer.concat([png, Buffer.alloc(mebibytes * 2 ** 20)]));
    expect(body.errors[0].message).toMatch(/^must not be larger than 1\sMB$/);
  });

  it('refuses nested field names', async () => {
    expect(problemsOf(await upload(png).field('a[7]', 'x'))).toEqual(['tooDeep']);
  });
});

describe('customers', () => {
  it("refuses another customer's address in any letter case, but not one's own", async () => {
    const email = 'ADA@example.com';
    expect(problemsOf(await post('/customers', { email }))).toEqual([
      'name NotBlank',
      'email email.taken',
    ]);
    expect(problemsOf(await patch('/customers/2', { email }))).toEqual(['email email.taken']);
    expect((await patch('/customers/1', { email })).body).toEqual({
      id: 1,
      name: 'Ada Moreno',
      email,
      birthDate: '1988-04-12',
    });
  });

  it('gives the loser of a race for an address the same 400 as a latecomer', async () => {
    const create = () => post('/customers', { name: 'Twin', email: 'twin@example.com' });
    const { winner, loser } = await race(CustomerRepository.prototype, 'create', [
      create(),
      create(),
    ]);
    expect([winner.status, loser.status]).toEqual([201, 400]);
    expect(problemsOf(loser)).toEqual(['email email.taken']);
    expect(loser.body).toEqual((await create()).body);
  });

  it('draws the sign-up form again for the loser of a race', async () => {
    const send = () => signUp({ name: 'Twin', email: 'form@example.com', acceptsTerms: 'on' });
    const { winner, loser } = await race(CustomerRepository.prototype, 'create', [send(), send()]);
    expect([winner.status, loser.status]).toEqual([303, 400]);
    expect(loser.text).toContain('<li>is already registered</li>');
    expect(loser.text).toBe((await send()).text);
  });

  it('welcomes both halves of a double click, and nobody else with that address', async () => {
    const newFormId = async () =>
      /name="formId" value="(.+?)"/.exec((await request(server).get('/sign-up')).text)?.[1];
    const form = {
      name: 'Bo',
      email: 'bo@example.com',
      acceptsTerms: 'on',
      formId: await newFormId(),
    };
    const { winner, loser } = await race(CustomerRepository.prototype, 'create', [
      signUp(form),
      signUp(form),
    ]);
    expect([winner.status, loser.status, (await signUp(form)).status]).toEqual([303, 303, 303]);
    await signUp({ ...form, formId: await newFormId() }).expect(400);
    const { text } = await signUp({ ...form, email: 'ada@example.com' }).expect(400);
    expect(text).toContain(form.formId);
  });

  it('needs a full domain, and takes an address once however its accents are spelled', async () => {
    const create = (email: string) => post('/customers', { name: 'Zoë', email });
    expect(problemsOf(await create('zoe@gmail'))).toEqual(['email Email']);
    expect((await create('zoe\u0308@example.com')).body.email).toBe('zo\u00eb@example.com');
    for (const email of ['zo\u00eb@example.com', 'ZOE\u0308@example.com']) {
      expect(problemsOf(await create(email))).toEqual(['email email.taken']);
      expect(problemsOf(await patch('/customers/2', { email }))).toEqual(['email email.taken']);
    }
  });

  it.each(['en', 'de', 'he', 'it'])(
    'gives a past birth date as its example in %s',
    async (language) => {
      expect((await signUp({ birthDate: 'x', language })).text).toContain('1990-12-31');
    },
  );

  it('escapes what was typed into the sign-up form', async () => {
    const { text } = await signUp({ name: '"><b>&', language: '"><b>' }).expect(400);
    expect(text).toContain('value="&#34;&#62;&#60;b&#62;&#38;"');
    expect(text).not.toContain('<b>');
  });
});

describe('orders', () => {
  const stockOf = async (id: number) => (await get(`/products/${id}`)).body.unitsInStock;

  it("charges the store's price and takes the units out of stock", async () => {
    const productId = await newProduct({ unitPrice: 0.1, unitsInStock: 5 });
    const lines = [{ productId, quantity: 3, unitPrice: 0 }];
    const { body } = await post('/orders', { customerId: 2, lines }).expect(201);
    expect(body).toMatchObject({
      customerId: 2,
      lines: [{ productId, unitPrice: 0.1 }],
      total: 0.3,
    });
    expect(await stockOf(productId)).toBe(2);
    expect((await get('/orders?size=100')).body.items).toContainEqual(body);
  });

  it('reports an unknown customer, unknown products and a lack of stock together', async () => {
    const productId = await newProduct({ unitsInStock: 5 });
    const line = { productId, quantity: 3 };
    const lines = [line, line, { productId: 999, quantity: 0 }, 'x'];
    expect(problemsOf(await post('/orders', { customerId: 111, lines })).sort()).toEqual([
      'customerId customer.unknown',
      'lines[1].quantity stock.tooLow',
      'lines[2].productId product.unknown',
      'lines[2].quantity Min',
      'lines[3] typeMismatch',
    ]);
  });

  it('sells the last unit once, and undoes the order that lost', async () => {
    const [plenty, last] = [
      await newProduct({ unitsInStock: 9 }),
      await newProduct({ unitsInStock: 1 }),
    ];
    const lines = [plenty, last].map((productId) => ({ productId, quantity: 1 }));
    const order = () => post('/orders', { customerId: 1, lines });
    const { winner, loser } = await race(OrderRepository.prototype, 'create', [order(), order()]);
    expect([winner.status, loser.status]).toEqual([201, 400]);
    expect(problemsOf(loser)).toEqual(['stock.soldOut']);
    expect([await stockOf(plenty), await stockOf(last)]).toEqual([8, 0]);
  });

  it('lets a PATCH change the delivery and nothing else', async () => {
    const { body } = await patch('/orders/1', { deliverOn: '9999-12-31' }).expect(200);
    expect(body).toMatchObject({ deliverOn: '9999-12-31', note: 'Ring twice', total: 71.5 });
    expect(problemsOf(await patch('/orders/1', { lines: [], deliverOn: '2001-01-01' }))).toEqual([
      'deliverOn Future',
      'lines unknownField',
    ]);
  });
});

describe('input that the database cannot take', () => {
  const product = { name: 'Lamp', unitPrice: 1 };
  const customer = { name: 'Eve', email: 'eve@example.com' };
  const order = { customerId: 1, lines: [{ productId: 1, quantity: 1 }] };

  it.each([
    ['/products', { ...product, name: 'a\0b' }, 'name StorableText'],
    ['/products', { ...product, description: 'a\ud800' }, 'description StorableText'],
    ['/products', { ...product, unitPrice: 1e6 }, 'unitPrice Digits'],
    ['/products', { ...product, unitPrice: 999.999 }, 'unitPrice Digits'],
    ['/products', { ...product, unitsInStock: 2 ** 31 }, 'unitsInStock Max'],
    ['/customers', { ...customer, birthDate: '0000-01-01' }, 'birthDate StorableDate'],
    ['/orders', { ...order, customerId: 2 ** 53 - 1 }, 'customerId customer.unknown'],
    ['/orders', { ...order, note: '\udc00' }, 'note StorableText'],
  ])('POST %s %j is refused with %s', async (path, body, problem) => {
    expect(problemsOf(await post(path, body).expect(400))).toEqual([problem]);
  });

  it('keeps a whole surrogate pair', async () => {
    expect((await post('/products', { ...product, name: '🫖' })).body.name).toBe('🫖');
  });

  it('answers bad and unknown ids with a problem', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    for (const path of ['/products', '/customers', '/orders']) {
      await get(`${path}/9007199254740991`)
        .expect(404)
        .expect('Content-Type', /problem\+json/);
      await patch(`${path}/-1`, {}).expect(404);
      expect(problemsOf(await get(`${path}/1e30`))).toEqual(['id typeMismatch']);
      expect(problemsOf(await get(`${path}/%20`))).toEqual(['id NotNull']);
      expect(problemsOf(await get(`${path}/%E0`).expect(400))).toEqual(['badRequest']);
    }
    await post('/products/999/image').expect(404);
  });

  it('never answers an odd value in any field with a 500', async () => {
    const odd = [null, '', 'a\0@b.c', '\ud800', -0, 1e308, 5e-324, -(2 ** 53 - 1), [[]], { a: 1 }];
    const routes = [
      ['/products', product, ['name', 'description', 'category', 'unitPrice', 'unitsInStock']],
      ['/customers', customer, ['name', 'email', 'birthDate']],
      ['/orders', order, ['customerId', 'lines', 'deliverOn', 'note']],
    ] as const;
    for (const [path, valid, fields] of routes) {
      for (const change of fields.flatMap((field) => odd.map((value) => ({ [field]: value })))) {
        const sent = `${path} ${JSON.stringify(change)}`;
        expect((await post(path, { ...valid, ...change })).status, sent).toBeOneOf([201, 400]);
        expect((await patch(`${path}/1`, change)).status, sent).toBeOneOf([200, 400]);
      }
    }
    expect(problemsOf(await get('/products?q=%00'))).toEqual(['q StorableText']);
    await signUp('name=%00&email[a]=1&birthDate=1&birthDate=2&language[]=%ff').expect(400);
  });

  it('answers a failing database with a bare 500, and logs the cause', async () => {
    const failure = new Error('disk full');
    vi.spyOn(db, 'query').mockRejectedValue(failure);
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const problem = { type: 'about:blank', title: 'Internal Server Error', status: 500 };
    await post('/customers', customer).expect(500, problem);
    expect(log).toHaveBeenCalledWith(failure);
  });
});

it.each(['/products/1', '/customers/1', '/orders/1'])(
  'refuses a PATCH of %s with unknown fields',
  async (path) => {
    expect(problemsOf(await patch(path, { colour: 'red' }))).toEqual(['colour unknownField']);
  },
);

it('describes the JSON routes in a valid OpenAPI document', async () => {
  const { body } = await get('/openapi.json').expect(200);
  expect(await new Validator().validate(structuredClone(body))).toEqual({ valid: true });
  const routes = Object.entries<object>(body.paths).map(
    ([path, item]) => `${path} ${Object.keys(item).join(' ')}`,
  );
  expect(routes).toEqual([
    '/api/products get post',
    '/api/products/{id} get patch',
    '/api/products/{id}/image get post',
    '/api/customers get post',
    '/api/customers/{id} get patch',
    '/api/orders get post',
    '/api/orders/{id} get patch',
  ]);
  expect(body.servers).toEqual([{ url: '/' }]);
  expect(body.components.schemas.Product.required).toEqual(['name', 'unitPrice']);
});
