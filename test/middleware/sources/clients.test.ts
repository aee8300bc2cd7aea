import { execFile } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import axios from 'axios';
import express from 'express';
import {
  controllerAdvice,
  dtoOf,
  form,
  Integer,
  Json,
  mapOf,
  optional,
  query,
} from 'express-databinder';
import { afterAll, describe, expect, it } from 'vitest';
import { echo } from '../../support/http';

const Line = dtoOf('Line', { sku: String, qty: Integer, tags: optional([String]) });
const Order = dtoOf('Order', {
  name: optional(String),
  gift: optional(Boolean),
  due: optional(Date),
  ids: optional([Integer]),
  tags: optional([String]),
  days: optional([Date]),
  grid: optional([[Integer]]),
  line: optional(Line),
  lines: optional([Line]),
  prices: optional(mapOf(Number)),
  extra: optional(Json),
});

const server = express()
  .get('/', query(Order), (req, res) => void res.json(req.query))
  .post('/', form(Order), echo)
  .use(controllerAdvice())
  .listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

const client = axios.create({ proxy: false, validateStatus: null });
const URLENCODED = { 'Content-Type': 'application/x-www-form-urlencoded' };

describe.each([
  ['a query', (params: object) => client.get(url, { params })],
  ['a form', (data: object) => client.post(url, data, { headers: URLENCODED })],
  ['a multipart form', (data: object) => client.postForm(url, data)],
])('axios, with %s', (_, send) => {
  const line = { sku: 'å & b', qty: 2, tags: ['x'] };

  it('is understood with its default serializer', async () => {
    const order = {
      name: 'a+b [c]: 100%',
      gift: false,
      due: new Date(0),
      ids: [7],
      tags: ['a,b', '', 'c'],
      days: [new Date(1), new Date(2)],
      grid: [[1, 2], [3]],
      line,
      lines: Array.from({ length: 25 }, (_, qty) => ({ ...line, qty })),
      prices: { 7: 1.5, 'a.b': 2 },
    };
    expect((await send(order)).data).toEqual(JSON.parse(JSON.stringify(order)));
  });

  it('is understood with keys that end in {}', async () => {
    const sent = {
      'line{}': line,
      'lines{}': [line],
      'tags{}': ['a', 'b'],
      'ids{}': [],
      'extra{}': { a: [1] },
    };
    expect((await send(sent)).data).toEqual({
      line,
      lines: [line],
      tags: ['a', 'b'],
      ids: [],
      extra: { a: [1] },
    });
  });
});

describe('curl', () => {
  const curl = async (...args: string[]): Promise<unknown> =>
    JSON.parse(
      (await promisify(execFile)('curl', ['-q', '-s', '--noproxy', '*', ...args, url])).stdout,
    );

  it.each([
    [['-d', 'name=Zoë Li', '-d', 'ids=1', '-d', 'ids=2'], { name: 'Zoë Li', ids: [1, 2] }],
    [['-d', 'line.sku=a&line[qty]=1&tags[]=x'], { line: { sku: 'a', qty: 1 }, tags: ['x'] }],
    [['-d', 'line={"sku":"a=b","qty":1}'], { line: { sku: 'a=b', qty: 1 } }],
    [['-d', 'due=2031-03-04T09:30:00+02:00'], { due: '2031-03-04T07:30:00.000Z' }],
    [['--data-urlencode', 'name=a&b+c'], { name: 'a&b+c' }],
    [['-d', ''], {}],
    [['-G', '-d', 'ids=1,2', '-d', 'gift'], { ids: [1, 2], gift: true }],
    [['-F', 'line={"sku":"a","qty":1};type=application/json'], { line: { sku: 'a', qty: 1 } }],
    [['-F', 'prices["eur"]=2'], { prices: { eur: 2 } }],
  ])('is understood with %j', async (args, expected) => {
    expect(await curl(...args)).toEqual(expected);
  });
});
