import { gzipSync } from 'node:zlib';
import express, { type RequestHandler } from 'express';
import {
  dtoOf,
  Each,
  type FieldType,
  FileSize,
  form,
  getBindingResult,
  group,
  mapOf,
  NotBlank,
  optional,
  required,
  type RouteOptions,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { problemsOf, serve } from '../../support/http';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';
import { captureWarnings } from '../../support/results';

const Album = dtoOf('Album', {
  title: optional(String, NotBlank()),
  cover: optional(UploadedFile, FileSize({ max: 4 })),
  photos: optional([UploadedFile]),
});
const title = part('title', 'a');

/** Answers with the body, in which each file is its content. */
const show: RequestHandler = (req, res) => {
  const replacer = (_: string, value?: Partial<UploadedFile>) => value?.buffer?.toString() ?? value;
  res.type('json').send(JSON.stringify(req.body, replacer));
};

function post(
  bytes: Buffer | string,
  options?: RouteOptions,
  type: FieldType = Album,
  handlers = (binder: RequestHandler) => [binder, show],
) {
  return serve((app) => app.post('/', ...handlers(form(type, options))))
    .post('/')
    .set('Content-Type', MULTIPART_TYPE)
    .send(bytes);
}

const outcomeOf = (response: Awaited<ReturnType<typeof post>>) => [
  response.status,
  ...problemsOf(response),
];

describe('a multipart form', () => {
  it('binds text and files in the order sent', async () => {
    const files = [part('photos', '1', 'a'), part('cover', 'c', 'c'), part('photos', '', 'b')];
    expect((await post(multipart(title, ...files))).body).toEqual({
      title: 'a',
      cover: 'c',
      photos: ['1', ''],
    });
  });

  it('describes a file as multer does, with its names in UTF-8 and without a folder', async () => {
    const bytes = multipart(part('größe', 'ab', '../blåbær %221%22.png', 'image/png'));
    const response = await post(bytes, {}, { größe: UploadedFile }, (binder) => [
      binder,
      (req, res) => void res.json(req.body),
    ]);
    expect(response.body.größe).toEqual({
      fieldname: 'größe',
      originalname: 'blåbær "1".png',
      encoding: '7bit',
      mimetype: 'image/png',
      size: 2,
      buffer: { type: 'Buffer', data: [97, 98] },
    });
  });

  it('binds files inside objects, lists and maps', async () => {
    const type = { pages: [{ scan: UploadedFile }], byLanguage: mapOf(UploadedFile) };
    const bytes = multipart(part('pages[0].scan', 's', 's'), part('byLanguage[de]', 'd', 'd'));
    expect((await post(bytes, {}, type)).body).toEqual({
      pages: [{ scan: 's' }],
      byLanguage: { de: 'd' },
    });
  });

  it('reads JSON parts as text, which limits.files does not count', async () => {
    const type = { meta: { size: Number }, ids: [Number], rows: [{ id: Number }] };
    const json = (name: string, text: string) => part(name, text, 'blob', 'application/json');
    const parts = [json('meta', '{"size":1}'), json('ids', '[1,2]'), json('rows', '[{"id":3}]')];
    expect((await post(multipart(...parts), { limits: { files: 1 } }, type)).body).toEqual({
      meta: { size: 1 },
      ids: [1, 2],
      rows: [{ id: 3 }],
    });
  });

  it("gives a whole file to a field's converter", async () => {
    const options: RouteOptions = {
      limits: { bodyBytes: 10 },
      initBinder: (binder) =>
        binder.registerConverter('image', (file) => ({
          bytes: (file as UploadedFile).buffer.length,
        })),
    };
    const bytes = multipart(part('image', Buffer.alloc(99), 'i'));
    expect((await post(bytes, options, { image: { bytes: Number } })).body).toEqual({
      image: { bytes: 99 },
    });
  });

  it('takes an empty file input for no file, and does not count it as one', async () => {
    const empty = (name: string) => part(name, '', '', 'application/octet-stream');
    const bytes = multipart(title, empty('cover'), empty('photos'));
    expect((await post(bytes, { limits: { files: 1 } })).body).toEqual({ title: 'a' });
  });

  it('refuses two files for one, a file for a string, and a string that poses as a file', async () => {
    const files = [part('title', 't', 't'), part('cover', '1', '1'), part('cover', '2', '2')];
    expect(problemsOf(await post(multipart(...files, part('photos[0][path]', 'x'))))).toEqual([
      'title typeMismatch',
      'cover typeMismatch',
      'photos[0] typeMismatch',
    ]);
  });

  it('decodes the charset of a part, and refuses bad UTF-8 at its field', async () => {
    const latin1 = Buffer.from('Zoë', 'latin1');
    const labelled = part('title', latin1, undefined, 'text/plain; charset=iso-8859-1');
    expect((await post(multipart(labelled))).body).toEqual({ title: 'Zoë' });
    expect((await post(multipart(part('title', '\uFFFD')))).body).toEqual({ title: '\uFFFD' });
    expect(problemsOf(await post(multipart(part('title', latin1))))).toEqual([
      'title typeMismatch',
    ]);
  });

  it('is read when compressed', async () => {
    const request = post(gzipSync(multipart(title))).set('Content-Encoding', 'gzip');
    expect((await request).body).toEqual({ title: 'a' });
  });

  it('is read again by a further binder, which must not need a discarded file', async () => {
    const bytes = multipart(title, part('other', 'o', 'o'));
    const after = (type: FieldType) =>
      post(bytes, {}, Album, (binder) => [binder, express.json(), form(type), show]);
    expect((await after({ title: String })).body).toEqual({ title: 'a' });
    expect((await after({ other: UploadedFile })).body.passedOn).toContain('has discarded a file');
  });
});

describe('a file that no field takes', () => {
  const bytes = multipart(title, part('other', 'o', 'o'));

  it('follows unknownFields', async () => {
    expect((await post(bytes)).body).toEqual({ title: 'a' });
    expect(problemsOf(await post(bytes, { unknownFields: 'reject' }))).toEqual([
      'other unknownField',
    ]);
    expect(problemsOf(await post(multipart(title, part('Cover', 'c', 'c'))))).toEqual([
      'Cover unknownField',
    ]);
  });

  it('is named if the form is one required file', async () => {
    expect(problemsOf(await post(bytes, {}, { scan: UploadedFile }))).toEqual([
      'other unknownField',
    ]);
  });

  it('is not kept if its field is blocked', async () => {
    const options: RouteOptions = { initBinder: (binder) => binder.setDisallowedFields('cover') };
    const withCover = multipart(title, part('cover', 'c', 'c'));
    expect((await post(withCover, options)).body).toEqual({ title: 'a' });
    const again = post(withCover, options, Album, (binder) => [binder, form(Album), show]);
    expect((await again).body.passedOn).toContain('has discarded a file');
  });
});

describe('a file beyond its @FileSize', () => {
  const Strict = group('Strict');
  const max = 4;
  const held = async (type: FieldType, name: string, options?: RouteOptions) => {
    const bytes = multipart(part(name, Buffer.alloc(200_000), 'f'));
    const response = await post(bytes, { ...options, onError: 'continue' }, type, (binder) => [
      binder,
      (req, res) => {
        const [file] = [req.body.file].flat() as UploadedFile[];
        res.json([file?.size, file?.buffer.length, getBindingResult(req).getErrorCount()]);
      },
    ]);
    return response.body as unknown;
  };

  it('is measured, but not buffered', async () => {
    const one = { file: required(UploadedFile, FileSize({ max })) };
    const list = { file: required([UploadedFile], Each(FileSize({ max }))) };
    expect(await held(one, 'file')).toEqual([200_000, max, 1]);
    expect(await held(list, 'file[]')).toEqual([200_000, max, 1]);
  });

  it('is whole where the constraint may not run', async () => {
    const grouped = { file: required(UploadedFile, FileSize({ max, groups: [Strict] })) };
    const conditional = { file: required(UploadedFile, FileSize({ max, when: () => false })) };
    const plain = { file: required(UploadedFile, FileSize({ max })) };
    const whole = [200_000, 200_000, 0];
    expect(await held(grouped, 'file')).toEqual(whole);
    expect(await held(conditional, 'file')).toEqual(whole);
    expect(await held(plain, 'file', { initBinder: (one) => one.replaceValidators() })).toEqual(
      whole,
    );
  });

  it('is reported beside the errors of later parts', async () => {
    const bytes = multipart(part('cover', '12345', 'c'), part('title', ' '));
    expect(outcomeOf(await post(bytes))).toEqual([400, 'title NotBlank', 'cover FileSize']);
  });
});

describe('the limits of a multipart form', () => {
  const photo = (size: number) => part('photos', Buffer.alloc(size), 'p');
  const MEBIBYTE = 2 ** 20;

  it('are 10 MiB and 20 files by default', async () => {
    const count = (parts: Buffer[]) =>
      post(multipart(title, ...parts), {}, Album, (binder) => [
        binder,
        (req, res) => void res.json(req.body.photos.length),
      ]);
    expect((await count(Array(20).fill(photo(MEBIBYTE / 2)))).body).toBe(20);
    expect(outcomeOf(await count(Array(21).fill(photo(1))))).toEqual([413, 'bodyTooLarge']);
    expect((await count([photo(10 * MEBIBYTE + 1)])).body).toMatchObject({
      status: 413,
      errors: [{ field: 'photos', code: 'bodyTooLarge', message: 'must not be larger than 10 MB' }],
    });
  });

  it.each([
    [{ fileBytes: 9 }, [photo(5), photo(5)], 'The files together are larger than 9 B.'],
    [{ fileBytes: 9 }, [part('other', '0123456789', 'o')], 'must not be larger than 9 B'],
    [{ bodyBytes: 9 }, [part('title', '01234')], 'The request body is larger than 9 B.'],
    [{ formKeys: 2 }, [title, title, title], 'The form has too many fields or files.'],
  ])('give a 413 beyond %j', async (limits, parts, message) => {
    const response = await post(multipart(...parts), { limits });
    expect([response.status, response.body.errors[0].message]).toEqual([413, message]);
  });

  it('warn if they refuse a file that @FileSize allows', async () => {
    const warnings = captureWarnings();
    const response = await post(multipart(part('cover', '123', 'c')), { limits: { fileBytes: 2 } });
    expect(outcomeOf(response)).toEqual([413, 'cover bodyTooLarge']);
    expect(warnings).toEqual([expect.stringContaining('limits.fileBytes')]);
  });
});

it("skips another middleware's req.file and req.files, and warns where files are declared", async () => {
  const warnings = captureWarnings();
  const other: RequestHandler = (req, _res, next) => {
    Object.assign(req, { file: 'report.pdf', files: { cover: { name: 'c' }, none: null } });
    next();
  };
  const send = (type: FieldType) =>
    post('title=a', {}, type, (binder) => [other, binder, show]).type('form');
  expect([(await send({ title: String })).body, warnings]).toEqual([{ title: 'a' }, []]);
  expect((await send(Album)).body).toEqual({ title: 'a' });
  expect(warnings).toEqual([expect.stringContaining('multer did not fill')]);
});

describe('a body that the host has read', () => {
  const host: RequestHandler[] = [
    express.raw({ type: '*/*' }),
    (req, _res, next) => {
      Object.assign(req, { rawBody: req.body as unknown, body: {} });
      next();
    },
  ];
  const bytes = multipart(title, part('cover', 'c', 'c'));

  it.each([
    ['req.rawBody', host],
    ['req.body', host.slice(0, 1)],
  ])('is taken from %s, within the limits', async (_, earlier) => {
    const send = (options: RouteOptions) =>
      post(bytes, options, Album, (binder) => [...earlier, binder, show]);
    expect((await send({})).body).toEqual({ title: 'a', cover: 'c' });
    expect((await send({ limits: { bodyBytes: 1 } })).status).toBe(413);
  });

  it('is taken from req.rawBody for a urlencoded form too', async () => {
    const request = post('title=a', {}, Album, (binder) => [...host, binder, show]);
    expect((await request.type('form')).body).toEqual({ title: 'a' });
  });
});
