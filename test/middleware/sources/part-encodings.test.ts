import { form, mapOf, optional, UploadedFile } from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { echo, problemsOf, serve } from '../../support/http';
import { listen } from '../../support/listen';
import { multipart, MULTIPART_TYPE, part } from '../../support/multipart';

/** A part from its header lines and content, with one character for each byte. */
const raw = (disposition: string, content: string, ...lines: string[]) =>
  Buffer.from(
    ['--b', `Content-Disposition: form-data; ${disposition}`, ...lines, '', content, ''].join(
      '\r\n',
    ),
    'latin1',
  );
const utf8 = (text: string) => Buffer.from(text).toString('latin1');

const client = serve((app) => {
  app.post('/texts', form(mapOf(String)), echo);
  app.post('/strict', form({ title: String }, { unknownFields: 'reject' }), echo);
  app.post('/file', form({ file: optional(UploadedFile) }), (req, res) => {
    res.json(req.body.file?.originalname);
  });
});
const post = (path: string, parts: Buffer[], type = MULTIPART_TYPE) =>
  client
    .post(path)
    .set('Content-Type', type)
    .send(multipart(...parts));

describe('the Content-Transfer-Encoding of a part', () => {
  it.each([
    ['base64', 'name="title"'],
    ['Quoted-Printable', 'name="title"'],
    ['BASE64', 'name="file"; filename="f"'],
  ])('is refused by name if it is %s, for %s', async (encoding, disposition) => {
    const parts = [raw(disposition, 'YQ==', `Content-Transfer-Encoding: ${encoding}`)];
    expect((await post('/file', parts)).body).toMatchObject({
      status: 415,
      errors: [{ message: `The encoding ${encoding.toLowerCase()} is not supported.` }],
    });
  });

  it.each(['7bit', '8bit', 'binary'])('changes nothing if it is %s', async (encoding) => {
    const parts = [raw('name="a"', 'YQ==', `Content-Transfer-Encoding: ${encoding}`)];
    expect((await post('/texts', parts)).body).toEqual({ a: 'YQ==' });
  });
});

describe('the charset of a part', () => {
  const labelled = (charset: string, bytes: string) =>
    post('/texts', [raw('name="a"', bytes, `Content-Type: text/plain; charset=${charset}`)]);

  it.each([
    ['US-ASCII', utf8('Zoë €'), 'Zoë €'],
    ['US-ASCII', 'Zo\xeb', 'Zoë'],
    ['ANSI_X3.4-1968', utf8('Zoë €'), 'Zoë €'],
    ['ISO-8859-1', 'Zo\xeb', 'Zoë'],
    ['windows-1252', '\x80', '€'],
    ['"Shift_JIS"', '\x93\xfa', '日'],
    ['utf-16le', 'a\0', 'a'],
    ['"utf 8"', utf8('Zoë'), 'Zoë'],
  ])('is followed if it is %s', async (charset, bytes, text) => {
    expect((await labelled(charset, bytes)).body).toEqual({ a: text });
  });

  it('is an error at its field if it is unknown, or does not fit the bytes', async () => {
    expect(problemsOf(await labelled('x-none', 'a'))).toEqual(['[a] typeMismatch']);
    expect(problemsOf(await labelled('utf-8', '\xeb'))).toEqual(['[a] typeMismatch']);
  });

  it('blames only the field with the bad bytes, beside a real U+FFFD', async () => {
    const parts = [part('a', '\uFFFD'), raw('name="b"', '\xeb')];
    expect(problemsOf(await post('/texts', parts))).toEqual(['[b] typeMismatch']);
  });
});

describe('a _charset_ field', () => {
  const charset = part('_charset_', 'iso-8859-1');
  const title = raw('name="title"', 'Zo\xeb');

  it('is the default for the whole form, and no unknown field', async () => {
    expect((await post('/strict', [charset, title])).body).toEqual({ title: 'Zoë' });
    expect((await post('/strict', [title, charset])).body).toEqual({ title: 'Zoë' });
  });

  it('holds for names too', async () => {
    expect((await post('/texts', [charset, raw('name="\xe5"', 'a')])).body.å).toBe('a');
    const file = raw('name="file"; filename="bl\xe5.png"', 'x');
    expect((await post('/file', [file, charset])).body).toBe('blå.png');
  });

  it("gives way to a part's own charset", async () => {
    const own = part('title', 'Zoë', undefined, 'text/plain; charset=utf-8');
    expect((await post('/strict', [charset, own])).body).toEqual({ title: 'Zoë' });
  });

  it.each(['', 'x-none', 'utf-16'])('is ignored if it is "%s"', async (value) => {
    const parts = [part('_charset_', value), part('title', 'Zoë')];
    expect((await post('/strict', parts)).body).toEqual({ title: 'Zoë' });
  });

  it('is read in a urlencoded form, unless the header names a charset', async () => {
    const send = (type: string, text: string) => client.post('/strict').type(type).send(text);
    const type = 'application/x-www-form-urlencoded';
    expect((await send(type, 'title=%80&_charset_=windows-1252')).body).toEqual({ title: '€' });
    expect((await send(`${type}; charset=utf-8`, '_charset_=latin1&title=%C3%AB')).body).toEqual({
      title: 'ë',
    });
  });
});

describe('the names in a part', () => {
  it.each(['name="\xe5"', 'name="\xe5"; filename="f"', 'name="file"; filename="\xe5"'])(
    'are refused if they are not UTF-8: %s',
    async (disposition) => {
      expect((await post('/file', [raw(disposition, 'x')])).body.errors).toMatchObject([
        { code: 'malformedBody', message: expect.stringContaining('not valid UTF-8') },
      ]);
    },
  );

  it("fall back on the charset in the request's Content-Type", async () => {
    const parts = [raw('name="\xe5"', '\xeb'), part('ø', 'é')];
    const response = await post('/texts', parts, `${MULTIPART_TYPE}; charset=ISO-8859-1`);
    expect(response.body).toEqual({ å: 'ë', ø: 'é' });
  });

  it('keep the backslashes and quotes of a FormData', async () => {
    const url = await listen((app) => app.post('/', form(mapOf(String)), echo));
    const sent = { 'a\\\\b': '1', 'a\\b': '2', 'end\\': '3', 'q\\"; x="': '4' };
    const body = new FormData();
    for (const [name, value] of Object.entries(sent)) body.append(name, value);
    expect(await (await fetch(url, { method: 'POST', body })).json()).toEqual(sent);
  });

  it.each([
    ['name=file; filename=a.png', 'a.png'],
    ['NAME="file";\r\n\tFileName="a;b.png" ', 'a;b.png'],
    ['name="file"; filename="say \\"a\\".png"', 'say "a".png'],
    ['name="file"; filename="C:\\photos\\a.png"', 'a.png'],
    ['name="file"; filename="a.png"; filename*=UTF-8\'\'bl%C3%A5.png', 'blå.png'],
    ["name=file; filename*=iso-8859-1'nb'bl%E5.png", 'blå.png'],
    ['name="file"; filename=".."', ''],
  ])('are read from %j', async (disposition, name) => {
    expect((await post('/file', [raw(disposition, 'x')])).body).toBe(name);
  });
});

describe('the frame of a multipart form', () => {
  const text = part('a', '1').toString();
  const send = (sent: string, type = MULTIPART_TYPE) =>
    client.post('/texts').set('Content-Type', type).send(sent);

  it('may have text before and after it', async () => {
    expect((await send(`before\r\n${text}--b--\r\nafter`)).body).toEqual({ a: '1' });
  });

  it.each([
    ['a part after the last boundary', `${text}--b--\r\n${text}--b--`],
    ['text on the line of a boundary', `${text}${text.replace('--b', '--bx')}--b--`],
    ['a line that is no header', `${text.replace('\r\n\r\n', '\r\nx\r\n\r\n')}--b--`],
    ['an open quote', `${text.replace('"a"', '"a')}--b--`],
  ])('is malformed with %s', async (_, sent) => {
    expect(problemsOf(await send(sent))).toEqual(['malformedBody']);
  });

  it('has a boundary of at most 200 characters', async () => {
    const statusFor = async (boundary: string) =>
      (await send(`--${boundary}--`, `multipart/form-data; boundary=${boundary}`)).status;
    expect([await statusFor('b'.repeat(200)), await statusFor('b'.repeat(201))]).toEqual([
      200, 400,
    ]);
  });

  it('cannot fill the room for files with headers', async () => {
    const parts = Array<Buffer>(100).fill(raw('name="a"', '', `X: ${'x'.repeat(16_000)}`));
    expect(problemsOf(await post('/texts', parts))).toEqual(['bodyTooLarge']);
  });
});
