import express from 'express';
import {
  BigDecimal,
  body,
  bound,
  compile,
  cookies,
  DateTimeFormat,
  dtoOf,
  enumOf,
  type FieldType,
  form,
  headers,
  Integer,
  LocalDate,
  mapOf,
  optional,
  params,
  query,
  type RouteOptions,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../../support/dto';
import { echo, problemsOf, serve } from '../../support/http';

const get = (type: FieldType, search: string, options?: RouteOptions) =>
  serve((app) => app.get('/', query(type, options), (req, res) => void res.json(req.query))).get(
    `/?${search}`,
  );
const withHeader = (type: new () => object, value: string) =>
  serve((app) => app.get('/', headers(type), (req, res) => void res.json(bound(req, type))))
    .get('/')
    .set('v', value);
const inPath = (type: FieldType, route: string, path: string) =>
  serve((app) => app.get(route, params(type), (req, res) => void res.json(req.params))).get(path);

describe('commas in a URL', () => {
  it.each<[FieldType, string, unknown[]]>([
    [Integer, 'v=4,5,6', [4, 5, 6]],
    [Integer, 'v=4%2C5&v=100,200', [4, 5, 100, 200]],
    [Boolean, 'v=true,0', [true, false]],
    [enumOf(['a', 'b']), 'v=b,a', ['b', 'a']],
    [LocalDate, 'v=2030-01-01,2030-01-02', ['2030-01-01', '2030-01-02']],
    [
      Date,
      'v=2030-01-01T00:00:00,5Z,2030-01-02',
      ['2030-01-01T00:00:00.500Z', '2030-01-02T00:00:00.000Z'],
    ],
    [String, 'v=a,b', ['a,b']],
    [enumOf(['a', 'b', 'a,b']), 'v=a,b', ['a,b']],
  ])('reads the list of case %#', async (element, search, v) => {
    expect((await get(dto({ v: [element] }), search)).body).toEqual({ v });
  });

  it.each<[FieldType, string, string]>([
    [Integer, 'v=1,000', 'v[0] typeMismatch'],
    [Integer, 'v=1,234,000', 'v[0] typeMismatch'],
    [Integer, 'v[0]=4,5', 'v[0] typeMismatch'],
    [Integer, 'v=4,x', 'v[1] typeMismatch'],
    [Integer, 'v=4,,6', 'v[1] NotNull'],
    [Number, 'v=1,5', 'v[0] typeMismatch'],
    [BigDecimal, 'v=1,5', 'v[0] typeMismatch'],
  ])('refuses case %#', async (element, search, problem) => {
    expect(problemsOf(await get(dto({ v: [element] }), search))).toEqual([problem]);
  });

  it('splits a path parameter', async () => {
    expect((await inPath(dto({ ids: [Integer] }), '/:ids', '/4,5')).body).toEqual({ ids: [4, 5] });
  });

  it('leaves them to a converter and to a pattern', async () => {
    const response = await get(dto({ v: [Integer] }), 'v=1,234', {
      initBinder: (binder) =>
        binder.registerConverter(Integer, (text) => String(text).replace(',', '')),
    });
    expect(response.body).toEqual({ v: [1234] });
    const days = dto({ v: { type: [LocalDate], rules: [DateTimeFormat('MM dd,yyyy')] } });
    expect((await get(days, 'v=12+31,2030')).body).toEqual({ v: ['2030-12-31'] });
  });
});

describe('separator', () => {
  const Post = dtoOf('Post', {
    v: optional([String], { separator: ',' }),
    prices: optional([Number], { separator: '|' }),
  });

  it('splits each value of every text source, and none in JSON', async () => {
    const client = serve((app) => {
      app.post('/form', form(Post), echo).post('/json', body(Post), echo);
      app.get('/', cookies(Post), (req, res) => void res.json(bound(req, Post)));
    });
    const expected = { v: ['a', 'b', 'c'], prices: [1.5, 2] };
    expect((await get(Post, 'v=a,b&v=c&prices=1.5|2')).body).toEqual(expected);
    expect((await client.post('/form').send('v[]=a,b&v[]=c&prices=1.5|2')).body).toEqual(expected);
    expect((await client.get('/').set('Cookie', 'v=a,b,c; prices=1.5|2')).body).toEqual(expected);
    expect(
      (await withHeader(dtoOf('Semicolons', { v: optional([String], { separator: ';' }) }), 'a; b'))
        .body,
    ).toEqual({ v: ['a', 'b'] });
    expect((await client.post('/json').send({ v: ['a,b'] })).body).toEqual({ v: ['a,b'] });
  });

  it('makes an empty list of an empty value, and reports by the index that was sent', async () => {
    expect((await get(Post, 'v=')).body).toEqual({ v: [] });
    expect(problemsOf(await get(Post, 'prices[0]=1|2&prices[1]=x'))).toEqual([
      'prices[1] typeMismatch',
    ]);
  });

  it('throws at set-up where it cannot work', () => {
    expect(() => compile({ v: optional(String, { separator: ',' }) })).toThrow(
      /separator needs a list/,
    );
    expect(() => compile({ v: optional([String], { separator: '' }) })).toThrow(
      /separator must be/,
    );
  });
});

describe('a query', () => {
  const Job = dtoOf('Job', {
    dryRun: optional(Boolean, { default: false }),
    name: optional(String),
    at: optional(Date),
    prices: optional(mapOf(Integer)),
  });

  it.each([
    ['dryRun', { dryRun: true }],
    ['dryRun=', { dryRun: false }],
    ['name', { dryRun: false, name: '' }],
    ['at=2031-03-04T09:30:00+02:00', { dryRun: false, at: '2031-03-04T07:30:00.000Z' }],
    ['at=2031-03-04+09:30:00.5+0200', { dryRun: false, at: '2031-03-04T07:30:00.500Z' }],
    ['at=2031-03-04+09:30', { dryRun: false, at: '2031-03-04T09:30:00.000Z' }],
    [
      `prices['a.b']=1&prices["c]"]=2&prices[d']=3`,
      { dryRun: false, prices: { 'a.b': 1, 'c]': 2, "d'": 3 } },
    ],
  ])('reads ?%s', async (search, expected) => {
    expect((await get(Job, search)).body).toEqual(expected);
  });

  it.each(['dryRun&dryRun=false', 'dryRun=0&dryRun=1'])('refuses ?%s', async (search) => {
    expect(problemsOf(await get(Job, search))).toEqual(['dryRun typeMismatch']);
  });

  it('blocks a key of a map although it is quoted', async () => {
    const response = await get(Job, `prices['vip']=1&prices["vip"]=1`, {
      initBinder: (binder) => binder.setDisallowedFields('prices[vip]'),
    });
    expect(response.body.prices).toEqual({});
  });
});

it('joins the segments of a wildcard for a string', async () => {
  // Only Express 4 exports a query parser. It spells a named wildcard differently.
  const isExpress4 = 'query' in express;
  const route = isExpress4 ? '/files/:rest(*)' : '/files/*rest';
  expect((await inPath(dto({ rest: String }), route, '/files/a/b')).body).toMatchObject({
    rest: 'a/b',
  });
  expect((await inPath(dto({ rest: [String] }), route, '/files/a/b')).body).toMatchObject({
    rest: isExpress4 ? ['a/b'] : ['a', 'b'],
  });
});

describe('a header', () => {
  it.each([
    'Sun, 06 Nov 1994 08:49:37 GMT',
    'Sunday, 06-Nov-94 08:49:37 GMT',
    'Sun Nov  6 08:49:37 1994',
    '1994-11-06T08:49:37Z',
  ])('gives the instant of %s, also in a list', async (date) => {
    const instant = '1994-11-06T08:49:37.000Z';
    expect((await withHeader(dto({ v: Date }), date)).body).toEqual({ v: instant });
    expect((await withHeader(dto({ v: [Date] }), `${date}, ${date}`)).body).toEqual({
      v: [instant, instant],
    });
  });

  it.each(['Mon, 30 Feb 2030 08:49:37 GMT', 'Sun, 06 Nov 1994 08:49:37 CET'])(
    'refuses %s',
    async (date) => {
      expect(problemsOf(await withHeader(dto({ v: Date }), date))).toEqual(['v typeMismatch']);
    },
  );

  it.each([
    ['</a?ids=1,2>; rel="next, last", </b>', ['</a?ids=1,2>; rel="next, last"', '</b>']],
    ['"a\\",b", c', ['"a\\",b"', 'c']],
    ['a<b, c', ['a<b', 'c']],
    ['Mon, Tue', ['Mon', 'Tue']],
    ['', []],
  ])('splits %j', async (header, v) => {
    expect((await withHeader(dto({ v: [String] }), header)).body).toEqual({ v });
  });
});
