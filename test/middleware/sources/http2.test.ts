import { EventEmitter, once } from 'node:events';
import { connect, createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { type Request, type RequestHandler, type Response, Router } from 'express';
import { type BindException, body, form, optional } from 'express-databinder';
import { describe, expect, it, onTestFinished } from 'vitest';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

const Named = { name: optional(String) };
const JSON_TYPE = { 'content-type': 'application/json' };
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };

/** An Express app replaces the prototype of a request, so over HTTP/2 only its router can be used. */
async function open(binders: unknown[], headers: object, endStream = false) {
  const router = Router().post('/', ...(binders as RequestHandler[]));
  const events = new EventEmitter();
  const server = createServer((req, res) => {
    const request = req as unknown as Request;
    router(request, res as unknown as Response, (error?: unknown) => {
      const result = (error as BindException | undefined)?.getBindingResult();
      const outcome: unknown = result?.getAllErrors()[0]?.code ?? request.body ?? 'absent';
      events.emit('outcome', outcome);
      res.end(JSON.stringify(outcome));
    });
    events.emit('request');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = connect(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  const stream = session.request({ ':method': 'POST', ...headers }, { endStream });
  return { events, session, stream: stream.on('error', () => undefined) };
}

async function send(binders: unknown[], headers: object, bytes?: Buffer | string) {
  const { stream } = await open(binders, headers);
  return JSON.parse(await text(stream.end(bytes))) as unknown;
}

describe('a body over HTTP/2, without Content-Length', () => {
  const later: RequestHandler = (_req, _res, next) => void setTimeout(next, 20);

  it.each([
    ['JSON', body(Named), JSON_TYPE, '{"name":"a"}'],
    ['optional JSON', body(Named, { optional: true }), JSON_TYPE, '{"name":"a"}'],
    ['a form', form(Named), FORM_TYPE, 'name=a'],
    ['gzip', form(Named), { ...FORM_TYPE, 'content-encoding': 'gzip' }, gzipSync('name=a')],
    ['multipart', form(Named), { 'content-type': MULTIPART_TYPE }, multipart(part('name', 'a'))],
  ])('is read if it is %s, also late or twice', async (_, binder, headers, bytes) => {
    for (const binders of [[binder], [later, binder], [binder, later, binder]]) {
      expect(await send(binders, headers, bytes)).toEqual({ name: 'a' });
    }
  });

  it('is absent if it has no bytes', async () => {
    const binder = body(Named, { optional: true });
    expect(await send([binder, binder], {})).toBe('absent');
    expect(await send([later, binder], JSON_TYPE)).toBe('absent');
    expect(await send([body(Named)], JSON_TYPE)).toBe('missingBody');
    expect(await text((await open([binder], {}, true)).stream)).toBe('"absent"');
  });

  it('needs a media type, and keeps to the limit', async () => {
    expect(await send([body(Named)], {}, '{}')).toBe('unsupportedMediaType');
    const small = form(Named, { limits: { bodyBytes: 5 } });
    expect(await send([small], FORM_TYPE, 'name=a')).toBe('bodyTooLarge');
  });

  it.each(['', 'name=cut'])('is refused if its sender hangs up after "%s"', async (sent) => {
    const { events, session, stream } = await open([form(Named)], FORM_TYPE);
    if (sent) stream.write(sent);
    await once(events, 'request');
    // The answer to a ping shows that all before it has arrived.
    session.ping(() => session.destroy());
    expect(await once(events, 'outcome')).toEqual(['malformedBody']);
  });
});
