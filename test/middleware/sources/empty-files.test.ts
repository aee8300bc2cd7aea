import { compile, type FieldType, form, mapOf, nullable, UploadedFile } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { problemsOf, serve } from '../../support/http';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';
import { errorsOf } from '../../support/results';

/** `key=text` is a text input, `key@name` a chosen file, and `key@` a file input left empty. */
const inputsOf = (sent: string) => sent.split(' ').map((one) => one.split(/([=@])/));
const withFileNames = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value, (_, inner) => inner?.originalname ?? inner));
const STRICT = { unknownFields: 'reject' } as const;

async function byRoute(type: FieldType, sent: string) {
  const parts = inputsOf(sent).map(([key = '', kind, value = '']) =>
    kind === '=' ? part(key, value) : part(key, value, value, 'application/octet-stream'),
  );
  const response = await serve((app) =>
    app.post('/', form(type, STRICT), (req, res) => void res.json(withFileNames(req.body))),
  )
    .post('/')
    .type(MULTIPART_TYPE)
    .send(multipart(...parts));
  return response.ok ? response.body : problemsOf(response);
}

async function byFormData(type: FieldType, sent: string) {
  const data = new FormData();
  for (const [key = '', kind, value = ''] of inputsOf(sent))
    data.append(key, kind === '=' ? value : new File([value], value));
  const result = await compile(type, STRICT).bind(data);
  return result.hasErrors() ? errorsOf(result) : withFileNames(result.orThrow());
}

const Album = dto({
  r: [dto({ f: UploadedFile, c: String })],
  slots: [nullable(UploadedFile)],
  files: [UploadedFile],
  grid: [[UploadedFile]],
  captions: [String],
  byKey: mapOf(UploadedFile),
  cover: dto({ f: UploadedFile }),
});

describe.each([
  ['a route', byRoute],
  ['a FormData', byFormData],
])('an empty file input, in %s', (_, bind) => {
  it.each([
    ['r[][f]@ r[][c]=front r[][f]@a r[][c]=back', { r: [{ c: 'front' }, { f: 'a', c: 'back' }] }],
    ['r[][c]=front r[][f]@ r[][c]=back r[][f]@a', { r: [{ c: 'front' }, { f: 'a', c: 'back' }] }],
    ['r[][f]@ r[][f]@a r[][f]@', { r: [{}, { f: 'a' }] }],
    ['r[0].f@ r[1].f@a r[2].f@', { r: [{}, { f: 'a' }] }],
    ['slots[0]@ slots[1]@a', { slots: [null, 'a'] }],
    ['slots[]@a slots[]@ slots[]@ slots[]@b slots[]@', { slots: ['a', null, null, 'b', null] }],
    ['slots@ slots@a', { slots: [null, 'a'] }],
    ['grid[0][]@ grid[1][]@a', { grid: [[], ['a']] }],
    ['files[]@ captions[]=x files[]@a captions[]=y', ['files[0] NotNull']],
  ])('keeps its place in %s', async (sent, expected) => {
    expect(await bind(Album, sent)).toEqual(expected);
  });

  it.each([
    ['r[][f]@ slots@ files[]@ cover.f@ byKey[0]@ other@', {}],
    ['files[0]@ files[1]@a', { files: ['a'] }],
    ['files[]= files[]@', { files: [] }],
    ['files[]@a captions[]=x files[]@ captions[]=y', { files: ['a'], captions: ['x', 'y'] }],
    ['byKey[0]@ byKey[1]@a', { byKey: { 1: 'a' } }],
  ])('counts as not sent in %s', async (sent, expected) => {
    expect(await bind(Album, sent)).toEqual(expected);
  });
});
