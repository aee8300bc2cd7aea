import { createRequire } from 'node:module';
import { join } from 'node:path';
import request, { type Response } from 'supertest';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { blocksOf, writeFiles } from '../support/manual';
import { createProject, linkPackages } from './support/project';
import { node, ownPackage, toolPackage, TSC } from './support/tools';

const LIBRARIES = [
  '@google-cloud/functions-framework',
  '@nestjs/common',
  '@nestjs/core',
  '@types/validator',
  'serverless-http',
  'tsyringe',
  'typeorm',
  'validator',
];

const errorsOf = ({ status, body }: Pick<Response, 'status' | 'body'>) => [
  status,
  ...body.errors.map(({ field, code }: Record<string, string>) => `${field} ${code}`),
];

describe.each([true, false])('the recipes, with emitted types: %s', (emitDecoratorMetadata) => {
  const warn = vi.spyOn(process, 'emitWarning');
  let hosts: ReturnType<NodeJS.Require>;

  beforeAll(async () => {
    const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata };
    const folder = createProject('recipes', { compilerOptions });
    writeFiles(folder, blocksOf('docs/recipes.md'));
    linkPackages(folder, toolPackage, LIBRARIES);
    linkPackages(folder, ownPackage, [
      'multer',
      '@types/multer',
      'bson',
      'decimal.js',
      '@hookform/resolvers',
    ]);
    await node(folder, TSC['7']);
    hosts = createRequire(import.meta.url)(join(folder, 'out/hosts.js'));
  });

  afterEach(() => {
    expect(warn.mock.calls.filter((call) => JSON.stringify(call).includes('DataBinder'))).toEqual(
      [],
    );
  });

  test("validator.js's formats are constraints", () => {
    const codesOf = (input: object) => {
      const errors: { code: string }[] = hosts
        .compile(hosts.Supplier)
        .bindSync(input)
        .getAllErrors();
      return errors.map(({ code }) => code);
    };
    const account = 'DE89370400440532013000';
    expect(codesOf({ account })).toEqual([]);
    expect(codesOf({ account, color: '#ff8800', phone: '+4915123456789' })).toEqual([]);
    expect(codesOf({ account: 'DE00', color: 'red', phone: '1' })).toEqual([
      'IBAN',
      'HexColor',
      'Mobile',
    ]);
  });

  test("TypeORM saves a bound entity and its update, but not a client's id", async () => {
    const { app, books } = await hosts.startTypeOrm();
    const client = request(app);
    const emma = { title: 'Emma', subtitle: 'A Novel' };
    await client
      .post('/books')
      .send({ ...emma, id: 9, approved: true })
      .expect(201);
    expect(await books.find()).toEqual([{ ...emma, id: 1, approved: false }]);

    await books.update(1, { approved: true });
    await client.patch('/books/1').send({ id: 9, subtitle: null, approved: false }).expect(200);
    expect(errorsOf(await client.patch('/books/1').send({ title: '' }))).toEqual([
      400,
      'title NotBlank',
    ]);
    await client.patch('/books/2').send({ title: 'Persuasion' }).expect(404);
    expect(await books.find()).toEqual([{ id: 1, title: 'Emma', subtitle: null, approved: true }]);
  });

  test("tsyringe makes a constraint's class with its service", async () => {
    const join = (team: string) => request(hosts.members).post('/members').send({ team });
    await join('red').expect(201, { team: 'red' });
    expect(errorsOf(await join('green'))).toEqual([400, 'team KnownTeam']);
  });

  test('serverless-http passes JSON and files from a Lambda event', async () => {
    async function invoke(rawPath: string, message: globalThis.Response) {
      const { statusCode, body } = await hosts.handler({
        version: '2.0',
        rawPath,
        headers: { 'content-type': message.headers.get('content-type') },
        requestContext: { http: { method: 'POST' } },
        isBase64Encoded: true,
        body: Buffer.from(await message.arrayBuffer()).toString('base64'),
      });
      return { status: statusCode, body: JSON.parse(body) };
    }
    const order = (quantity: string) => invoke('/orders', globalThis.Response.json({ quantity }));
    expect(await order('2')).toEqual({ status: 201, body: { quantity: 2 } });
    expect(errorsOf(await order('two'))).toEqual([400, 'quantity typeMismatch']);

    const data = new FormData();
    data.append('scan', new File([new Uint8Array([0, 255, 128])], 'scan.png'));
    const upload = await invoke('/receipts', new globalThis.Response(data));
    expect(upload).toEqual({ status: 201, body: { bytes: 3 } });
  });

  test("Google's framework passes JSON and files, and answers malformed JSON itself", async () => {
    const post = (path: string) => request(hosts.cloudFunction).post(path);
    await post('/orders').send({ quantity: '2' }).expect(201, { quantity: 2 });
    expect(errorsOf(await post('/orders').send({}))).toEqual([400, 'quantity required']);
    await post('/receipts')
      .attach('scan', Buffer.from([0, 255, 128]), 'scan.png')
      .expect(201, { bytes: 3 });
    await post('/orders').type('json').send('{').expect(400).expect('content-type', /html/);
  });

  test("Nest binds a body, and answers its errors in the client's language", async () => {
    const server = await hosts.startNest();
    await request(server)
      .post('/cats')
      .send({ name: 'Tom', lives: 9 })
      .expect(201, { name: 'Tom' });
    const response = await request(server).post('/cats').set('Accept-Language', 'de').send({});
    expect(errorsOf(response)).toEqual([400, 'name NotBlank']);
    expect(response.headers['content-language']).toBe('de');
    await request(server)
      .post('/cats')
      .expect(400)
      .expect('content-type', /problem/);
  });
});
