import { gzipSync } from 'node:zlib';
import express, { type RequestHandler } from 'express';
import { form, optional } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, serve } from '../../support/http';
import { multipart, part } from '../../support/multipart';

const post = (bytes: string | Buffer, earlier: RequestHandler[] = []) =>
  serve((app) => app.post('/', ...earlier, form({ name: optional(String) }), echo))
    .post('/')
    .type('form')
    .serialize((data) => data as string)
    .send(bytes);

describe.each<[string, RequestHandler[]]>([
  ['no parser', []],
  ['express.urlencoded', [express.urlencoded({ extended: false })]],
  ['the extended express.urlencoded', [express.urlencoded({ extended: true })]],
])('a body that is labelled as a form, after %s', (_, earlier) => {
  it.each([
    ['JSON', '{"name":"a"}'],
    ['JSON with an equals sign', '{\n  "name": "a=b&name=c"\n}'],
    ['JSON whose quotes a shell has taken', '{name:a}'],
    ['XML', '<?xml version="1.0"?><name>a</name>'],
    ['multipart', multipart(part('name', 'a'))],
  ])('is refused if it is %s', async (_, bytes) => {
    const { status, body } = await post(bytes, earlier);
    expect([status, body.errors]).toMatchObject([
      400,
      [{ code: 'malformedBody', message: expect.stringContaining('is not a form') }],
    ]);
  });

  it.each(['name=a', 'flag&name=a', 'first name=b&name=a', 'x={"a":1}&name=a', 'x=<b>&name=a'])(
    'is read if it is %s',
    async (text) => {
      expect((await post(text, earlier)).body).toEqual({ name: 'a' });
    },
  );
});

it.each([
  ['a JSON list', '[{"name":"a"}]'],
  ['an object that was turned into a string', '[object Object]'],
  ['a missing value that was turned into a string', 'undefined'],
  ['prose', 'Dear sir or madam'],
  ['binary data', gzipSync('name=a')],
])('refuses %s as a form', async (_, bytes) => {
  expect((await post(bytes)).body.errors[0].message).toContain('is not a form');
});
