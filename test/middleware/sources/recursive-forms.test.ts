import {
  compile,
  Field,
  type FieldType,
  FileSize,
  form,
  Integer,
  oneOf,
  query,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

// Following both members at each level would take 2 ** 60 steps.
const DEEP = Array(60).fill('c').join('.');

class Not {
  @Field((): FieldType => Expr) c?: unknown;
  @Field(UploadedFile) @FileSize({ max: 2 }) scan?: UploadedFile;
}
class Group {
  @Field((): FieldType => Expr) c?: unknown;
  @Field(UploadedFile) @FileSize({ max: 4 }) scan?: UploadedFile;
  @Field(Boolean) open?: boolean;
}
const Expr = oneOf('k', { not: Not, group: Group });
const Formula = dto({ c: Expr });

const tags = Array.from({ length: 60 }, (_, level) => `${'c.'.repeat(level + 1)}k`);
const innermost = (value: unknown) =>
  tags.reduce((holder) => (holder as { c: unknown }).c, value) as Group;

describe('a oneOf whose members share a recursive field', () => {
  const post = (options?: Parameters<typeof form>[1]) =>
    serve((app) =>
      app.post('/', form(Formula, options), (req, res) => {
        const { scan, open } = innermost(req.body);
        res.json({ scan: scan?.buffer.toString(), open });
      }),
    ).post('/');
  const upload = (options?: Parameters<typeof form>[1]) =>
    post(options)
      .type(MULTIPART_TYPE)
      .send(multipart(part(`${DEEP}.scan`, 'abcd', 'a'), ...tags.map((tag) => part(tag, 'group'))));

  it('refuses a file part with a deep name', async () => {
    const response = await post()
      .type(MULTIPART_TYPE)
      .send(multipart(part(DEEP, 'x', 'a')));
    expect([response.status, ...problemsOf(response)]).toEqual([400, 'c.k required']);
  });

  it('keeps as much of a deep file as the most generous member takes', async () => {
    expect((await upload()).body).toEqual({ scan: 'abcd' });
  });

  it('keeps the file beneath a level where a field list blocks its field', async () => {
    expect(
      (await upload({ initBinder: (binder) => binder.setDisallowedFields('c.c.scan') })).body,
    ).toEqual({ scan: 'abcd' });
  });

  it('applies a deep marker', async () => {
    const sent = [...tags.map((tag) => `${tag}=group`), `_${DEEP}.open=on`];
    expect((await post().type('form').send(sent.join('&'))).body).toEqual({ open: false });
  });

  it('passes over a deep key that only looks like a marker', async () => {
    const client = serve((app) => app.get('/', query(Formula, { unknownFields: 'reject' }), echo));
    expect(problemsOf(await client.get(`/?_${DEEP}=x`))).toEqual(['_c unknownField']);
    const data = new FormData();
    data.append(`_${DEEP}`, 'x');
    expect(compile(Formula, { unknownFields: 'ignore' }).bindSync(data).orThrow()).toEqual({});
  });
});

it('keeps a file that a field list blocks in only one member of a union', async () => {
  const Scan = dto({ f: UploadedFile });
  const [Locked, Open] = ['locked', 'open'].map((key) => dto({ [key]: { type: Scan, name: 's' } }));
  const route = form(oneOf('k', { locked: Locked!, open: Open! }), {
    initBinder: (binder) => binder.setDisallowedFields('locked.f'),
  });
  const response = await serve((app) =>
    app.post('/', route, (req, res) => {
      res.json(String((req.body.open as { f: UploadedFile }).f.buffer));
    }),
  )
    .post('/')
    .type(MULTIPART_TYPE)
    .send(multipart(part('s.f', 'abc', 'a'), part('k', 'open')));
  expect(response.body).toBe('abc');
});

it('shows an index of very many digits by its place, as each error would repeat it', async () => {
  const client = serve((app) => app.post('/', form(dto({ rows: [[Integer]] })), echo));
  const send = (index: string) => client.post('/').type('form').send(`rows[${index}]=["x"]`);
  expect(problemsOf(await send('1700000000000'))).toEqual(['rows[1700000000000][0] typeMismatch']);
  expect(problemsOf(await send('9'.repeat(1000)))).toEqual(['rows[0][0] typeMismatch']);
});
