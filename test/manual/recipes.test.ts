// The recipes that need only the checkout's packages. test/toolchains compiles all of them and runs
// those with other libraries, and test/browser runs those with a page.
import { createHmac } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ObjectId } from 'bson';
import type { Decimal } from 'decimal.js';
import express from 'express';
import { body, compile, controllerAdvice, serialize } from 'express-databinder';
import { createFormControl } from 'react-hook-form';
import request, { type Response } from 'supertest';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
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

test('only an admin sets a grade, and sees or sets a salary', async () => {
  const { routes } = await load('staff.ts');
  const hireAs = (role?: string) => {
    const app = express().use((_req, res, next) => {
      res.locals.role = role;
      next();
    });
    return request(app.use(routes)).post('/staff').send({ name: 'Ada', grade: 'lead', salary: 9 });
  };
  await hireAs('admin').expect(201, { name: 'Ada', grade: 'lead', salary: 9 });
  await hireAs('clerk').expect(201, { name: 'Ada', grade: 'junior' });
  await hireAs().expect(201, { name: 'Ada', grade: 'junior' });
});

test("a wrapped body is checked by the inner class's constraints and validator", async () => {
  const client = await clientOf('articles.ts');
  const post = (body: object) => client.post('/articles').send(body);
  await post({ data: { title: 'News', id: 1 } }).expect(201, { data: { title: 'News' } });
  expect(errorsOf(await post({ title: 'News' }))).toEqual([400, 'data required']);
  expect(errorsOf(await post({ data: {} }))).toEqual([400, 'data.title NotBlank']);
  expect(errorsOf(await post({ data: { title: 'Draft' } }))).toEqual([
    400,
    'data.title title.draft',
  ]);
});

test('a bulk endpoint saves the valid items, and has a result for each', async () => {
  const { contactRoutes } = await load('contacts.ts');
  const saved: object[] = [];
  const routes = contactRoutes(async (contact: object) => saved.push(contact));
  const client = request(express().use(routes, controllerAdvice()));
  const post = (items: unknown[]) => client.post('/contacts').send({ items });
  const ada = { email: 'ada@example.com' };

  const response = await post([{ email: 'ada' }, { ...ada, admin: true }, 7, null]).expect(200);
  expect(response.body).toMatchObject({
    results: [
      { status: 400, errors: [{ field: 'email', code: 'Email' }] },
      { status: 201, id: 1 },
      { status: 400, errors: [{ code: 'typeMismatch' }] },
      { status: 400, errors: [{ code: 'typeMismatch' }] },
    ],
  });
  expect(errorsOf(await post(Array(101).fill(ada)))).toEqual([400, 'items Size']);
  expect(saved).toEqual([ada]);
});

test.each([
  [{ email: 'ada@example.com' }, []],
  [{ email: null, phone: '+47123' }, []],
  [{}, ['needs exactly one of email, phone']],
  [{ email: '' }, ['needs exactly one of email, phone']],
  [{ email: 'ada@example.com', phone: '+47123' }, ['needs exactly one of email, phone']],
])('exactly one of two fields: %j gives %j', async (input, messages) => {
  const { Recipient } = await load('recipient.ts');
  const errors = compile(Recipient).bindSync(input).getAllErrors();
  expect(errors.map(({ defaultMessage }) => defaultMessage)).toEqual(messages);
});

test('paging has defaults and bounds, and sorts by the named columns only', async () => {
  const client = await clientOf('paging.ts');
  await client.get('/products').expect(200, { orderBy: 'id', limit: 20, offset: 0 });
  await client
    .get('/products?page=2&sort=price,desc&sort=name')
    .expect(200, { orderBy: 'price desc, name asc, id', limit: 20, offset: 40 });
  await client
    .get('/products?sort=name,desc')
    .expect(200, { orderBy: 'name desc, id', limit: 20, offset: 0 });
  expect(errorsOf(await client.get('/products?page=-1&size=101&sort=password'))).toEqual([
    400,
    'page Range',
    'size Range',
    'sort[0] Pattern',
  ]);
});

test('a decimal and an ObjectId are objects in the app, and strings outside it', async () => {
  const { Payment } = await load('payment.ts');
  const payments = compile(Payment as new () => { account: ObjectId; amount: Decimal });
  const account = '0123456789abcdef01234567';

  const payment = payments.bindSync({ account, amount: 19.9 }).orThrow();
  expect(payment.account.equals(account)).toBe(true);
  expect(payment.amount.times(3).toString()).toBe('59.7');
  expect(serialize(Payment, payment)).toEqual({ account, amount: '19.90' });
  expect(serialize(Payment, { account, amount: '5' })).toEqual({ account, amount: '5.00' });

  const errors = payments.bindSync({ account: 'me', amount: '0.001' }).getFieldErrors();
  expect(errors.map(({ field, code }) => `${field} ${code}`)).toEqual([
    'account Pattern',
    'amount Digits',
  ]);
});

test('bad environment variables stop the process, with a line for each', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const exit = vi.spyOn(process, 'exit').mockImplementation((code) => {
    throw new Error(`exit ${code}`);
  });
  onTestFinished(() => [log, exit].forEach((spy) => spy.mockRestore()));
  // The query makes each start a module of its own.
  const start = (port: string, url: string) => {
    vi.stubEnv('PORT', port).stubEnv('DATABASE_URL', url);
    return load(`config.ts?port=${port}`);
  };

  const { config } = await start('', 'postgres://db/shop');
  expect(config).toEqual({ PORT: 3000, DATABASE_URL: 'postgres://db/shop' });
  await expect(start('70000', '')).rejects.toThrow('exit 1');
  expect(log.mock.calls).toEqual([
    ['PORT', 'must be from 0 to 65535'],
    ['DATABASE_URL', 'is required'],
  ]);
});

test("react-hook-form gets a DTO or its errors from the inputs' strings", async () => {
  const { resolver } = await load('sign-up-form.ts');
  const { SignUp } = await load('sign-up.ts');
  // What `useForm` wraps.
  const submit = (defaultValues: object) =>
    new Promise((resolve) => {
      void createFormControl({ resolver, defaultValues }).handleSubmit(resolve, resolve)();
    });

  const values = await submit({ email: 'ada@example.com', age: '18' });
  expect(values).toBeInstanceOf(SignUp);
  expect(values).toEqual({ email: 'ada@example.com', age: 18 });
  expect(await submit({ email: '', age: '17' })).toMatchObject({
    email: { message: 'must be filled in' },
    age: { message: 'must be at least 18' },
  });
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

test('a handler in another file gets the bound object, and fails without the middleware', async () => {
  const { Note, saveNote } = await load('note-handlers.ts');
  const send = (parser: express.RequestHandler) =>
    request(express().post('/notes', parser, saveNote))
      .post('/notes')
      .send({ text: 'Hi' });
  await send(body(Note)).expect(200, { text: 'Hi' });
  await send(express.json()).expect(500, /Note/);
});
