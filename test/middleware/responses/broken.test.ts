import { stat } from 'node:fs';
import { inspect } from 'node:util';
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import {
  controllerAdvice,
  dtoOf,
  enumOf,
  Field,
  type FieldType,
  Integer,
  Json,
  NotEmpty,
  oneOf,
  optional,
  responds,
  UploadedFile,
} from 'express-databinder';
import request from 'supertest';
import { describe, expect, it } from 'vitest';
import { answerOf, appWith, bodyOf, ROW, sending, User } from './support';

const users = responds({ 200: User });
const BROKEN = { ...ROW, id: 'secret' };
const MESSAGE = 'The 200 response of GET /: User.id must be a safe integer, but is a string.';

class Link {
  @Field(() => Link) next?: Link;
}
const circle: Link = {};
circle.next = circle;

describe('a response that breaks its contract', () => {
  it.each<[string, FieldType, unknown, string]>([
    ['a wrong type', User, BROKEN, 'User.id must be a safe integer, but is a string'],
    [
      'a missing field',
      User,
      { ...ROW, name: undefined },
      'User.name is required, but has no value',
    ],
    ['a null for one', User, { ...ROW, name: null }, 'User.name is required, but has no value'],
    ['no row', User, undefined, 'User must be an object, but is undefined'],
    ['a string for an object', User, 'secret', 'User must be an object, but is a string'],
    [
      'a promise',
      User,
      Promise.resolve(ROW),
      'User must be an object, but is an instance of Promise',
    ],
    ['one row for a list', [User], ROW, 'must be a list, but is an instance of Object'],
    [
      'a late element',
      dtoOf('Page', { items: [User] }),
      { items: [ROW, BROKEN] },
      'Page.items[1].id must be',
    ],
    ['an unknown enum value', enumOf(['a']), 'secret', 'must be one of "a"'],
    [
      'an unknown tag',
      oneOf('kind', { user: User }),
      { ...ROW, kind: 'secret' },
      'must have a "kind" of "user"',
    ],
    [
      'a class in Json',
      Json,
      { at: new URL('a:secret') },
      '.at must be JSON data, but is an instance of URL',
    ],
    ['a cycle', Link, circle, 'Link.next leads back to an object that holds it'],
    ['JSON for a file', UploadedFile, ROW, 'is a file, which has no JSON form'],
  ])('by %s is a 500 that names the path, and no value', async (_name, type, value, reason) => {
    const { client, errors } = appWith((app) =>
      app.get('/', responds({ 200: type }), sending(value)),
    );
    const response = await client.get('/');
    expect(response.status).toBe(500);
    expect(response.body).toEqual({ failed: expect.stringContaining(reason) });
    expect(errors).toHaveLength(1);
    expect(inspect(errors)).not.toContain('secret');
  });

  it('may lack a field that the schema does not require, or that has a default', async () => {
    class Note {
      @Field(String) title?: string;
      @Field(Integer) stars = 0;
      @Field([String]) @NotEmpty({ when: () => true }) tags?: string[];
    }
    expect(await bodyOf(responds({ 200: Note }), sending({ title: null }))).toEqual({ stars: 0 });
  });

  it('names the route by its pattern, without the query', async () => {
    const router = express.Router().put('/:id', responds({ 201: User }), sending(BROKEN, 201));
    const { client } = appWith((app) => app.use('/users', router));
    expect((await client.put('/users/7?token=a')).body.failed).toMatch(
      /^The 201 response of PUT \/users\/:id: /,
    );
  });

  it('names the path where no route answers, also after a route has passed', async () => {
    const { client } = appWith((app) =>
      app.get('/:any', (_req, _res, next) => next()).use('/me', users, sending(BROKEN)),
    );
    expect((await client.get('/me')).body.failed).toMatch(/^The 200 response of GET \/me: /);
  });

  it('keeps what a getter threw out of the message, and its status out of the answer', async () => {
    const thrown = Object.assign(new Error('secret'), { status: 404 });
    const row = {
      id: 7,
      get name() {
        throw thrown;
      },
    };
    const { client, errors } = appWith((app) => app.get('/', users, sending(row)));
    const { status, body } = await client.get('/');
    expect([status, body]).toEqual([
      500,
      { failed: 'The 200 response of GET / could not be written.' },
    ]);
    expect(errors[0]?.cause).toBe(thrown);
  });

  it('is a 500 for data that is too deep for the call stack', async () => {
    let chain: Link = {};
    for (let count = 0; count < 20_000; count++) chain = { next: chain };
    expect((await answerOf(responds({ 200: Link }), sending(chain))).status).toBe(500);
  });

  describe.each(['json', 'send', 'jsonp'] as const)('is never thrown by res.%s', (method) => {
    it.each<[string, (run: () => void) => unknown]>([
      ['in the handler', (run) => run()],
      ['in a timer', (run) => setTimeout(run)],
      ['in a callback', (run) => stat('.', run)],
      ['in a promise', (run) => Promise.resolve().then(run)],
    ])('%s', async (_name, schedule) => {
      let hasReturned = false;
      const late: RequestHandler = (_req, res) =>
        void schedule(() => (hasReturned = res[method](BROKEN) === res));
      expect(await bodyOf(users, late)).toEqual({ failed: MESSAGE });
      expect(hasReturned).toBe(true);
    });
  });

  it('has sent nothing, and set no header, when the error handler runs', async () => {
    const show: ErrorRequestHandler = (_error, _req, res, _next) =>
      void res.json([res.headersSent, res.getHeaderNames()]);
    const { client } = appWith((app) => app.get('/', users, sending(BROKEN)).use(show));
    const { status, body } = await client.get('/');
    expect([status, body]).toEqual([500, [false, ['x-powered-by']]]);
  });

  it('is a 500 for HEAD too', async () => {
    const { client } = appWith((app) => app.get('/', users, sending(BROKEN)));
    expect((await client.head('/')).status).toBe(500);
  });

  it("goes to its router's error handler, whose answer is left alone", async () => {
    const own: ErrorRequestHandler = (_error, _req, res, _next) => void res.status(200).json(ROW);
    const router = express.Router().use(users).get('/', sending(BROKEN)).use(own);
    expect((await appWith((app) => app.use(router)).client.get('/')).body).toEqual(ROW);
  });

  it('goes to next after the headers are sent, too', async () => {
    const { client, errors } = appWith((app) =>
      app.get('/', users, (_req, res) => {
        res.write('begun');
        res.json(BROKEN as never);
      }),
    );
    expect((await client.get('/')).text).toBe('begun');
    expect(errors.map(({ message }) => message)).toEqual([MESSAGE]);
  });

  describe('while a slow error handler is at work', () => {
    const slow: ErrorRequestHandler = (error, _req, _res, next) => void setImmediate(next, error);
    const answerTo = (handle: RequestHandler) =>
      appWith((app) => app.get('/', users, handle).use(slow)).client.get('/');

    it('is no success if the handler ends the response', async () => {
      const { status, text } = await answerTo((_req, res) => void res.json(BROKEN).end());
      expect([status, text]).toEqual([500, '']);
    });

    it('lets no row out through a handler that lacks a return', async () => {
      const { status, body } = await answerTo((_req, res) => {
        res.json(BROKEN);
        res.json(ROW);
      });
      expect([status, body]).toEqual([500, { failed: MESSAGE }]);
    });
  });

  it.each<[string, (run: () => void) => unknown]>([
    ['the next tick', (run) => process.nextTick(run)],
    ['a promise', (run) => Promise.resolve().then(run)],
  ])('can be answered by an error handler that waits for %s', async (_name, schedule) => {
    const wait: ErrorRequestHandler = (error, _req, _res, next) => void schedule(() => next(error));
    const inPromise: RequestHandler = (_req, _res, next) =>
      void Promise.resolve().then(() => next());
    for (const before of [[], [inPromise]]) {
      const { client } = appWith((app) =>
        app.get('/', ...before, users, sending(BROKEN)).use(wait),
      );
      expect((await client.get('/')).body).toEqual({ failed: MESSAGE });
    }
  });

  it('is kept from the client by the advice, which reports it', async () => {
    const reported: unknown[] = [];
    const onServerError = (error: unknown) => reported.push((error as Error).message);
    const app = express().get('/', users, sending(BROKEN));
    const response = await request(
      app.use(controllerAdvice({ otherErrors: 'answer', onServerError })),
    ).get('/');
    expect(response.body).toMatchObject({ status: 500, title: 'Internal Server Error' });
    expect(response.text).not.toMatch(/User|secret/);
    expect(reported).toEqual([MESSAGE]);
  });
});

describe('the status chooses the type:', () => {
  const named = (name: string) => ({ [name]: optional(Integer) });
  const ALL = { exact: 1, range: 1, other: 1, outer: 1 };

  it.each([
    [404, { exact: 1 }],
    [409, { range: 1 }],
    [500, { other: 1 }],
    [200, { other: 1 }],
    [410, ALL],
  ])('%i among a status, a range, a default and a description', async (status, expected) => {
    const declared = responds({
      404: named('exact'),
      410: 'Gone',
      '4XX': named('range'),
      default: named('other'),
    });
    const response = await answerOf(declared, sending(ALL, status));
    expect([response.status, response.body]).toEqual([status, expected]);
  });

  it.each([200, 202, 299])('JSON for %i, which has none, is a 500', async (status) => {
    expect(await bodyOf(responds({ 201: User, 202: 'Accepted' }), sending(ROW, status))).toEqual({
      failed: `The ${status} response of GET / is JSON, but responds declares no type for it.`,
    });
  });

  it.each([204, 205, 304])('%i needs none, and has no body', async (status) => {
    for (const declared of [users, responds({ default: User })])
      expect(await answerOf(declared, sending(BROKEN, status))).toMatchObject({ status, text: '' });
  });

  it('a success without a body needs none', async () => {
    expect(await answerOf(responds({ 202: 'Accepted' }), sending(undefined, 202))).toMatchObject({
      status: 202,
      text: '',
    });
  });

  it.each([300, 401, 404, 500])('%i, which has none, passes untouched', async (status) => {
    expect(
      await bodyOf(responds({ 200: User, 404: 'No such user' }), sending(ROW, status)),
    ).toEqual(ROW);
  });

  it('an error status that has one is held to it', async () => {
    expect((await answerOf(responds({ 404: User }), sending(BROKEN, 404))).status).toBe(500);
  });

  it.each([
    [200, { exact: 1 }],
    [404, { outer: 1 }],
    [409, ALL],
    [410, { range: 1 }],
  ])('for %i, the nearest responds that names it wins', async (status, expected) => {
    const outer = named('outer');
    const router = express
      .Router()
      .use(responds({ 200: named('other'), '4XX': named('range') }))
      .get('/', responds({ 200: named('exact'), 409: 'Taken' }), sending(ALL, status));
    const { client } = appWith((app) =>
      app.use(responds({ 200: outer, 404: outer, 409: outer, '4XX': outer })).use(router),
    );
    expect((await client.get('/')).body).toEqual(expected);
  });

  it('the outer one holds again when a route with its own has passed', async () => {
    const { client } = appWith((app) =>
      app
        .use(responds({ 200: named('outer') }))
        .get('/', responds({ 200: named('exact') }), (_req, _res, next) => next())
        .get('/', sending(ALL)),
    );
    expect((await client.get('/')).body).toEqual({ outer: 1 });
  });
});
