import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import compression from 'compression';
import express, { type Request, type RequestHandler, type Response } from 'express';
import {
  body,
  dtoOf,
  Integer,
  mapOf,
  nullable,
  oneOf,
  required,
  responds,
  serialize,
  UploadedFile,
} from 'express-databinder';
import { createMocks } from 'node-mocks-http';
import { describe, expect, it } from 'vitest';
import { answerOf, appWith, bodyOf, ROW, sending, User, WRITTEN } from './support';

const IS_EXPRESS_4 = 'del' in express();
const users = responds({ 200: User });
const handler =
  (handle: (res: Response) => unknown): RequestHandler =>
  (_req, res) =>
    void handle(res);

describe('what is written', () => {
  it.each(['json', 'send', 'jsonp'] as const)(
    'by res.%s has only the declared fields',
    async (method) => {
      const response = await answerOf(
        users,
        handler((res) => res[method](ROW)),
      );
      expect(response.text).toBe('{"id":7,"display_name":"Ada"}');
      expect(response.headers['content-type']).toBe('application/json; charset=utf-8');
    },
  );

  it('by res.jsonp is put in the callback', async () => {
    const response = await answerOf(
      users,
      handler((res) => res.jsonp(ROW)),
    ).query('callback=show');
    expect(response.type).toBe('text/javascript');
    expect(response.text).toContain('show({"id":7,"display_name":"Ada"});');
  });

  it('is filtered in lists, maps, unions and subclasses', async () => {
    class Admin extends User {
      level = 9;
    }
    const Team = dtoOf('Team', {
      lead: User,
      members: [User],
      byRole: mapOf(User),
      owner: oneOf('kind', { user: User }),
    });
    const team = {
      lead: Object.assign(new Admin(), ROW),
      members: new Set([ROW]),
      byRole: new Map([['chair', ROW]]),
      owner: { ...ROW, kind: 'user' },
      budget: 1,
    };
    expect(await bodyOf(responds({ 200: Team }), sending(team))).toEqual({
      lead: WRITTEN,
      members: [WRITTEN],
      byRole: { chair: WRITTEN },
      owner: { ...WRITTEN, kind: 'user' },
    });
  });

  it("does not come from a row's toJSON", async () => {
    expect(await bodyOf(users, sending({ ...ROW, toJSON: () => ROW }))).toEqual(WRITTEN);
  });

  it.each([
    [String, 'a "b"', '"a \\"b\\""'],
    [Integer, '7', '7'],
    [Boolean, 0, 'false'],
    [BigInt, 2n ** 64n, '"18446744073709551616"'],
    [Date, new Date(0), '"1970-01-01T00:00:00.000Z"'],
    [nullable(User), null, 'null'],
    [nullable(User), undefined, 'null'],
    [[User], [], '[]'],
  ] as const)('may be a value that is no object: %#', async (type, value, text) => {
    expect((await answerOf(responds({ 200: type }), sending(value))).text).toBe(text);
  });

  it('has its keys in the order of serialize, also where a name is a number', async () => {
    const Years = dtoOf('Years', { total: Integer, last: required(Integer, { name: '2030' }) });
    const row = { total: 3, last: 1 };
    const { text } = await answerOf(responds({ 200: Years }), sending(row));
    expect(text).toBe(JSON.stringify(serialize(Years, row)));
  });

  it("leaves the handler's value as it was, and gives back the response", async () => {
    let isSame = false;
    const row = Object.freeze({ ...ROW });
    expect(
      await bodyOf(
        users,
        handler((res) => (isSame = res.json(row) === res)),
      ),
    ).toEqual(WRITTEN);
    expect(isSame).toBe(true);
  });

  it('is not filtered on another route, also while a guarded request is waiting', async () => {
    let release = () => {};
    const { client, app } = appWith((app) =>
      app
        .get('/slow', users, (_req, res) => {
          release = () => void res.json(ROW);
          app.emit('waiting');
        })
        .get('/other', sending(ROW)),
    );
    const slow = client.get('/slow').then((response) => response.body);
    await new Promise((resolve) => app.once('waiting', resolve));
    expect((await client.get('/other')).body).toEqual(ROW);
    release();
    expect(await slow).toEqual(WRITTEN);
  });

  it.runIf(IS_EXPRESS_4).each([
    ['json', [201, ROW]],
    ['json', [ROW, 201]],
    ['jsonp', [201, ROW]],
    ['send', [201, ROW]],
  ] as const)(
    'follows a status among the arguments of res.%s on Express 4',
    async (method, given) => {
      const send = handler((res) => Reflect.apply(res[method], res, given));
      const { status, body } = await answerOf(responds({ 201: User }), send);
      expect([status, body]).toEqual([201, WRITTEN]);
    },
  );

  it('reaches a response from node-mocks-http, and a broken one reaches next', () => {
    const outcomes = [ROW, {}].map((row) => {
      const { req, res } = createMocks<Request, Response>({ url: '/me' });
      const passed: unknown[] = [];
      users(req, res, (error) => passed.push(error));
      res.json(row);
      return [res._getData(), String(passed.at(-1))];
    });
    expect(outcomes).toEqual([
      [JSON.stringify(WRITTEN), 'undefined'],
      ['', 'TypeError: The 200 response of GET /me: User.id is required, but has no value.'],
    ]);
  });
});

describe('what passes untouched:', () => {
  it.each<[string, (res: Response) => unknown, string]>([
    ['a string', (res) => res.send('{"hash":1}'), '{"hash":1}'],
    ['a buffer', (res) => res.type('text').send(Buffer.from('bytes')), 'bytes'],
    ['a stream', (res) => Readable.from(['a', 'b']).pipe(res.type('text')), 'ab'],
    ['no body', (res) => res.send(), ''],
    ['res.sendStatus', (res) => res.sendStatus(200), 'OK'],
  ])('%s', async (_name, handle, text) => {
    expect(await answerOf(users, handler(handle))).toMatchObject({ status: 200, text });
  });

  it('a file', async () => {
    const root = fileURLToPath(new URL('../../..', import.meta.url));
    const download = handler((res) => res.sendFile('package.json', { root }));
    const { name } = await bodyOf(responds({ 200: UploadedFile }), download);
    expect(name).toBe('express-databinder');
  });
});

describe("Express's own work", () => {
  /** The same response, from `responds` and from Express alone. */
  const twins = (setUp: (app: express.Express) => unknown = () => {}, name = 'Ada') =>
    appWith((app) => {
      setUp(app);
      app.get('/guarded', users, sending({ ...ROW, name }));
      app.get('/plain', sending({ ...WRITTEN, display_name: name }));
    }).client;
  const seen = ({ status, text, headers }: { status: number; text: string; headers: object }) => ({
    status,
    text,
    headers: { ...headers, date: undefined },
  });

  it.each(['get', 'head'] as const)('gives %s the same headers and body', async (method) => {
    const client = twins(undefined, 'blåbær');
    const guarded = await client[method]('/guarded');
    expect(seen(guarded)).toEqual(seen(await client[method]('/plain')));
    expect(guarded.headers).toMatchObject({ etag: expect.any(String), 'content-length': '34' });
  });

  it('answers 304 while only an undeclared property changes', async () => {
    const row = { ...ROW };
    const { client } = appWith((app) => app.get('/', users, sending(row)));
    const etag = (await client.get('/')).headers.etag!;
    row.hash = 'other';
    expect((await client.get('/').set('If-None-Match', etag)).status).toBe(304);
    row.name = 'Ida';
    expect((await client.get('/').set('If-None-Match', etag)).status).toBe(200);
  });

  it('keeps a content type that the handler has set', async () => {
    const response = await answerOf(
      users,
      handler((res) => res.type('application/hal+json').json(ROW)),
    );
    expect(response.headers['content-type']).toBe('application/hal+json; charset=utf-8');
    expect(response.body).toEqual(WRITTEN);
  });

  it.each<[string, unknown, string]>([
    ['json spaces', 1, '{\n "id": 7,\n "display_name": "<b>"\n}'],
    ['json escape', true, '{"id":7,"display_name":"\\u003cb\\u003e"}'],
    ['json replacer', ['display_name', 'hash'], '{"display_name":"<b>"}'],
    [
      'json replacer',
      (key: string, value: unknown) => (key === 'id' ? 0 : value),
      '{"id":0,"display_name":"<b>"}',
    ],
  ])('follows the setting %s', async (name, value, text) => {
    const client = twins((app) => app.set(name, value), '<b>');
    const guarded = await client.get('/guarded');
    expect(guarded.text).toBe(text);
    expect(seen(guarded)).toEqual(seen(await client.get('/plain')));
  });

  it("follows a sub-app's settings", async () => {
    const inner = express().set('json spaces', 1).get('/', sending(ROW));
    const { client } = appWith((app) => app.use(users).use(inner));
    expect((await client.get('/')).text).toBe(JSON.stringify(WRITTEN, null, 1));
  });

  it('lets res.format choose', async () => {
    const choose = handler((res) =>
      res.format({ text: () => res.send('Ada'), json: () => res.send(ROW) }),
    );
    expect((await answerOf(users, choose).accept('json')).body).toEqual(WRITTEN);
    expect((await answerOf(users, choose).accept('text')).text).toBe('Ada');
  });
});

describe.each(['before', 'after'])('other middleware, %s responds:', (order) => {
  const around = (other: unknown, own: unknown = users) =>
    (order === 'before' ? [other, own] : [own, other]) as RequestHandler[];

  it('compression', async () => {
    const chain = around(compression(), responds({ 200: [User] }));
    const response = await answerOf(...chain, sending(Array(100).fill(ROW)));
    expect(response.headers['content-encoding']).toBe('gzip');
    expect(response.body).toEqual(Array(100).fill(WRITTEN));
  });

  it('compression, with a broken response', async () => {
    const chain = around(compression({ threshold: 0 }), responds({ 200: [User] }));
    const response = await answerOf(...chain, sending([...Array(100).fill(ROW), 1]));
    expect(response).toMatchObject({ status: 500, headers: { 'content-encoding': 'gzip' } });
    expect(response.body).toEqual({ failed: expect.stringContaining('[100] must be an object') });
  });

  it('express.json()', async () => {
    const { client } = appWith((app) =>
      app.post(
        '/',
        ...around(express.json()),
        body(User),
        (req, res) => void res.json({ ...req.body, id: 7 }),
      ),
    );
    expect((await client.post('/').send({ ...WRITTEN, password: 'secret' })).body).toEqual(WRITTEN);
    const unread = await client.post('/').type('json').send('{');
    expect([unread.status, Object.keys(unread.body)]).toEqual([400, ['failed']]);
  });

  it.each(['json', 'send'] as const)(
    'a wrapper of res.json is called once by res.%s',
    async (method) => {
      const seen: unknown[] = [];
      const log: RequestHandler = (_req, res, next) => {
        const { json } = res;
        res.json = (value) => (seen.push(value), json.call(res, value));
        next();
      };
      expect(
        await bodyOf(
          ...around(log),
          handler((res) => res[method](ROW)),
        ),
      ).toEqual(WRITTEN);
      expect(seen).toEqual([order === 'before' ? WRITTEN : ROW]);
    },
  );

  it('a wrapper of res.json that waits, and puts the method back', async () => {
    const delay: RequestHandler = (_req, res, next) => {
      const { json } = res;
      res.json = (value) => {
        res.json = json;
        setImmediate(() => res.json(value));
        return res;
      };
      next();
    };
    expect(await bodyOf(...around(delay), sending(ROW))).toEqual(WRITTEN);
  });

  it('a wrapper of res.json that hands over to res.jsonp', async () => {
    const padded: RequestHandler = (_req, res, next) => {
      res.json = (value) => res.jsonp(value);
      next();
    };
    expect(await bodyOf(...around(padded), sending(ROW))).toEqual(WRITTEN);
  });

  it('a wrapper of res.send gets the written text', async () => {
    const seen: unknown[] = [];
    const cache: RequestHandler = (_req, res, next) => {
      const { send } = res;
      res.send = (value) => (seen.push(value), send.call(res, value));
      next();
    };
    await answerOf(...around(cache), sending(ROW));
    expect(seen).toEqual([JSON.stringify(WRITTEN)]);
  });
});

describe("an app's own app.response.json", () => {
  function withEnvelope(app: express.Express) {
    app.response.json = function json(this: Response, data: unknown) {
      return express.response.json.call(this, { data });
    };
    return app;
  }

  it('gets the written data', async () => {
    const { client } = appWith((app) => withEnvelope(app).get('/', users, sending(ROW)));
    expect((await client.get('/')).body).toEqual({ data: WRITTEN });
  });

  it('is used in a sub-app beneath responds', async () => {
    const { client } = appWith((app) =>
      app.use(users).use(withEnvelope(express()).get('/', sending(ROW))),
    );
    expect((await client.get('/')).body).toEqual({ data: WRITTEN });
  });

  it('is not used once the request has left that sub-app', async () => {
    const { client } = appWith((app) =>
      app.use(withEnvelope(express()).use(users)).get('/', sending(ROW)),
    );
    expect((await client.get('/')).body).toEqual(ROW);
  });
});
