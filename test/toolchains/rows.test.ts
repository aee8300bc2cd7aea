import { beforeAll, expect, test } from 'vitest';
import { createProject, linkPackages, outputOf } from './support/project';
import { node, ownPackage, toolPackage, TSC } from './support/tools';

// The fixtures also send their rows through `responds`, and fail unless it writes the same.
let folder: string;

beforeAll(async () => {
  folder = createProject('rows', { compilerOptions: { experimentalDecorators: true } });
  linkPackages(folder, toolPackage, ['mongoose', 'pg', 'typeorm']);
  linkPackages(folder, ownPackage, ['@electric-sql/pglite']);
  await node(folder, TSC['7']);
});

test("serialize writes the same for a row from PGlite and from pg's parsers, in each zone", async () => {
  const row = {
    id: '9223372036854775807',
    count: 3,
    price: '19.90',
    weight: 0.125,
    ratio: '0.1',
    active: true,
    day: '2018-11-04',
    at: '2030-12-31T16:30:00.123Z',
    atText: '2030-12-31T16:30:00.123456Z',
    local: '2030-12-31T18:30:00',
    opens: '09:30:00',
    key: '123e4567-e89b-42d3-a456-426614174000',
    ids: ['1', '9007199254740993'],
    prices: ['1.5', '2.25'],
    days: ['2030-01-01'],
    data: { a: [1, null] },
    lines: [{ id: '7', at: '2030-12-31T16:30:00.000Z' }],
    note: null,
  };
  const refused = [
    'serialize: Lossy.big must be a safe integer',
    'serialize: Lossy.long must be a finite number',
    'serialize: Lossy.nan must be a decimal number in a string',
    'serialize: Lossy.local must be a string such as 2030-12-31T18:30:00',
  ];
  const zones = ['UTC', 'Asia/Tokyo', 'America/Sao_Paulo'];
  expect(await outputOf(folder, 'postgres.mjs', ...zones)).toEqual(
    zones.map(() => ({ pglite: { row, refused }, pg: { row, refused } })),
  );
});

test('serialize writes a Mongoose document, populated or not', async () => {
  const id = (last: number) => `65f00000000000000000000${last}`;
  const made = {
    id: id(1),
    title: 'Emma',
    price: '19.90',
    sold: '1152921504606846976',
    key: '123e4567-e89b-42d3-a456-426614174000',
    published: '1815-12-23',
    tags: ['novel'],
    stock: { Oslo: 2 },
    size: { width: 12.5 },
    reviews: [{ _id: id(2), stars: 5 }],
    author: id(3),
    extra: { notes: [1, null] },
  };
  const summary = { _id: id(1), title: 'Emma', tags: ['novel'] };
  expect(await outputOf(folder, 'out/mongoose.js')).toEqual({
    made,
    populated: { ...made, author: { name: 'Jane' } },
    loaded: { id: id(4), title: 'Odd', price: '1', tags: [], size: {}, reviews: [] },
    typed: [summary, summary],
  });
});

test("serialize writes TypeORM's entities with their relations, and its raw rows", async () => {
  const book = { id: '1', price: '19.95', inPrint: true, published: '1815-12-23' };
  const author = { id: 1, name: 'Jane' };
  expect(await outputOf(folder, 'out/typeorm.js')).toEqual({
    priceType: 'number',
    books: [{ ...book, author }],
    authors: [{ ...author, books: [book] }],
    raw: [book],
  });
});
