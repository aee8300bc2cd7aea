import express from 'express';
import {
  anyOf,
  BigDecimal,
  body,
  type FieldType,
  form,
  Json,
  mapOf,
  Max,
  oneOf,
  optional,
  query,
  required,
  type RouteOptions,
} from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { listen } from '../../support/listen';
import { problemsOf, serve } from '../../support/http';

// All three round to the same double.
const [A, B, C] = ['1234567890123456789', '1234567890123456790', '1234567890123456791'];

const marked = (_: string, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value);

function post(type: FieldType, text: string, options?: RouteOptions & { onto?: () => object }) {
  return serve((app) =>
    app.set('json replacer', marked).post('/', body(type, options), (req, res) => {
      res.json(req.body);
    }),
  )
    .post('/')
    .type('json')
    .send(text);
}

describe('a JSON number that a double cannot hold', () => {
  it.each([
    [A, `${A}n`],
    ['-9007199254740993', '-9007199254740993n'],
    [`${A}.00`, `${A}n`],
    ['1.5e+21', '1500000000000000000000n'],
    ['1e3', '1000n'],
  ])('is exact for a BigInt: %s', async (number, id) => {
    expect((await post({ id: BigInt }, `{"id":${number}}`)).body).toEqual({ id });
  });

  it.each([`${A}.5`, '1.5', '1e9999', '9'.repeat(10_001)])(
    'is refused for a BigInt if it is not whole, or is too long: %#',
    async (number) => {
      expect(problemsOf(await post({ id: BigInt }, `{"id":${number}}`))).toEqual([
        'id typeMismatch',
      ]);
    },
  );

  it.each(['0.10000000000000000001', '1e-400', '1E400', '1234567890123456', '1e21'])(
    'is exact for a BigDecimal, as the whole body too: %s',
    async (number) => {
      expect((await post([BigDecimal], `[0.1,${number},1.50]`)).body).toEqual([
        '0.1',
        number,
        '1.5',
      ]);
      expect((await post(BigDecimal, ` ${number}\n`)).body).toBe(number);
    },
  );

  it('is told from its neighbours, wherever it stands', async () => {
    const type = {
      id: required(BigInt, { name: 'the id' }),
      ids: [BigInt],
      byKey: mapOf(BigInt),
      either: anyOf(BigInt, Boolean),
      pet: oneOf('k', { cat: { chip: BigInt } }),
    };
    const text = `{"the\\u0020id":${C},"the id":${A},"ids":[${B},1,${C}],"byKey":{"9":${A},"1":${B}},
      "either":${C},"pet":{"k":"cat","chip":${B}}}`;
    expect((await post(type, text)).body).toMatchObject({
      id: `${A}n`,
      ids: [`${B}n`, '1n', `${C}n`],
      byKey: { 9: `${A}n`, 1: `${B}n` },
      either: `${C}n`,
      pet: { chip: `${B}n` },
    });
  });

  it('is what constraints see', async () => {
    const type = { id: required(BigInt, Max(BigInt(A))) };
    expect(problemsOf(await post(type, `{"id":${A}}`))).toEqual([]);
    expect(problemsOf(await post(type, `{"id":${B}}`))).toEqual(['id Max']);
  });

  it('is exact in a patch', async () => {
    const type = { id: BigInt, byKey: mapOf(BigInt) };
    const onto = () => ({ id: 1n, byKey: { a: 1n } });
    expect((await post(type, `{"id":${A},"byKey":{"b":${B}}}`, { onto })).body).toEqual({
      id: `${A}n`,
      byKey: { a: '1n', b: `${B}n` },
    });
  });

  it('is refused once a converter has changed it', async () => {
    const initBinder: RouteOptions['initBinder'] = (binder) =>
      binder.registerConverter('id', (value) => Number(value) * 2);
    expect(problemsOf(await post({ id: BigInt }, `{"id":${A}}`, { initBinder }))).toEqual([
      'id typeMismatch',
    ]);
  });

  it('is exact in the JSON of a form, a file part and a query', async () => {
    const type = { item: optional({ id: BigInt }), ids: optional([BigInt]) };
    const url = await listen((app) => {
      app.set('json replacer', marked);
      app.post('/', form(type), (req, res) => void res.json(req.body));
      app.get('/', query(type), (req, res) => void res.json(req.query));
    });
    const sent = { item: `{"id":${A}}`, ids: `[${B},${C}]` };
    const parts = new FormData();
    parts.append('item', new Blob([sent.item], { type: 'application/json' }));
    parts.append('ids', sent.ids);
    const pairs = new URLSearchParams(sent);
    for (const response of [
      await fetch(`${url}?${pairs.toString()}`),
      await fetch(url, { method: 'POST', body: pairs }),
      await fetch(url, { method: 'POST', body: parts }),
    ]) {
      expect(await response.json()).toEqual({ item: { id: `${A}n` }, ids: [`${B}n`, `${C}n`] });
    }
  });

  it('is refused after express.json(), which has rounded it', async () => {
    const client = serve((app) =>
      app.post('/', express.json(), body({ id: BigInt, price: BigDecimal })),
    );
    const response = await client.post('/').type('json').send(`{"id":${A},"price":${A}}`);
    expect(problemsOf(response)).toEqual(['id typeMismatch', 'price typeMismatch']);
  });

  it('leaves all else as JSON.parse reads it', async () => {
    const binder = body({ before: Json, ids: mapOf([BigInt]), number: Number, after: Json });
    const big = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n });
    const tricky = fc.string({ unit: fc.constantFrom('"', '\\', A, '1e5,', ':', '\u2028') });
    const other = fc.oneof(
      fc.json({ maxDepth: 2 }),
      tricky.map((text) => JSON.stringify(text)),
      big.map((number) => `[${number},${number}e-3]`),
    );
    const ids = fc.array(fc.tuple(tricky, fc.array(big, { maxLength: 3 })), { maxLength: 4 });
    const bound = (text: string) =>
      new Promise((resolve, reject) => {
        const request = { headers: {}, body: Buffer.from(text) };
        const next = (error?: Error) => (error ? reject(error) : resolve({ ...request.body }));
        void binder(request as never, {} as never, next as never);
      });
    await fc.assert(
      fc.asyncProperty(other, ids, big, other, async (before, entries, number, after) => {
        const members = entries.map(([key, list]) => `${JSON.stringify(key)}:[${list.join()}]`);
        const text = `{"before":[${before}],"ids":{${members.join()}},"number":${number},"after":[${after}]}`;
        expect(await bound(text)).toEqual({
          ...JSON.parse(text),
          ids: Object.fromEntries(entries),
        });
      }),
      { seed: 20261225, numRuns: 500 },
    );
  });
});
