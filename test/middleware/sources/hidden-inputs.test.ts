import express, { type RequestHandler } from 'express';
import {
  dtoOf,
  enumOf,
  type FieldType,
  form,
  Integer,
  mapOf,
  NotEmpty,
  nullable,
  oneOf,
  optional,
  partialOf,
  query,
  type RouteOptions,
  UploadedFile,
} from 'express-databinder';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';

const Profile = dto({
  news: Boolean,
  name: String,
  size: enumOf(['s', 'm']),
  ids: [Integer],
  slots: [nullable(Integer)],
  tags: [String],
  flags: mapOf(Boolean),
  address: dto({ listed: Boolean }),
  items: [dto({ gift: Boolean, sku: String })],
  method: String,
  pay: oneOf('kind', { card: dto({ ids: [Integer] }) }),
});

const route = (type: FieldType, earlier: RequestHandler[], options?: RouteOptions) =>
  serve((app) => app.post('/', ...earlier, form(type, options), echo)).post('/');
const urlencoded =
  (...earlier: RequestHandler[]) =>
  (text: string, options?: RouteOptions, type: FieldType = Profile) =>
    route(type, earlier, options).type('form').send(text);
const multipart =
  (...earlier: RequestHandler[]) =>
  (text: string, options?: RouteOptions, type: FieldType = Profile) => {
    const request = route(type, earlier, options);
    for (const [key, value] of new URLSearchParams(text)) void request.field(key, value);
    return request;
  };

describe.each([
  ['a form', urlencoded()],
  ['a form after express.urlencoded', urlencoded(express.urlencoded({ extended: false }))],
  [
    'a form after the extended express.urlencoded',
    urlencoded(express.urlencoded({ extended: true })),
  ],
  ['a multipart form', multipart()],
  ['a multipart form after multer', multipart(multer().none())],
])('%s', (_, send) => {
  it.each([
    ['a hidden 0 before a ticked box, as from Rails', 'news=0&news=1', { news: true }],
    ['a hidden false after a ticked box, as from ASP.NET', 'news=true&news=false', { news: true }],
    ['a hidden input alone', 'news=0', { news: false }],
    ['an empty hidden input before a ticked box', 'news=&news=on', { news: true }],
    ['such a pair in a list', 'items[0][gift]=0&items[0][gift]=1', { items: [{ gift: true }] }],
    ['such a pair in a map', 'flags[a]=0&flags[a]=1', { flags: { a: true } }],
    ['an empty input before radio buttons', 'size=&size=m&name=&name=a', { size: 'm', name: 'a' }],
    ['an empty input before a multi-select', 'ids[]=&ids[]=1&ids[]=2', { ids: [1, 2] }],
    ['an empty input after a multi-select', 'ids=1&ids=', { ids: [1] }],
    ['an empty input without the brackets', 'ids=&ids[]=1', { ids: [1] }],
    ['an empty input before each box', 'ids[]=&ids[]=&ids[]=2&ids[]=', { ids: [2] }],
    [
      'an empty input before a tag',
      'pay[kind]=&pay[kind]=card&pay[ids]=1',
      { pay: { kind: 'card', ids: [1] } },
    ],
    ['a multi-select with nothing chosen', 'ids[]=', { ids: [] }],
    [
      'empty elements that the type takes',
      'slots=&slots=1&tags=&tags=a',
      { slots: [null, 1], tags: ['', 'a'] },
    ],
    ['a multi-select of strings with nothing chosen', 'tags[]=', { tags: [] }],
    ['the same without brackets, as from Yii and react-select', 'tags=', { tags: [] }],
    ['several empty strings', 'tags[]=&tags[]=a&tags[]=', { tags: ['', 'a', ''] }],
    ['an empty string between others', 'tags[]=a&tags[]=&tags[]=b', { tags: ['a', '', 'b'] }],
    ['an empty string at an index', 'tags[0]=&tags[1]=a', { tags: ['', 'a'] }],
    [
      'an empty input before an object',
      'address=&address[listed]=1',
      { address: { listed: true } },
    ],
    ['an empty input before a map', 'flags=&flags[a]=1', { flags: { a: true } }],
    ['an empty input before rows', 'items=&items[0][sku]=a', { items: [{ sku: 'a' }] }],
    ['a marker alone', '_news=on', { news: false }],
    ['a marker beside its ticked box', 'news=true&_news=on', { news: true }],
    ['the marker of a multi-select', '_ids=1', { ids: [] }],
    [
      'the markers of a group of boxes',
      '_tags=on&_tags=on&_ids=on&ids=3&_ids=on',
      { tags: [], ids: [3] },
    ],
    [
      'nested markers',
      '_address.listed=on&_items[0][gift]=on&_flags[a]=on',
      { address: { listed: false }, items: [{ gift: false }], flags: { a: false } },
    ],
    ['a key of a map that looks like a marker', 'flags[_a]=on', { flags: { _a: true } }],
    ['the keys of other middleware', '_method=PUT&_csrf=on', {}],
  ])('reads %s', async (_, text, expected) => {
    expect((await send(text, { unknownFields: 'reject' })).body).toEqual(expected);
  });

  it.each([
    ['news=1&news=1', 'news typeMismatch'],
    ['news=0&news=1&news=0', 'news typeMismatch'],
    ['news=0&news=maybe', 'news typeMismatch'],
    ['name=&name=a&name=b', 'name typeMismatch'],
    ['ids=1&ids=&ids=3', 'ids[1] NotNull'],
    ['ids=4,5', 'ids[0] typeMismatch'],
    ['_tags=red', '_tags unknownField'],
  ])('refuses %s, which is ambiguous', async (text, problem) => {
    expect(problemsOf(await send(text))).toEqual([problem]);
  });

  it('drops the hidden input of a list of strings under emptyAsNull', async () => {
    expect((await send('tags[]=&tags[]=a', { emptyAsNull: true })).body).toEqual({ tags: ['a'] });
  });
});

describe.each([
  ['a form', urlencoded()],
  ['a multipart form', multipart()],
])('%s whose keys arrive as they were sent', (_, send) => {
  it.each([
    ['tags[]=&tags[]=a&tags[]=b', { tags: ['a', 'b'] }],
    ['tags[]=a&tags[]=', { tags: ['a'] }],
    ['tags=&tags[]=a', { tags: ['a'] }],
    ['tags[]=&name=n&tags[]=a', { tags: ['a'], name: 'n' }],
    ['tags[]=&tags[]=a&ids[]=&ids[]=1', { tags: ['a'], ids: [1] }],
  ])('drops the hidden input among the strings of %s', async (text, expected) => {
    expect((await send(text)).body).toEqual(expected);
  });

  it('does not count the hidden input as a choice', async () => {
    const type = dtoOf('Topics', { tags: optional([String], NotEmpty()) });
    expect(problemsOf(await send('tags[]=', {}, type))).toEqual(['tags NotEmpty']);
  });

  it('keeps the columns of a table in step', async () => {
    expect((await send('tags[]=&ids[]=1&tags[]=b&ids[]=2')).body).toEqual({
      tags: ['', 'b'],
      ids: [1, 2],
    });
    expect(problemsOf(await send('tags[]=a&ids[]=&tags[]=b&ids[]=2'))).toEqual(['ids[0] NotNull']);
    expect(problemsOf(await send('ids=&tags=a&ids=2&tags=b'))).toEqual(['ids[0] NotNull']);
  });
});

it('keeps an empty string in the list of a query', async () => {
  const client = serve((app) =>
    app.get('/', query({ tags: [String] }), (req, res) => void res.json(req.query)),
  );
  expect((await client.get('/?tags[]=&tags[]=a')).body).toEqual({ tags: ['', 'a'] });
});

describe('a marker', () => {
  const send = urlencoded();
  const Settings = dtoOf('Settings', {
    news: optional(Boolean, { default: true }),
    topics: optional([String], NotEmpty(), { default: ['all'] }),
  });

  it('overrides a default, and its value is validated', async () => {
    expect((await send('_news=on', {}, Settings)).body).toEqual({ news: false, topics: ['all'] });
    expect(problemsOf(await send('_topics=1', {}, Settings))).toEqual(['topics NotEmpty']);
    expect((await send('_news=on', {}, partialOf(Settings))).body).toEqual({ news: false });
  });

  it.each<RouteOptions['initBinder']>([
    (binder) => binder.setDisallowedFields('news'),
    (binder) => binder.setAllowedFields('topics'),
  ])('does not reach a blocked field', async (initBinder) => {
    expect((await send('_news=on', { initBinder }, Settings)).body.news).toBe(true);
  });

  it('is never a declared name, and never a key of a map', async () => {
    const type = dto({ id: Boolean, own: { type: String, name: '_id' } });
    expect((await send('_id=on', {}, type)).body).toEqual({ own: 'on' });
    expect((await send('_a=on', {}, mapOf(String))).body).toEqual({ _a: 'on' });
  });

  it('is read in the query of a GET form', async () => {
    const client = serve((app) =>
      app.get('/', query(Settings), (req, res) => void res.json(req.query)),
    );
    expect((await client.get('/?_news=on')).body.news).toBe(false);
  });
});

it.each([[[]], [[multer().any()]]])(
  'takes files beside their empty hidden inputs',
  async (earlier) => {
    const type = dtoOf('Album', { cover: UploadedFile, photos: [UploadedFile] });
    const client = serve((app) =>
      app.post('/', ...earlier, form(type), ({ body }, res) => {
        res.json([body.cover, ...body.photos].map((file) => file.originalname));
      }),
    );
    const response = await client
      .post('/')
      .field('cover', '')
      .attach('cover', Buffer.from('a'), 'a.png')
      .field('photos[]', '')
      .attach('photos[]', Buffer.from('b'), 'b.png');
    expect(response.body).toEqual(['a.png', 'b.png']);
  },
);

it.each([
  ['_box[a.on]=on', { 'a.on': false }],
  ['_box.a.on=on&box[a.on]=1', { 'a.on': true }],
  ['box[a.ids][0]=1&box.a.ids[1]=2', { 'a.on': true, 'a.ids': [1, 2] }],
])('a wire name with a dot is one field in both its spellings: %s', async (sent, expected) => {
  const box = dtoOf('Box', {
    'a.on': optional(Boolean, { default: true }),
    'a.ids': optional([Integer]),
  });
  expect((await route({ box }, []).send(sent)).body).toEqual({ box: expected });
});

it("reads a checkbox's marker as false, without the field's converter", async () => {
  const options: RouteOptions = {
    initBinder: (binder) => binder.registerConverter(Boolean, (text) => text !== 'N'),
  };
  expect((await urlencoded()('_news=on', options)).body).toEqual({ news: false });
  expect((await urlencoded()('_news=on&news=Y', options)).body).toEqual({ news: true });
});
