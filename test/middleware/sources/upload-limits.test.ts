import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import type { Request, Response } from 'express';
import {
  body,
  FileSize,
  form,
  Json,
  optional,
  type RouteOptions,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { listen } from '../../support/listen';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

const Upload = {
  file: optional(UploadedFile),
  icon: optional(UploadedFile, FileSize({ max: 10 })),
};
const headers = { 'content-type': MULTIPART_TYPE };
const fileOf = (size: number, name = 'file') => part(name, Buffer.alloc(size), 'f');

/** `/` answers at once. `/hold` leaves its response to the test. */
async function start(limits: RouteOptions['limits'] = { fileBytes: 1000, totalFileBytes: 1500 }) {
  const events = new EventEmitter();
  const url = await listen((app) => {
    app.post('/', form(Upload, { limits }), (_req, res) => void res.json({}));
    app.post('/hold', form(Upload, { limits }), (req, res) => void events.emit('held', res, req));
    app.post('/json', body(Json), (_req, res) => void res.json({}));
  });
  const send = (bytes: Buffer, more = {}, path = '/') =>
    fetch(url + path, {
      method: 'POST',
      headers: { ...headers, ...more },
      body: new Uint8Array(bytes),
    });
  const statusFor = async (size: number, name?: string) =>
    (await send(multipart(fileOf(size, name)))).status;
  const open = (path: string) => {
    const request = httpRequest(url + path, { method: 'POST', headers });
    onTestFinished(() => void request.destroy());
    return request.on('error', () => undefined);
  };
  const hold = async (size: number) => {
    const request = open('/hold').end(multipart(fileOf(size)));
    const [response] = (await once(events, 'held')) as [Response];
    return { request, response };
  };
  const until = (status: number) =>
    vi.waitFor(async () => expect(await statusFor(1000)).toBe(status), 10_000);
  // The count belongs to the process, so an earlier test's connections may still be closing.
  await vi.waitFor(async () => expect(await statusFor(1)).toBe(200), 10_000);
  return { url, events, send, statusFor, open, hold, until };
}

describe('limits.totalFileBytes', () => {
  it('refuses an upload that would pass it, until an earlier one is answered', async () => {
    const { send, statusFor, hold } = await start();
    const { response } = await hold(1000);
    expect(await statusFor(500)).toBe(200);
    const refused = await send(multipart(fileOf(501)), { 'accept-language': 'de' });
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '5']);
    expect(await refused.json()).toMatchObject({
      errors: [{ code: 'uploadCapacity', message: expect.stringContaining('zu viele Dateien') }],
    });
    await once(response.end(), 'close');
    expect(await statusFor(1000)).toBe(200);
  });

  it('counts only the bytes that are kept', async () => {
    const { statusFor, hold } = await start();
    const { response } = await hold(1000);
    expect([await statusFor(900, 'unknown'), await statusFor(900, 'icon')]).toEqual([200, 400]);
    await once(response.end(), 'close');
  });

  it('is never less than fileBytes', async () => {
    const { statusFor } = await start({ fileBytes: 1000, totalFileBytes: 1 });
    expect([await statusFor(1000), await statusFor(1001)]).toEqual([200, 413]);
  });

  it('gets back the share of a sender that hangs up while it sends', async () => {
    const { open, until } = await start();
    const request = open('/');
    request.write(fileOf(1000));
    await until(503);
    request.destroy();
    await until(200);
  });

  it('gets back the share of a sender that hangs up while the handler works', async () => {
    const { hold, statusFor, until } = await start();
    const { request } = await hold(1000);
    expect(await statusFor(1000)).toBe(503);
    request.destroy();
    await until(200);
  });

  it('gets back the share of a refused upload at once', async () => {
    const { open, statusFor } = await start();
    const request = open('/');
    request.write(Buffer.concat([fileOf(1000), fileOf(10)]));
    expect((await once(request, 'response'))[0].statusCode).toBe(413);
    expect(await statusFor(1000)).toBe(200);
  });

  it('gets back the share of a request that waits behind another on its connection', async () => {
    const { url, events, statusFor, until } = await start();
    const held: Request[] = [];
    events.on('held', (_, request: Request) => held.push(request));
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    for (const bytes of [multipart(), multipart(fileOf(1000))]) {
      const head = `Host: localhost\r\nContent-Type: ${MULTIPART_TYPE}\r\nContent-Length: ${bytes.length}`;
      socket.write(`POST /hold HTTP/1.1\r\n${head}\r\n\r\n${bytes.toString()}`);
    }
    await vi.waitFor(() => expect(held).toHaveLength(2), 10_000);
    expect(await statusFor(1000)).toBe(503);
    socket.destroy();
    await until(200);
  });
});

describe('a compressed upload', () => {
  const MEBIBYTE = 2 ** 20;
  const gzip = { 'content-encoding': 'gzip' };

  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('is refused if %s makes it grow a hundredfold beyond bodyBytes', async (coding, compress) => {
    const { send } = await start({ bodyBytes: 100_000 });
    const post = (size: number) =>
      send(compress(multipart(fileOf(size))), { 'content-encoding': coding });
    expect((await post(99_000)).status).toBe(200);
    expect(await (await post(200_000)).json()).toMatchObject({
      status: 413,
      errors: [{ code: 'bodyTooLarge', message: expect.stringContaining('Send it uncompressed') }],
    });
  });

  it('is read if it grows less', async () => {
    const { send } = await start({});
    const text = randomBytes(MEBIBYTE).toString('hex');
    expect((await send(gzipSync(multipart(part('file', text, 'f'))), gzip)).status).toBe(200);
  });

  it('is refused if it goes on without decompressing to anything', async () => {
    const { send } = await start({});
    const named = Buffer.from([0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3]);
    const endlessName = Buffer.concat([named, Buffer.alloc(2 * MEBIBYTE, 'a')]);
    const json = { ...gzip, 'content-type': 'application/json' };
    expect((await send(endlessName, json, '/json')).status).toBe(413);
  });
});
