import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express, { type RequestHandler } from 'express';
import {
  Each,
  Field,
  FileSize,
  form,
  Integer,
  Json,
  mapOf,
  Min,
  NotNull,
  oneOf,
  query,
  type RouteOptions,
  UploadedFile,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dto } from '../support/dto';
import { echo, problemsOf, serve } from '../support/http';
import { captureWarnings } from '../support/results';

const Item = dto({ sku: String, qty: { type: Integer, rules: [Min(1)] } });
const Order = dto({
  name: String,
  admin: Boolean,
  address: dto({ city: String }),
  items: [Item],
  tags: [String],
  ids: [Integer],
  prices: mapOf(Integer),
  method: oneOf('kind', { item: Item, many: dto({ ids: [Integer] }) }),
  size: { type: Integer, name: 'page.size' },
});

const post = (text: string | Buffer, earlier: RequestHandler[] = [], options?: RouteOptions) =>
  serve((app) => app.post('/', ...earlier, form(Order, options), echo))
    .post('/')
    .type('form')
    .serialize((data) => data as string)
    .send(text);
const get = (parser: string | false) => (text: string) =>
  serve((app) =>
    app.set('query parser', parser).get('/', query(Order), (req, res) => void res.json(req.query)),
  ).get(`/?${text}`);
const multipart = (text: string) => {
  const request = serve((app) => app.post('/', multer().none(), form(Order), echo)).post('/');
  for (const [key, value] of new URLSearchParams(text)) void request.field(key, value);
  return request;
};
const flat = express.urlencoded({ extended: false });
const extended = express.urlencoded({ extended: true });

describe.each([
  ['a form', (text: string) => post(text)],
  ['a form after express.urlencoded', (text: string) => post(text, [flat])],
  ['a form after the extended express.urlencoded', (text: string) => post(text, [extended])],
  ['a form after express.json', (text: string) => post(text, [express.json()])],
  ['a form after express.raw', (text: string) => post(text, [express.raw({ type: '*/*' })])],
  ['a form after express.text', (text: string) => post(text, [express.text({ type: '*/*' })])],
  ['a multipart form', multipart],
  ['a query with the simple parser', get('simple')],
  ['a query with the extended parser', get('extended')],
  ['a query with no parser', get(false)],
])('%s', (_, send) => {
  it.each([
    ['name=Zo%C3%AB+%26+co&admin=on&page.size=5', { name: 'Zoë & co', admin: true, size: 5 }],
    ['address.city=Oslo', { address: { city: 'Oslo' } }],
    ['address%5Bcity%5D=Oslo', { address: { city: 'Oslo' } }],
    [
      'items[1][qty]=2&items[0][qty]=1&items[0][sku]=a',
      { items: [{ sku: 'a', qty: 1 }, { qty: 2 }] },
    ],
    ['tags[]=a&tags[]=b&ids=1&ids=2', { tags: ['a', 'b'], ids: [1, 2] }],
    ['tags=a,b&ids[]=1', { tags: ['a,b'], ids: [1] }],
    ['ids=&admin=&name=', { name: '' }],
    ['ids[999999999]=2&ids[5000]=1', { ids: [1, 2] }],
    ['prices[a.b]=1&prices[eur]=2', { prices: { 'a.b': 1, eur: 2 } }],
    ['method.kind=many&method.ids=7', { method: { kind: 'many', ids: [7] } }],
    ['__proto__[admin]=1&__proto__.admin=1&constructor[prototype][admin]=1&name=a', { name: 'a' }],
  ])('reads %s', async (text, expected) => {
    expect((await send(text)).body).toEqual(expected);
    expect('admin' in {}).toBe(false);
  });

  it('refuses a shape that does not fit the type', async () => {
    expect(problemsOf(await send('name=a&name=b&address=x&ids[x]=1'))).toEqual([
      'name typeMismatch',
      'address typeMismatch',
      'ids typeMismatch',
    ]);
  });
});

describe('the keys of a form', () => {
  it.each([[[]], [[flat]]])('reads a dot after an index', async (earlier) => {
    expect((await post('items[0].qty=1&items[0].sku=a', earlier)).body).toEqual({
      items: [{ sku: 'a', qty: 1 }],
    });
  });

  it('refuses a dot after an index, which the extended parser has cut off', async () => {
    expect((await post('items[0].qty=1', [extended])).status).toBe(400);
  });

  it('starts a new element when a key under [] comes again, and guesses no pairs once the order is lost', async () => {
    const text = 'items[][sku]=a&items[][qty]=1&items[][sku]=b&items[][qty]=2';
    expect((await post(text)).body.items).toEqual([
      { sku: 'a', qty: 1 },
      { sku: 'b', qty: 2 },
    ]);
    expect(problemsOf(await post(text, [flat]))).toEqual([
      'items[0].sku typeMismatch',
      'items[0].qty typeMismatch',
    ]);
  });

  it('loses no value of a Json field whose keys mix a list with an object', async () => {
    const client = serve((app) => app.post('/', form(dto({ extra: Json })), echo));
    expect((await client.post('/').send('extra=1&extra[]=2&extra.a=3')).body).toEqual({
      extra: ['1', '2', { a: '3' }],
    });
  });

  it('reports an element by the index that was sent', async () => {
    expect((await post('items[7].qty=0&items[3].qty=1')).body.errors).toMatchObject([
      { field: 'items[7].qty', pointer: '#/items/7/qty', code: 'Min' },
    ]);
  });

  it.each([[[]], [[flat]], [[extended]]])(
    'refuses more keys than the limit, and never cuts them short',
    async (earlier) => {
      expect((await post('ids=1&'.repeat(998) + 'ids=1', earlier)).body.ids).toHaveLength(999);
      const response = await post('ids=1&'.repeat(1001) + 'admin=1', earlier);
      expect([response.status, problemsOf(response)]).toEqual([413, ['bodyTooLarge']]);
    },
  );

  it('reads all the keys of a long query', async () => {
    expect((await get('extended')('ids=1&'.repeat(1500))).body.ids).toHaveLength(1500);
  });

  it('refuses a key that is nested too deeply', async () => {
    const text = `x${'[x]'.repeat(64)}=1`;
    for (const request of [
      post(text),
      post(text, [flat]),
      post(text, [extended]),
      get('simple')(text),
      multipart(text),
    ]) {
      expect(problemsOf(await request)).toEqual(['tooDeep']);
    }
  });
});

describe('the bytes of a form', () => {
  it('decodes a declared charset, and refuses bad UTF-8 at its field', async () => {
    const type = 'application/x-www-form-urlencoded; charset=windows-1252';
    expect((await post('name=Zo%EB+%80').set('Content-Type', type)).body).toEqual({
      name: 'Zoë €',
    });
    for (const request of [post('name=Zo%EB'), get('simple')('name=Zo%EB')]) {
      expect((await request).body.errors).toMatchObject([
        { field: 'name', message: 'must be text encoded as UTF-8' },
      ]);
    }
  });

  it('keeps a lone percent sign, and reads unescaped UTF-8', async () => {
    expect((await post('\uFEFFname=100%&tags=ë')).body).toEqual({ name: '100%', tags: ['ë'] });
  });

  it('takes no bytes for a form of unticked boxes, and converts text although strict', async () => {
    expect((await post('')).body).toEqual({});
    expect((await post('admin=on', [], { strict: true })).body).toEqual({ admin: true });
  });

  it('refuses JSON', async () => {
    const response = await post('{}').type('json');
    expect([response.status, problemsOf(response)]).toEqual([415, ['unsupportedMediaType']]);
  });

  it('does not take a form that a middleware has swallowed for an empty one', async () => {
    const response = await post('name=a', [(req, _res, next) => void req.resume().on('end', next)]);
    expect([response.status, response.body.passedOn]).toEqual([
      500,
      expect.stringContaining('earlier middleware'),
    ]);
  });
});

describe('uploads', () => {
  class Album {
    @Field(String) title?: string;
    @Field(UploadedFile) cover?: UploadedFile;
    @Field([UploadedFile]) @Each(FileSize({ max: 3 })) photos?: UploadedFile[];
  }
  const upload = (...earlier: RequestHandler[]) =>
    serve(
      (app) =>
        app.post('/', ...earlier, form(Album), ({ body: { cover, photos } }, res) => {
          const read = (file: UploadedFile) => String(file.buffer ?? readFileSync(file.path));
          res.json({ cover: cover && read(cover), photos: photos?.map(read) });
        }),
      { includeRejectedValue: true },
    ).post('/');
  const bytes = (text: string) => Buffer.from(text);
  const raw = (earlier: RequestHandler, text: string) =>
    upload(earlier).set('Content-Type', 'multipart/form-data; boundary=b').send(text);

  it.each(['memory', 'disk'])(
    'binds the files of single, array, fields and any, from %s',
    async (storage) => {
      const dest = mkdtempSync(join(tmpdir(), 'uploads-'));
      onTestFinished(() => rmSync(dest, { recursive: true }));
      const files = multer(storage === 'disk' ? { dest } : {});
      expect(
        (await upload(files.single('cover')).attach('cover', bytes('c'), 'c.png')).body,
      ).toEqual({ cover: 'c' });
      expect(
        (await upload(files.array('photos')).attach('photos', bytes('p'), 'p.png')).body,
      ).toEqual({ photos: ['p'] });
      for (const earlier of [files.any(), files.fields([{ name: 'cover' }, { name: 'photos' }])]) {
        const response = await upload(earlier)
          .attach('photos', bytes('1'), '1.png')
          .attach('cover', bytes('c'), 'c.png')
          .attach('photos', bytes('2'), '2.png');
        expect(response.body).toEqual({ cover: 'c', photos: ['1', '2'] });
      }
    },
  );

  it('checks each file of a list, and shows no content of a rejected one', async () => {
    const response = await upload(multer().any())
      .attach('photos[]', bytes('1'), '1.png')
      .attach('photos[]', bytes('1234'), '2.png');
    expect(problemsOf(response)).toEqual(['photos[1] FileSize']);
    expect(response.body.errors[0].rejectedValue).toEqual({
      originalname: '2.png',
      mimetype: 'image/png',
      size: 4,
    });
  });

  it('refuses two files for one, a file for text, and text that poses as a file', async () => {
    const twice = upload(multer().any())
      .attach('title', bytes('t'), 't')
      .attach('cover', bytes('1'), '1')
      .attach('cover', bytes('2'), '2');
    expect(problemsOf(await twice)).toEqual(['title typeMismatch', 'cover typeMismatch']);
    const posing = upload(multer().any()).field({
      'cover[path]': 'secret.txt',
      'cover[mimetype]': 'a/b',
      'cover[buffer]': 'x',
    });
    expect(problemsOf(await posing)).toEqual(['cover typeMismatch']);
  });

  it('takes an empty file input for no file', async () => {
    const type = dto({ cover: { type: UploadedFile, rules: [NotNull()] }, photos: [UploadedFile] });
    const part = (name: string) =>
      `--b\r\nContent-Disposition: form-data; name="${name}"; filename=""\r\nContent-Type: application/octet-stream\r\n\r\n\r\n`;
    const client = serve((app) => app.post('/', multer().any(), form(type)));
    const browser = await client
      .post('/')
      .set('Content-Type', 'multipart/form-data; boundary=b')
      .send(`${part('cover')}${part('photos')}--b--\r\n`);
    expect(problemsOf(browser)).toEqual(['cover NotNull']);
    expect(problemsOf(await client.post('/').send('cover=&photos='))).toEqual(['cover NotNull']);
  });

  it.each([
    ['a file over its limit', multer({ limits: { fileSize: 1 } }).any(), 413, 'cover bodyTooLarge'],
    [
      'a value over its limit',
      multer({ limits: { fieldSize: 1 } }).any(),
      413,
      'title bodyTooLarge',
    ],
    ['too many files', multer({ limits: { files: 0 } }).any(), 413, 'bodyTooLarge'],
    ['too many fields', multer({ limits: { fields: 0 } }).any(), 413, 'bodyTooLarge'],
    ['an unexpected file', multer().single('other'), 400, 'cover unknownField'],
  ])("answers multer's error for %s", async (_, earlier, status, problem) => {
    const response = await upload(earlier)
      .field('title', 'long')
      .attach('cover', bytes('long'), 'c.png');
    expect([response.status, problemsOf(response)]).toEqual([status, [problem]]);
  });

  it('answers broken multipart bodies', async () => {
    const noBoundary = upload(multer().any()).set('Content-Type', 'multipart/form-data').send('x');
    for (const request of [
      noBoundary,
      raw(multer().any(), '--b\r\n'),
      raw(multer().any(), '--b\r\n bad\r\n\r\nx\r\n--b--'),
    ]) {
      expect(problemsOf(await request)).toEqual(['malformedBody']);
    }
  });

  it('blames a malformed Content-Type on the client, and not on a missing multer', async () => {
    const warnings = captureWarnings();
    const request = upload(multer().any()).set('Content-Type', 'multipart/form-data; boundary');
    expect(problemsOf(await request.send('x'))).toEqual(['malformedBody']);
    expect(warnings).toEqual([]);
  });

  it("answers multer's error for a list index over its limit", async () => {
    const limits = { fields: 10, fieldArrayIndexLimit: 10 };
    const response = await upload(multer({ limits }).any()).field('photos[11]', 'x');
    expect([response.status, problemsOf(response)]).toEqual([413, ['bodyTooLarge']]);
  });

  it("passes on the error of the app's file filter", async () => {
    const earlier = multer({
      fileFilter: (_req, _file, done) => done(new Error('disk full')),
    }).any();
    expect((await upload(earlier).attach('cover', bytes('c'), 'c')).body).toEqual({
      passedOn: 'disk full',
    });
  });

  it('refuses multipart without multer, and tells the developer', async () => {
    const warnings = captureWarnings();
    expect(problemsOf(await upload().field('title', 'a'))).toEqual(['unsupportedMediaType']);
    expect(warnings).toEqual([expect.stringContaining('needs multer')]);
  });
});
