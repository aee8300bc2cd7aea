import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import express, { type RequestHandler } from 'express';
import { BigDecimal, body, bound, Integer, type RouteOptions } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, postJson, problemsOf, serve } from '../../support/http';

const Named = dto({ name: String, price: BigDecimal });

function post(
  bytes: Buffer | string | undefined,
  headers: Record<string, string> = {},
  earlier: RequestHandler[] = [],
  options?: RouteOptions,
) {
  return serve((app) => app.post('/', ...earlier, body(Named, options), echo))
    .post('/')
    .set({ 'Content-Type': 'application/json', ...headers })
    .serialize((data) => data as string)
    .send(bytes);
}

const outcomeOf = (response: Awaited<ReturnType<typeof post>>) => [
  response.status,
  ...problemsOf(response),
];
const text = '{\r\n"name": "Zoë €"\r\n}\r\n';
const utf16 = (source: string) => Buffer.from(source, 'utf16le');
const windows1252 = Buffer.from(text.replace('€', '\x80'), 'latin1');
const charset = (name: string) => ({ 'Content-Type': `application/json; charset=${name}` });

describe('JSON as people save it', () => {
  it.each<[string, Buffer | string, Record<string, string>?]>([
    ['with CRLF', text],
    ['with a byte-order mark', `\uFEFF${text}`],
    ['as UTF-16LE with a mark', utf16(`\uFEFF${text}`)],
    ['as UTF-16LE labelled UTF-8', utf16(text), charset('utf-8')],
    ['as UTF-16BE with a mark', utf16(`\uFEFF${text}`).swap16(), charset('utf-16')],
    ['as UTF-16BE', utf16(text).swap16()],
    ['in a declared code page', windows1252, charset('"Windows-1252"')],
    ['as UTF-8 labelled ASCII', text, charset('US-ASCII')],
    ['with gzip', gzipSync(text), { 'Content-Encoding': 'gzip' }],
    ['with x-gzip', gzipSync(text), { 'Content-Encoding': 'X-Gzip' }],
    ['with Brotli', brotliCompressSync(text), { 'Content-Encoding': 'br' }],
    [
      'with a charset inside another parameter',
      text,
      { 'Content-Type': 'application/json; profile="a;charset=latin1"; charset=utf-8' },
    ],
    ['with deflate', deflateSync(text), { 'Content-Encoding': 'deflate' }],
    ['as a +json type', text, { 'Content-Type': 'Application/Merge-Patch+JSON' }],
  ])('binds a body %s', async (_, bytes, headers) => {
    expect((await post(bytes, headers)).body).toEqual({ name: 'Zoë €' });
  });

  it.each<[string, Buffer | string, Record<string, string>, number, string]>([
    ['UTF-8', windows1252, {}, 400, 'malformedBody'],
    ['UTF-8', windows1252, charset('ascii'), 400, 'malformedBody'],
    ['klingon', text, charset('klingon'), 415, 'unsupportedMediaType'],
    ['utf-32', Buffer.from('{\0\0\0}\0\0\0'), {}, 415, 'unsupportedMediaType'],
    ['zip', text, { 'Content-Encoding': 'zip' }, 415, 'unsupportedMediaType'],
  ])(
    'names the encoding %s when it cannot read a body',
    async (name, bytes, headers, status, code) => {
      const response = await post(bytes, headers);
      expect(outcomeOf(response)).toEqual([status, code]);
      expect(response.body.errors[0].message).toContain(name);
    },
  );

  it.each<[string, RequestHandler[], string]>([
    ['no parser', [], 'gzip, deflate, br'],
    ['express.json', [express.json()], 'gzip, deflate'],
    ['a parser that does not inflate', [express.json({ inflate: false })], 'identity'],
  ])(
    'lists the codings that it takes after %s, and only for a coding',
    async (_, earlier, list) => {
      const answerTo = async (headers: Record<string, string>) => {
        const response = await post(text, headers, earlier);
        return [response.status, response.headers['accept-encoding']];
      };
      expect(await answerTo({ 'Content-Encoding': 'zip' })).toEqual([415, list]);
      expect(await answerTo(charset('klingon'))).toEqual([415, undefined]);
    },
  );

  it.each(['0.10000000000000000001', '1e-400', '1234567890123456'])(
    'keeps the digits of %s as a JSON number for a decimal',
    async (number) => {
      expect((await post(`{"price":${number}}`)).body).toEqual({ price: number });
    },
  );

  it('does not take digits in a string for a number', async () => {
    expect((await post('{"name":"\\"0.10000000000000000001","price":0.1}')).body.price).toBe('0.1');
  });
});

describe.each<[string, RequestHandler[]]>([
  ['no parser', []],
  ['express.json', [express.json()]],
  ['express.urlencoded', [express.urlencoded({ extended: false })]],
  ['express.raw', [express.raw({ type: '*/*' })]],
  ['express.text', [express.text({ type: '*/*' })]],
])('after %s', (_, earlier) => {
  const gzip = { 'Content-Encoding': 'gzip' };

  it.each(['application/json', 'application/vnd.api+json'])('binds %s', async (type) => {
    expect((await post(text, { 'Content-Type': type }, earlier)).body).toEqual({ name: 'Zoë €' });
  });

  it.each([
    ['a trailing comma', '{\n  "name": "a",\n}', 3, 1],
    ['a comment', '{\r\n  // note\r\n}', 2, 3],
    ['NaN', '{"price": NaN}', 1, 11],
  ])('says where %s is', async (_, bytes, line, column) => {
    const [error] = (await post(bytes, {}, earlier)).body.errors;
    expect(error.params).toEqual({ line, column });
    expect(error.message).toContain(`line ${line}, column ${column}`);
  });

  it.each<[string, Buffer | string | undefined, Record<string, string>, number, string]>([
    ['malformed JSON', '{"name":', {}, 400, 'malformedBody'],
    ['no body', undefined, {}, 400, 'missingBody'],
    [
      'a form',
      'name=a',
      { 'Content-Type': 'application/x-www-form-urlencoded' },
      415,
      'unsupportedMediaType',
    ],
    ['an oversized body', `{"name":"${'a'.repeat(1 << 20)}"}`, {}, 413, 'bodyTooLarge'],
    [
      'a body that inflates beyond the limit',
      gzipSync(' '.repeat(3 << 20)),
      gzip,
      413,
      'bodyTooLarge',
    ],
    ['broken gzip', gzipSync(text).subarray(0, 15), gzip, 400, 'malformedBody'],
    [
      'deep nesting under an undeclared key',
      `{"x":${'['.repeat(50_000)}${']'.repeat(50_000)}}`,
      {},
      400,
      'tooDeep',
    ],
    ['a list for an object', '[]', {}, 400, 'typeMismatch'],
  ])('refuses %s in the usual shape', async (_, bytes, headers, status, code) => {
    const response = await post(bytes, headers, earlier);
    expect(outcomeOf(response)).toEqual([status, code]);
    expect([response.type, response.body.status]).toEqual(['application/problem+json', status]);
  });
});

describe('the size limit', () => {
  const limits = { bodyBytes: 12 };

  it('lets a body of just that size through, and names the limit for a larger one', async () => {
    expect((await post('{"name":"a"}', {}, [], { limits })).body).toEqual({ name: 'a' });
    expect((await post('{"name":"ab"}', {}, [], { limits })).body.errors).toEqual([
      { in: 'body', code: 'bodyTooLarge', message: 'The request body is larger than 12 B.' },
    ]);
  });

  it('leaves an earlier parser its own', async () => {
    expect((await post('{"name":"ab"}', {}, [express.json()], { limits })).body).toEqual({
      name: 'ab',
    });
  });

  it('refuses the request although the route continues on errors', async () => {
    expect(outcomeOf(await post(text, {}, [], { limits, onError: 'continue' }))).toEqual([
      413,
      'bodyTooLarge',
    ]);
  });
});

describe('beside other middleware', () => {
  const change =
    (to: (old: Record<string, unknown>) => unknown): RequestHandler =>
    (req, _res, next) => {
      req.body = to(req.body);
      next();
    };

  it('binds what the app has made of the parsed body', async () => {
    const response = await post('{"data":{"name":"a"}}', {}, [
      express.json(),
      change((old) => old.data),
    ]);
    expect(response.body).toEqual({ name: 'a' });
  });

  it.each([{ name: 'a' }, '{"name":"a"}', Buffer.from('{"name":"a"}')])(
    'binds %o that an adapter has put in req.body without announcing a body',
    async (given) => {
      expect((await post(undefined, {}, [change(() => given)])).body).toEqual({ name: 'a' });
    },
  );

  it('reads the body that was sent although a middleware has put something in req.body', async () => {
    expect((await post('{"name":"a"}', {}, [change(() => ({ tenant: 1 }))])).body).toEqual({
      name: 'a',
    });
  });

  it('gives a second binder the body as it was sent', async () => {
    const Counted = dto({ total: { type: Integer, name: 'count' } });
    const client = serve((app) =>
      app.post('/', body(Counted), express.json(), body(Named), (req, res) => {
        res.json([bound(req, Counted), bound(req, Named), req.body]);
      }),
    );
    expect((await client.post('/').send({ name: 'a', count: 1 })).body).toEqual([
      { total: 1 },
      { name: 'a' },
      { name: 'a' },
    ]);
  });

  it('gives a second binder what the app has put in the place of the first result', async () => {
    const first = body(Named) as RequestHandler;
    expect((await post('{"name":"a"}', {}, [first, change(() => ({ name: 'b' }))])).body).toEqual({
      name: 'b',
    });
  });

  it('takes a body that a middleware has swallowed for a fault of the server', async () => {
    const response = await post('{}', {}, [(req, _res, next) => void req.resume().on('end', next)]);
    expect([response.status, response.body.passedOn]).toEqual([
      500,
      expect.stringContaining('earlier middleware'),
    ]);
  });
});

describe('a body that cannot be read', () => {
  it.each([
    ['{', 2],
    ['{"secret":hunter2}', 11],
  ])('answers the body %s in the usual shape, quoting none of it', async (text, column) => {
    const response = await postJson(Named, text);
    expect(response.type).toBe('application/problem+json');
    expect(response.body).toEqual({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      instance: '/',
      detail: 'The request has 1 error.',
      errors: [
        {
          in: 'body',
          code: 'malformedBody',
          params: { line: 1, column },
          message: `The request body is not valid JSON at line 1, column ${column}.`,
        },
      ],
    });
  });

  it('does not take a missing or mislabelled body for an empty object', async () => {
    const missing = await postJson(Named);
    const mislabelled = await postJson(Named, '{}').type('text/plain');
    expect([missing.status, problemsOf(missing)]).toEqual([400, ['missingBody']]);
    expect([mislabelled.status, problemsOf(mislabelled)]).toEqual([415, ['unsupportedMediaType']]);
  });
});
