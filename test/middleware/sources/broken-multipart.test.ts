import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import { type BindException, form, optional, type Problem, UploadedFile } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { listen } from '../../support/listen';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

const Upload = { title: optional(String), file: optional(UploadedFile) };
const good = multipart(part('title', 'a'), part('file', 'content', 'f'));
const MALFORMED = [400, 'The multipart form is incomplete or malformed.'];
const NO_BOUNDARY = [
  400,
  'The Content-Type header does not name the boundary of the multipart form.',
];
const TOO_MANY = [413, 'The form has too many fields or files.'];

async function start() {
  let onError: (code?: string) => void = () => undefined;
  const nextError = new Promise((resolve) => (onError = resolve));
  const url = await listen((app) => {
    app.post('/', form(Upload), (req, res) => void res.json(req.body.title));
    app.use(((error: BindException, _req, _res, next) => {
      onError(error.getBindingResult().getAllErrors()[0]?.code);
      next(error);
    }) as ErrorRequestHandler);
  });
  async function send(body: Buffer | string, type = MULTIPART_TYPE) {
    const headers = { 'content-type': type };
    const response = await fetch(url, { method: 'POST', headers, body: Buffer.from(body) });
    const answer = (await response.json()) as Problem;
    return [response.status, response.ok ? answer : answer.errors[0]?.message];
  }
  return { url, send, nextError };
}

describe('a broken multipart body', () => {
  it.each<[string, Buffer | string, unknown[], string?]>([
    ['is cut short in a file', good.subarray(0, -14), MALFORMED],
    ['is cut short in a header', good.subarray(0, 20), MALFORMED],
    ['lacks its last boundary', part('title', 'a'), MALFORMED],
    ['has another boundary', good, MALFORMED, 'multipart/form-data; boundary=other'],
    ['has no boundary', good, NO_BOUNDARY, 'multipart/form-data'],
    ['has an empty boundary', good, NO_BOUNDARY, 'multipart/form-data; boundary=""'],
    ['has a part without a name', multipart(part('', 'a')), MALFORMED],
    ['has a part without a disposition', multipart('--b\r\nA: b\r\n\r\nx\r\n'), MALFORMED],
    ['has a huge part header', multipart(part('x'.repeat(2_000_000), 'a')), MALFORMED],
    ['has thousands of fields', multipart(...Array(5000).fill(part('a', 'b'))), TOO_MANY],
    ['has thousands of files', multipart(...Array(5000).fill(part('a', 'b', 'c'))), TOO_MANY],
    [
      'has thousands of nameless parts',
      multipart('--b\r\nA: b\r\n\r\n\r\n'.repeat(5000)),
      TOO_MANY,
    ],
    ['has no part in 12 MB', Buffer.alloc(12_000_000), [413, 'The request body is too large.']],
  ])('is refused if it %s, and the next request is served', async (_, body, expected, type) => {
    const { send } = await start();
    expect(await send(body, type)).toEqual(expected);
    expect(await send(good)).toEqual([200, 'a']);
  });

  it('is refused if its sender hangs up, and the next request is served', async () => {
    const { url, send, nextError } = await start();
    const headers = { 'content-type': MULTIPART_TYPE, expect: '100-continue' };
    const request = httpRequest(url, { method: 'POST', headers }).on('error', () => undefined);
    await once(request, 'continue');
    request.write(good.subarray(0, -14), () => request.destroy());
    expect(await nextError).toBe('malformedBody');
    expect(await send(good)).toEqual([200, 'a']);
  });

  it('is refused at the limit, while its sender is still sending', async () => {
    const { url } = await start();
    const request = httpRequest(url, {
      method: 'POST',
      headers: { 'content-type': MULTIPART_TYPE },
    });
    request.on('error', () => undefined).write(part('file', Buffer.alloc(11 * 2 ** 20), 'f'));
    expect((await once(request, 'response'))[0].statusCode).toBe(413);
    request.destroy();
  });
});
