import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RequestHandler } from 'express';
import {
  Each,
  Field,
  FileSize,
  FileType,
  form,
  NotBlank,
  NotNull,
  UploadedFile,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';
import { captureWarnings } from '../../support/results';

describe('uploads after multer', () => {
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

  it('blames a malformed Content-Type on the client', async () => {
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

  it('names the field whose brackets multer refuses', async () => {
    const earlier = multer({ limits: { fields: 10, fieldNestingDepth: 0 } }).any();
    expect((await upload(earlier).field('tags[]', 'a')).body.errors).toMatchObject([
      {
        field: 'tags[]',
        code: 'tooDeep',
        message: 'The field name tags[] has more brackets than the server allows.',
      },
    ]);
  });

  it('reports a file of the wrong size and type beside the other errors', async () => {
    class Product {
      @NotBlank() name!: string;
      @Field(UploadedFile) @FileSize({ max: 1024 }) @FileType(['image/*']) image?: UploadedFile;
    }
    const client = serve((app) => app.post('/', multer().single('image'), form(Product), echo));
    const response = await client
      .post('/')
      .field('name', '')
      .attach('image', Buffer.alloc(1025), 'a.pdf');
    expect(response.status).toBe(400);
    expect(problemsOf(response)).toEqual(['name NotBlank', 'image FileSize', 'image FileType']);
    expect(response.body.errors[1].message).toBe('must not be larger than 1 KB');
  });
});
