import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import axios from 'axios';
import { dtoOf, form, Integer, optional, UploadedFile } from 'express-databinder';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../../support/listen';

const Listing = dtoOf('Listing', {
  größe: optional(String),
  sold: optional(Boolean),
  tags: optional([String]),
  address: optional({ city: String }),
  items: optional([{ qty: Integer }]),
  cover: optional(UploadedFile),
  photos: optional([UploadedFile]),
});

/** A route that answers with its form, in which each file is `name type content`. */
const start = () =>
  listen((app) =>
    app.post('/', form(Listing), ({ body }, res) => {
      const show = (file: UploadedFile) =>
        `${file.originalname} ${file.mimetype} ${file.buffer.toString()}`;
      res.json({ ...body, cover: body.cover && show(body.cover), photos: body.photos?.map(show) });
    }),
  );

const png = (name: string) => new File(['x'], name, { type: 'image/png' });
const huge = () => new File([Buffer.alloc(30 * 2 ** 20)], 'film.mp4');
const TOO_LARGE = { status: 413, errors: [{ field: 'cover', code: 'bodyTooLarge' }] };
const values = {
  größe: 'blå €',
  sold: false,
  tags: ['a,b', 'c'],
  address: { city: 'Oslo' },
  items: [{ qty: 1 }, { qty: 2 }],
};
const cover = 'blåbær.png image/png x';

describe('axios', () => {
  // With the platform's FormData, axios writes what it does in a browser, and takes a File.
  const post = async (data: object, env: object = { FormData }) =>
    (await axios.postForm(await start(), data, { env, proxy: false, validateStatus: null })).data;

  it('posts an object with files', async () => {
    const files = { cover: png('blåbær.png'), photos: [png('1.png'), png('2.png')] };
    expect(await post({ ...values, ...files })).toEqual({
      ...values,
      cover,
      photos: ['1.png image/png x', '2.png image/png x'],
    });
  });

  it("posts an object with Node's form-data package", async () => {
    expect(await post(values, {})).toEqual(values);
  });

  it('posts a Buffer, which has no file name, and JSON under a key with braces', async () => {
    expect(await post({ cover: Buffer.from('x'), 'address{}': values.address }, {})).toEqual({
      cover: expect.stringMatching(/ application\/octet-stream x$/),
      address: values.address,
    });
  });

  it('gets the answer to a file that is far too large', async () => {
    expect(await post({ cover: huge() })).toMatchObject(TOO_LARGE);
  });
});

describe('fetch', () => {
  async function post(...entries: [string, string | Blob][]) {
    const body = new FormData();
    for (const [name, value] of entries) body.append(name, value);
    return (await fetch(await start(), { method: 'POST', body })).json();
  }

  it('posts a FormData with strings, files and JSON', async () => {
    const answer = await post(
      ['größe', values.größe],
      ['sold', 'false'],
      ['tags', 'a,b'],
      ['tags', 'c'],
      ['address', new Blob([JSON.stringify(values.address)], { type: 'application/json' })],
      ['items', JSON.stringify(values.items)],
      ['cover', png('blåbær.png')],
      ['photos', png('"1".png')],
    );
    expect(answer).toEqual({ ...values, cover, photos: ['"1".png image/png x'] });
  });

  it('posts an empty FormData', async () => {
    expect(await post()).toEqual({});
  });

  it('gets the answer to a file that is far too large', async () => {
    expect(await post(['cover', huge()])).toMatchObject(TOO_LARGE);
  });
});

describe('curl', () => {
  async function curl(...args: string[]) {
    const cwd = mkdtempSync(join(tmpdir(), 'curl-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    writeFileSync(join(cwd, 'x.png'), 'x');
    writeFileSync(join(cwd, 'address.json'), JSON.stringify(values.address));
    const all = ['-q', '-sS', '--noproxy', '*', ...args, await start()];
    return JSON.parse((await promisify(execFile)('curl', all, { cwd })).stdout) as unknown;
  }
  const { address } = values;
  const photo = 'x.png image/png x';

  it.each([
    [['größe=blå €', 'tags[]=a', 'address.city=Oslo'], { größe: 'blå €', tags: ['a'], address }],
    [['größe=<x.png'], { größe: 'x' }],
    [['cover=@x.png;filename=blåbær.png'], { cover }],
    [['cover=@x.png;type=text/csv'], { cover: 'x.png text/csv x' }],
    [['photos=@x.png', 'photos=@x.png'], { photos: [photo, photo] }],
    [['photos[]=@x.png'], { photos: [photo] }],
    [['address={"city":"Oslo"};type=application/json'], { address }],
    [['address=@address.json'], { address }],
    [['address=<address.json'], { address }],
  ])('posts -F %j', async (fields, expected) => {
    expect(await curl(...fields.flatMap((field) => ['-F', field]))).toEqual(expected);
  });

  it('is told why several files in one -F, a nested multipart, cannot be read', async () => {
    expect(await curl('-F', 'photos=@x.png,x.png')).toMatchObject({
      status: 415,
      errors: [{ message: 'The encoding multipart/mixed is not supported.' }],
    });
  });

  it('posts -d, and is told when that is JSON', async () => {
    expect(await curl('-d', 'sold=on', '--data-urlencode', 'tags=a&b')).toEqual({
      sold: true,
      tags: ['a&b'],
    });
    expect(await curl('-d', '@address.json')).toMatchObject({
      errors: [{ code: 'malformedBody' }],
    });
  });
});
