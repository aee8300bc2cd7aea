import express from 'express';
import {
  body,
  dtoOf,
  enumOf,
  FileType,
  form,
  Json,
  NotBlank,
  optional,
  Pattern,
  query,
  required,
  toOpenApi,
  UploadedFile,
} from 'express-databinder';
import { expect, it } from 'vitest';
import { echo } from '../../support/http';

const documentOf = (binder: unknown) =>
  toOpenApi(express().post('/', binder as express.RequestHandler, echo), {
    info: { title: '', version: '' },
    nestedDefaults: true,
  });

it('repeats the type beside a nested default, and leaves the default itself alone', () => {
  const preset = { type: 'string', allOf: [{}] };
  const Search = dtoOf('Search', {
    order: optional(enumOf(['asc', 'desc']), { default: 'asc' }),
    filter: optional(Json, { default: preset }),
  });
  const order = { type: ['string', 'null'], enum: ['asc', 'desc', null] };
  expect(documentOf(body(Search)).components.schemas.Search?.properties).toEqual({
    order: { ...order, allOf: [{ ...order, default: 'asc' }] },
    filter: { allOf: [{ default: preset }] },
  });
});

it('repeats it for each media type of a file', () => {
  const Upload = dtoOf('Upload', {
    photo: required(UploadedFile, FileType(['image/png', 'image/gif'])),
  });
  const file = { type: 'string', format: 'binary' };
  expect(documentOf(form(Upload)).components.schemas.Upload).toHaveProperty(
    'properties.photo.anyOf',
    [
      { ...file, contentMediaType: 'image/png' },
      { ...file, contentMediaType: 'image/gif' },
    ],
  );
});

it("repeats it for a parameter's second pattern", () => {
  const { paths } = documentOf(
    query({ code: required(String, NotBlank(), Pattern({ regexp: /[a-z]+/ })) }),
  );
  expect(paths['/']?.post?.parameters?.[0]?.schema.allOf).toEqual([
    { type: 'string', pattern: '\\S' },
  ]);
});
