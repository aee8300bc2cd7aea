import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express, { type RequestHandler } from 'express';
import {
  BigDecimal,
  form,
  Integer,
  Json,
  mapOf,
  Min,
  oneOf,
  query,
  type RouteOptions,
} from 'express-databinder';
import multer from 'multer';
import { afterAll, describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';
import { captureWarnings } from '../../support/results';

const Item = dto({ sku: String, qty: { type: Integer, rules: [Min(1)] }, price: BigDecimal });
const Order = dto({
  item: Item,
  items: [Item],
  qty: mapOf(Integer),
  method: oneOf('kind', { item: Item }),
  meta: dto({ size: Integer, path: String, extra: Json }),
  extra: Json,
  note: String,
  tags: [String],
});

const folder = mkdtempSync(join(tmpdir(), 'uploads-'));
afterAll(() => rmSync(folder, { recursive: true }));

const route = (options?: RouteOptions, ...earlier: RequestHandler[]) =>
  serve((app) => app.post('/', ...earlier, form(Order, options), echo)).post('/');
const inForm = (key: string, text: string, options?: RouteOptions) =>
  route(options)
    .type('form')
    .send({ [key]: text });
const inQuery = (key: string, text: string, options?: RouteOptions) =>
  serve((app) => app.get('/', query(Order, options), (req, res) => void res.json(req.query)))
    .get('/')
    .query({ [key]: text });
const inPart =
  (...earlier: RequestHandler[]) =>
  (key: string, text: string, options?: RouteOptions) =>
    route(options, ...earlier).attach(key, Buffer.from(text), {
      filename: 'blob',
      contentType: 'application/json',
    });

describe.each([
  ['a form', inForm],
  ['a query', inQuery],
  ['a part', inPart()],
  ['a part that multer holds', inPart(multer().any())],
  ['a part that multer has stored', inPart(multer({ dest: folder }).any())],
])('JSON in %s', (_, send) => {
  it.each([
    ['item', '{"sku":"a","qty":2}', { item: { sku: 'a', qty: 2 } }],
    ['items', ' [{"qty":1},{"qty":2}]', { items: [{ qty: 1 }, { qty: 2 }] }],
    ['items', '{"qty":1},{"qty":2}', { items: [{ qty: 1 }, { qty: 2 }] }],
    ['items', '[]', { items: [] }],
    ['items[0]', '{"qty":1}', { items: [{ qty: 1 }] }],
    ['qty', '{"7":2}', { qty: { 7: 2 } }],
    ['method', '{"kind":"item","qty":1}', { method: { kind: 'item', qty: 1 } }],
    ['extra', '{"a":1}', { extra: '{"a":1}' }],
  ])('binds %s=%s', async (key, text, expected) => {
    expect((await send(key, text)).body).toEqual(expected);
  });

  it('reports errors on the inner paths', async () => {
    const text = '[{"qty":0},{"qty":"x","price":"0,1"}]';
    expect(problemsOf(await send('items', text))).toEqual([
      'items[0].qty Min',
      'items[1].qty typeMismatch',
      'items[1].price typeMismatch',
    ]);
  });

  it.each(['item', 'items'])('says that the JSON for %s is malformed', async (field) => {
    expect((await send(field, '{"qty":1,}')).body.errors).toMatchObject([
      { field, code: 'typeMismatch', message: 'is not valid JSON' },
    ]);
  });

  it('obeys field lists, unknownFields and the depth limit', async () => {
    const initBinder: RouteOptions['initBinder'] = (binder) =>
      binder.setDisallowedFields('item.qty');
    expect((await send('item', '{"sku":"a","qty":1}', { initBinder })).body).toEqual({
      item: { sku: 'a' },
    });
    expect(problemsOf(await send('item', '{"x":1}', { unknownFields: 'reject' }))).toEqual([
      'item.x unknownField',
    ]);
    const limits = { depth: 3 };
    expect((await send('item', '{"x":[]}', { limits })).status).toBe(200);
    expect(problemsOf(await send('item', '{"x":[[]]}', { limits }))).toEqual(['tooDeep']);
  });

  it('leaves the text to a converter', async () => {
    const initBinder: RouteOptions['initBinder'] = (binder) =>
      binder.registerConverter('item', (sku) => ({ sku }));
    expect((await send('item', '{"qty":1}', { initBinder })).body).toEqual({
      item: { sku: '{"qty":1}' },
    });
  });
});

it('takes JSON for a string, or for a list of them, as it is', async () => {
  expect((await inForm('note', '{"a":1}')).body).toEqual({ note: '{"a":1}' });
  expect((await inForm('tags', '["a"]')).body).toEqual({ tags: ['["a"]'] });
});

it('refuses JSON beside keys for the same object', async () => {
  for (const text of ['item={"qty":1}&item.sku=a', 'item={"qty":1}&item{}={"qty":2}']) {
    expect(problemsOf(await route().type('form').send(text))).toEqual(['item typeMismatch']);
  }
});

describe.each([
  ['no multer', []],
  ['multer in memory', [multer().any()]],
  ['multer on disk', [multer({ dest: folder }).any()]],
])('a file for a field of another type, with %s', (_, earlier) => {
  it.each([
    ['meta', 'meta'],
    ['qty', 'qty'],
    ['items', 'items'],
    ['items[0]', 'items[0]'],
    ['extra', 'extra'],
    ['extra.a', 'extra'],
    ['note', 'note'],
  ])('is refused under %s, and its path stays private', async (key, field) => {
    const response = await route({}, ...earlier).attach(key, Buffer.from('PNG'), 'a.png');
    expect(problemsOf(response)).toEqual([`${field} typeMismatch`]);
    expect(response.text).not.toContain(folder);
  });

  it('is refused if it is JSON beyond bodyBytes', async () => {
    const response = await inPart(...earlier)('item', `{"sku":"${'a'.repeat(99)}"}`, {
      limits: { bodyBytes: 99 },
    });
    expect([response.status, problemsOf(response)]).toEqual([413, ['bodyTooLarge']]);
  });
});

describe('a map whose keys are numbers', () => {
  it('is refused once express.urlencoded has renumbered it, with one warning', async () => {
    const warnings = captureWarnings();
    const client = serve((app) =>
      app.post('/', express.urlencoded({ extended: true }), form(Order), echo),
    );
    for (const text of ['qty[7]=2&qty[12]=5', 'qty[3]=1']) {
      expect(problemsOf(await client.post('/').send(text))).toEqual(['qty typeMismatch']);
    }
    expect(warnings).toEqual([expect.stringContaining('express.urlencoded()')]);
  });

  it('keeps its keys with every other parser', async () => {
    for (const request of [
      route().send('qty[7]=2&qty[12]=5'),
      route({}, express.urlencoded({ extended: false })).send('qty[7]=2&qty[12]=5'),
      route({}, multer().none()).field('qty[7]', '2').field('qty[12]', '5'),
    ]) {
      expect((await request).body).toEqual({ qty: { 7: 2, 12: 5 } });
    }
  });
});
