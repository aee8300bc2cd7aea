import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import {
  compile,
  dtoOf,
  FileSize,
  FileType,
  optional,
  required,
  UploadedFile,
} from 'express-databinder/core';
import { describe, expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const Post = dtoOf('Post', {
  title: optional(String),
  photo: required(UploadedFile, FileSize({ max: 3 }), FileType(['image/*'])),
  pages: optional([{ scan: UploadedFile }]),
});
const posts = compile(Post);
const png = (content = 'abc') => new File([content], 'me.png', { type: 'image/png' });

describe("a File among a form library's values", () => {
  const resolve = async (values: object) =>
    standardSchemaResolver(posts)(values as never, undefined, {
      fields: {},
      shouldUseNativeValidation: false,
    });

  it("passes react-hook-form's resolver, as the upload that a FormData gives", async () => {
    const data = new FormData();
    data.append('photo', png());
    data.append('pages[0].scan', new Blob(['page']));
    const values = { photo: png(), pages: [{ scan: new Blob(['page']) }] };
    const expected = (await posts.bind(data)).orThrow();
    expect(await resolve(values)).toEqual({ values: expected, errors: {} });
    expect(expected.photo.buffer.toString()).toBe('abc');
    expect(values.photo).toBeInstanceOf(File);
  });

  it('is checked, and is no value for a field of another type', async () => {
    const { errors } = await resolve({ title: png(), photo: png('abcd'), pages: [png()] });
    expect(errors).toMatchObject({
      title: { message: expect.any(String) },
      photo: { message: expect.stringContaining('must not be larger than 3') },
      pages: [{ message: expect.any(String) }],
    });
  });

  it('gives each error the label of its own file', async () => {
    for (const type of ['text/plain', 'text/csv']) {
      const result = await posts.bind({ photo: new File(['a'], 'a', { type }) });
      expect(result.getFieldError('photo')?.defaultMessage).toContain(`sent as ${type}`);
    }
  });

  it('counts as no file if its input was left empty', () => {
    expect(errorsOf(posts.bindSync({ photo: new File([], '') }))).toEqual(['photo required']);
  });

  it('is within the limits on files', async () => {
    const values = { photo: png(), pages: [{ scan: png() }] };
    for (const limits of [{ files: 1 }, { fileBytes: 5 }])
      expect(errorsOf(await compile(Post, { limits }).bind(values))).toEqual(['bodyTooLarge']);
  });

  it('makes bindSync throw only if a field needs its bytes', () => {
    expect(() => posts.bindSync({ photo: png() })).toThrow(/"photo" cannot be read synchronously/);
    expect(posts.bindSync({ photo: png(''), other: png() }).orThrow().photo.size).toBe(0);
  });

  it('is found in values that refer to themselves', async () => {
    const values: Record<string, unknown> = { photo: png() };
    values.self = values;
    expect(errorsOf(await posts.bind(values))).toEqual([]);
  });

  it('cannot be forged in JSON', async () => {
    const photo = { name: 'a', type: 'image/png', size: 1, arrayBuffer: 'x' };
    expect(errorsOf(await posts.bind({ photo }))).toEqual(['photo typeMismatch']);
  });
});
