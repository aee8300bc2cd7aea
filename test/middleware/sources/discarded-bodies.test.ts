import { once } from 'node:events';
import { type AddressInfo, connect } from 'node:net';
import express, { type Request } from 'express';
import { body, controllerAdvice, form, UploadedFile } from 'express-databinder';
import { describe, expect, it, onTestFinished } from 'vitest';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

const CONTENT = multipart(part('file', Buffer.alloc(4 * 2 ** 20, 'upload'), 'a.bin'));
const limits = { bodyBytes: 100, fileBytes: 100 };

/** Sends the whole body and then a second request, on one connection. Gives both statuses. */
async function statusesOf(path: string, type: string, watch: (request: Request) => void) {
  const app = express();
  app.post('/:any', (req, _res, next) => {
    watch(req);
    next();
  });
  app.post('/form', form({ file: UploadedFile }, { limits }));
  app.post('/json', body({ name: String }, { limits }));
  app.get('/', (_req, res) => void res.end());
  const server = app.use(controllerAdvice()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const client = connect((server.address() as AddressInfo).port, '127.0.0.1');
  client.write(
    `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nContent-Length: ${CONTENT.length}\r\n\r\n`,
  );
  client.write(CONTENT);
  client.write('GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  return (await client.toArray()).join('').match(/(?<=HTTP\/1\.1 )\d+/g);
}

describe.each([
  ['/form', MULTIPART_TYPE],
  ['/json', 'application/json'],
])('the rest of a body that %s has refused', (path, type) => {
  it('is freed as it arrives, and the connection serves the next request', async () => {
    const chunks: Buffer[] = [];
    const statuses = await statusesOf(path, type, (request) => {
      const push = request.push.bind(request);
      request.push = (chunk: Buffer | null) => {
        if (chunk) chunks.push(chunk);
        return push(chunk);
      };
    });
    expect(statuses).toEqual(['413', '200']);
    expect(chunks.reduce((sum, { length }) => sum + length, 0)).toBeLessThan(CONTENT.length / 2);
  });

  it('stays whole for another middleware that listens to it', async () => {
    const chunks: Buffer[] = [];
    const statuses = await statusesOf(path, type, (request) => {
      request.pause().on('data', (chunk: Buffer) => chunks.push(chunk));
    });
    expect(statuses).toEqual(['413', '200']);
    expect(Buffer.concat(chunks).equals(CONTENT)).toBe(true);
  });
});
