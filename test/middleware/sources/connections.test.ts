import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { type AddressInfo, connect } from 'node:net';
import express, { type RequestHandler } from 'express';
import { body, controllerAdvice, form } from 'express-databinder';
import multer from 'multer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dto } from '../../support/dto';
import { serve } from '../../support/http';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

const Named = dto({ name: String });
const JSON_TYPE = 'application/json';
const FORM_TYPE = 'application/x-www-form-urlencoded';

/** Writes a request to a socket, and gives what the app made of it, even if nobody is left to answer. */
async function outcomeOf(
  handlers: unknown[],
  type: string,
  rest: string,
  { hangsUp = false } = {},
) {
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect((server.address() as AddressInfo).port, '127.0.0.1');
  onTestFinished(() => {
    client.destroy();
    server.close();
  });
  return new Promise((resolve) => {
    app.use((_req, _res, next) => {
      next();
      if (hangsUp) client.destroy();
    });
    app.post('/', ...(handlers as RequestHandler[]), (req) => resolve({ ...req.body }));
    app.use(
      controllerAdvice({
        format({ errors }) {
          resolve(errors.map(({ code }) => code));
          return errors;
        },
      }),
    );
    app.use(((error, _req, _res, _next) => resolve(error)) as express.ErrorRequestHandler);
    client.write(`POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${type}\r\n${rest}`);
  });
}

const sized = (text: string, length = text.length) => `Content-Length: ${length}\r\n\r\n${text}`;

describe.each([
  ['body', body(Named), JSON_TYPE, '{"name":"a"}'],
  ['form', form(Named), FORM_TYPE, 'name=a'],
])('%s, when the client hangs up', (_, binder, type, text) => {
  const untilGone: RequestHandler = (req, _res, next) => void req.on('close', () => next());
  const preset: RequestHandler = (req, _res, next) => {
    req.body = { name: 'preset' };
    next();
  };

  it.each([
    ['in the middle of the body', [], sized(text, 100)],
    ['in the middle of a gzip body', [], `Content-Encoding: gzip\r\n${sized('\x1f', 100)}`],
    ['while an earlier middleware is at work', [untilGone], sized(text)],
    ['and a middleware has put something in req.body', [preset, untilGone], sized(text)],
  ])('keeps the request from the handler %s', async (_, earlier, rest) => {
    expect(await outcomeOf([...earlier, binder], type, rest, { hangsUp: true })).toEqual([
      'malformedBody',
    ]);
  });
});

describe('a request that the app destroys while it is read', () => {
  it('is refused', async () => {
    const timeOut: RequestHandler = (req, _res, next) => {
      next();
      req.destroy();
    };
    expect(await outcomeOf([timeOut, body(Named)], JSON_TYPE, sized('{', 9))).toEqual([
      'malformedBody',
    ]);
  });
});

describe.each([
  ['JSON', body(Named), JSON_TYPE, '{"name":"a"}'],
  ['a form', form(Named), FORM_TYPE, 'name=a'],
  ['a multipart form', form(Named), MULTIPART_TYPE, multipart(part('name', 'a')).toString()],
])('what is thrown once %s has arrived', (_, binder, type, text) => {
  it('goes to Express, and does not end the process', async () => {
    const error = new Error('req.body is read-only');
    const lock: RequestHandler = (req, _res, next) => {
      Object.defineProperty(req, 'body', {
        set() {
          throw error;
        },
      });
      next();
    };
    expect(await outcomeOf([lock, binder], type, sized(text))).toBe(error);
  });
});

describe('an upload that breaks off', () => {
  it("is the client's error", async () => {
    const handlers = [multer().any(), form(Named)];
    const type = 'multipart/form-data; boundary=x';
    expect(await outcomeOf(handlers, type, sized('--x\r\n', 100), { hangsUp: true })).toEqual([
      'malformedBody',
    ]);
  });
});

describe.each([
  ['no parser', []],
  ['express.json', [express.json()]],
])('a chunked body after %s', (_, earlier) => {
  const send = (chunks: string) =>
    outcomeOf(
      [...earlier, body(Named)],
      JSON_TYPE,
      `Transfer-Encoding: chunked\r\n\r\n${chunks}0\r\n\r\n`,
    );

  it('is missing if it has no chunks', async () => {
    expect(await send('')).toEqual(['missingBody']);
  });

  it('binds if it is an empty object', async () => {
    expect(await send('2\r\n{}\r\n')).toEqual({});
  });
});

describe('the asynchronous context of a request', () => {
  it('reaches the handler and the advice', async () => {
    const storage = new AsyncLocalStorage<string>();
    const client = serve(
      (app) => {
        app.use((req, _res, next) => storage.run(req.url, next));
        app.post('/:any', body(Named), (_req, res) => void res.json(storage.getStore()));
      },
      { format: () => storage.getStore() },
    );
    expect((await client.post('/good').send({ name: 'a' })).body).toBe('/good');
    expect((await client.post('/bad').send({ name: 1 })).body).toBe('/bad');
  });
});

describe('a body of a known length', () => {
  it('is bound whole when it arrives in many pieces that split its characters', async () => {
    const name = '€'.repeat(200_000);
    const text = JSON.stringify({ name });
    const rest = sized(text, Buffer.byteLength(text));
    expect(await outcomeOf([body(Named)], JSON_TYPE, rest)).toEqual({ name });
  });

  it('is left alone by a parser that comes after the binder', async () => {
    const handlers = [body(Named), express.json()];
    expect(await outcomeOf(handlers, JSON_TYPE, sized('{"name":"a","b":1}'))).toEqual({
      name: 'a',
    });
  });
});
