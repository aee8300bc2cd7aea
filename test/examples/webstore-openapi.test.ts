import { once } from 'node:events';
import type { Server } from 'node:http';
import type { PGlite } from '@electric-sql/pglite';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import type { OpenApiDocument } from 'express-databinder';
import request from 'supertest';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { createApp } from '../../examples/webstore/app';
import { openDatabase } from '../../examples/webstore/database/database';

interface Described {
  $ref?: string;
  content?: Record<string, { schema: object }>;
}

const PNG = Buffer.from('89504e470d0a1a0a', 'hex');
const ajv = addFormats(new Ajv2020({ strict: false }));
const seen = new Set<string>();

let db: PGlite;
let server: Server;
let document: OpenApiDocument;

beforeAll(async () => {
  db = await openDatabase();
  server = createApp(db).listen(0, '127.0.0.1');
  await once(server, 'listening');
  document = (await request(server).get('/api/openapi.json')).body;
  // So that a key which the document does not name fails too.
  for (const schema of Object.values(document.components.schemas))
    schema.additionalProperties = false;
});
afterAll(async () => {
  server.close();
  await db.close();
});

const operations = () =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method, operation })),
  );

type Prepare = (test: request.Test) => request.Test;

/** Calls an operation, and expects the document to describe the response's status, type and body. */
async function call(
  operationId: string,
  status: number,
  id: unknown,
  prepare: Prepare = (test) => test,
) {
  const { path, method, operation } = operations().find(
    (one) => one.operation.operationId === operationId,
  )!;
  const url = path.replace('{id}', String(id));
  const response = await prepare(request(server)[method as 'get'](url)).expect(status);
  const stated: Described =
    operation.responses[status] ?? expect.fail(`${operationId} lacks ${status}`);
  const { content = {} }: Described =
    document.components.responses[stated.$ref?.split('/').at(-1) ?? ''] ?? stated;
  if (Buffer.isBuffer(response.body)) {
    expect(Object.keys(content)).toEqual(['*/*']);
  } else {
    expect(Object.keys(content)).toEqual([response.type]);
    const fits = ajv.compile({
      ...content[response.type]!.schema,
      components: document.components,
    });
    expect(fits(response.body) || fits.errors, `${operationId} ${status}`).toBe(true);
  }
  seen.add(`${operationId} ${status}`);
  return response.body;
}

const sending =
  (json: object): Prepare =>
  (test) =>
    test.send(json);

it('gives every response that its document lists, in the shape that is stated', async () => {
  // The advice logs the URIError for %E0, whose text it keeps from the client.
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const resources = [
    ['Product', { name: 'Lamp', unitPrice: 10 }, { unitPrice: 12.5 }],
    ['Customer', { name: 'Ida', email: 'ida@example.com' }, { birthDate: '1990-01-31' }],
    [
      'Order',
      { customerId: 1, lines: [{ productId: 1, quantity: 1 }] },
      { deliverOn: '2999-01-01' },
    ],
  ] as const;
  for (const [name, created, changes] of resources) {
    const { id } = await call(`create${name}`, 201, '', sending(created));
    await call(`list${name}s`, 200, '');
    await call(`list${name}s`, 400, '', (test) => test.query('page=0'));
    await call(`get${name}`, 200, id);
    await call(`update${name}`, 200, id, sending(changes));
    for (const operationId of [`get${name}`, `update${name}`]) {
      await call(operationId, 400, 'x', sending({}));
      await call(operationId, 400, '%E0', sending({}));
      await call(operationId, 404, 999, sending({}));
    }
    for (const operationId of [`create${name}`, `update${name}`]) {
      await call(operationId, 400, id, sending({ name: 1, note: 1 }));
      await call(operationId, 413, id, sending({ name: 'x'.repeat(2 ** 20) }));
      await call(operationId, 415, id, (test) => test.type('text').send('x'));
    }
  }

  const image =
    (content: Buffer): Prepare =>
    (test) =>
      test.attach('image', content, 'a.png');
  await call('getProductImage', 404, 1);
  await call('setProductImage', 201, 1, image(PNG));
  await call('setProductImage', 400, 1, image(Buffer.from('text')));
  await call('setProductImage', 404, 999, image(PNG));
  await call('setProductImage', 413, 1, (test) => image(PNG)(image(PNG)(test)));
  await call('setProductImage', 415, 1, sending({}));
  await call('getProductImage', 200, 1);
  await call('getProductImage', 400, 'x');

  const listed = operations().flatMap(({ operation }) =>
    Object.keys(operation.responses).map((status) => `${operation.operationId} ${status}`),
  );
  expect([...seen].sort()).toEqual(listed.sort());
});

it('gives each operation a summary and a tag', () => {
  expect(operations()).toHaveLength(14);
  for (const { operation } of operations()) {
    expect(operation).toMatchObject({ summary: expect.any(String), tags: [expect.any(String)] });
  }
});
