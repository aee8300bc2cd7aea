// The recipes that need only the checkout's packages. test/toolchains compiles all of them and runs
// those with other libraries, and test/browser runs those with a page.
import { createHmac } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { controllerAdvice } from 'express-databinder';
import request, { type Response } from 'supertest';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { blocksOf, createSourceProject } from '../support/manual';

const { folder, remove } = createSourceProject(blocksOf('docs/recipes.md'));
afterAll(() => {
  vi.unstubAllEnvs();
  remove();
});

const load = (file: string) => import(join(folder, file));
const clientOf = async (file: string) =>
  request(express().use((await load(file)).routes, controllerAdvice()));
const errorsOf = ({ status, body }: Response) => [
  status,
  ...body.errors.map(({ field = '', code }: Record<string, string>) => `${field} ${code}`.trim()),
];

test('paging has defaults and bounds, and sorts by the named columns only', async () => {
  const client = await clientOf('paging.ts');
  await client.get('/products').expect(200, { orderBy: 'name asc, id asc', limit: 20, offset: 0 });
  await client
    .get('/products?page=3&sort=price,name&order=desc')
    .expect(200, { orderBy: 'price desc, name desc, id desc', limit: 20, offset: 40 });
  expect(errorsOf(await client.get('/products?page=0&size=101&sort=password'))).toEqual([
    400,
    'page Range',
    'size Range',
    'sort[0] typeMismatch',
  ]);
});

test('an upload stays on disk only if its request is valid', async () => {
  const uploads = join(folder, 'uploads');
  vi.stubEnv('UPLOADS', uploads);
  const client = await clientOf('videos.ts');
  const send = (title: string, filename: string) =>
    client.post('/videos').field('title', title).attach('file', Buffer.from('frames'), filename);

  expect(errorsOf(await send('', 'notes.txt'))).toEqual([400, 'title NotBlank', 'file FileType']);
  expect(errorsOf(await client.post('/videos').field('title', 'Cat'))).toEqual([
    400,
    'file NotNull',
  ]);
  expect(readdirSync(uploads)).toEqual([]);

  const { body } = await send('Cat', 'cat.mp4').expect(201);
  expect(readFileSync(join(uploads, body.id), 'utf8')).toBe('frames');
});

describe('a webhook', () => {
  const payment = '{ "orderId": 7,  "cents": "500", "currency": "EUR" }';
  const sign = (bytes: string) => createHmac('sha256', 'secret').update(bytes).digest('hex');
  async function send(bytes: string, signature: string, type = 'json') {
    vi.stubEnv('WEBHOOK_SECRET', 'secret');
    const client = await clientOf('webhook.ts');
    return client.post('/payments').type(type).set('X-Signature', signature).send(bytes);
  }

  test('binds the bytes that were signed', async () => {
    expect((await send(payment, sign(payment))).body).toEqual({ paid: 7 });
    expect(errorsOf(await send('{"cents":1}', sign('{"cents":1}')))).toEqual([
      400,
      'orderId required',
    ]);
  });

  test.each([
    ['another body', payment.replace('500', '5'), sign(payment), 'json'],
    ['no signature', payment, '', 'json'],
    ['a signature that is not hexadecimal', payment, 'z'.repeat(64), 'json'],
    ['malformed JSON that is not signed', '{', sign(payment), 'json'],
    ['a type that express.raw skips', payment, sign(payment), 'application/ld+json'],
  ])('refuses %s', async (_, bytes, signature, type) => {
    expect(errorsOf(await send(bytes, signature, type))).toEqual([403, 'forbidden']);
  });
});

test('a handler in another file gets the bound objects, and fails without the middleware', async () => {
  const client = await clientOf('note-routes.ts');
  await client.put('/notes/7').send({ text: 'Hi' }).expect(200, { id: 7, text: 'Hi' });

  const { saveNote } = await load('note-handlers.ts');
  const unguarded = express().put('/notes/:id', express.json(), saveNote);
  await request(unguarded).put('/notes/7').send({ text: 'Hi' }).expect(500, /ById/);
});
