import {
  anyOf,
  enumOf,
  type FieldType,
  FileType,
  form,
  Integer,
  query,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { postJson, problemsOf, serve } from '../../support/http';

async function send(source: 'form' | 'query', type: FieldType, text: string) {
  const Sample = dto({ a: type });
  const client = serve((app) => {
    app.post('/', form(Sample), (req, res) => void res.json(req.body));
    app.get('/', query(Sample), (req, res) => void res.json(req.query));
  });
  const sent = new URLSearchParams({ a: text }).toString();
  const response = await (source === 'form'
    ? client.post('/').send(sent)
    : client.get(`/?${sent}`));
  return response.ok ? response.body.a : problemsOf(response).join();
}

describe('a whole number with a point before three zeros', () => {
  it.each<[FieldType, string, string]>([
    [Integer, '2.000', 'a'],
    [Integer, ' -120.000 ', 'a'],
    [BigInt, '2.000', 'a'],
    [[Integer], '2.000', 'a[0]'],
    [anyOf(Integer, Boolean), '2.000', 'a'],
  ])('is refused in a form (%#)', async (type, text, field) => {
    expect(await send('form', type, text)).toBe(`${field} typeMismatch`);
  });

  it.each([
    ['2.0', 2],
    ['2.00', 2],
    ['2.0000', 2],
    ['0.000', 0],
    ['1234.000', 1234],
  ])('is read as %s, which has one meaning', async (text, value) => {
    expect(await send('form', Integer, text)).toBe(value);
  });

  it('is read where no person has typed it, and for a Number', async () => {
    expect(await send('query', Integer, '2.000')).toBe(2);
    expect(await send('form', [Integer], '[2.000,"2.000"]')).toEqual([2, 2]);
    expect(await send('form', Number, '2.000')).toBe(2);
    expect((await postJson(dto({ a: Integer }), { a: '2.000' })).body).toEqual({ a: 2 });
  });
});

describe.each(['query', 'form'] as const)('a JSON list in a %s', (source) => {
  const Sort = [enumOf(['name', 'DESC'])] as const;
  const Rows = [dto({ n: Integer })] as const;

  it.each<[FieldType, string, unknown]>([
    [Sort, '["name","DESC"]', ['name', 'DESC']],
    [Sort, '["name","up"]', 'a[1] typeMismatch'],
    [Sort, '["name"', 'a typeMismatch'],
    [[enumOf(['[1]', 'b'])], '[1]', ['[1]']],
    [[String], '["a","b"]', ['["a","b"]']],
    [anyOf(String, [String]), '["a","b"]', ['a', 'b']],
    [Rows, '[{"n":1},"{\\"n\\":2}"]', [{ n: 1 }, { n: 2 }]],
    [Rows, '["{\\"n\\":","{\\"n\\":true}"]', 'a[0] typeMismatch,a[1].n typeMismatch'],
    [[anyOf(String, Rows[0])], '["{\\"n\\":2}"]', ['{"n":2}']],
  ])('is read by its type (%#)', async (type, text, expected) => {
    expect(await send(source, type, text)).toEqual(expected);
  });

  it('counts the depth of a row that is a string', async () => {
    const row = `{"x":${'['.repeat(62)}${']'.repeat(62)}}`;
    expect(await send(source, Rows, JSON.stringify([row]))).toBe('tooDeep');
  });
});

it("names each file's own label in the message of @FileType", async () => {
  const Photo = dto({ a: { type: UploadedFile, rules: [FileType(['image/*'])] } });
  const client = serve((app) => app.post('/', form(Photo)));
  for (const contentType of ['application/octet-stream', 'text/plain']) {
    const { body } = await client
      .post('/')
      .set('Accept-Language', 'de')
      .attach('a', Buffer.from('x'), { filename: 'a.jpg', contentType });
    expect(body.errors[0].message).toBe(
      `muss eine Datei eines dieser Typen sein: image/* (sie wurde als ${contentType} gesendet)`,
    );
  }
});
