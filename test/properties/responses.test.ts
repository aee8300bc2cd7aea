import { inspect } from 'node:util';
import express, { type RequestHandler } from 'express';
import * as db from 'express-databinder';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkerFor, describedIn, INFO } from '../middleware/responses/support';
import { listen } from '../support/listen';
import * as typed from '../support/typed-values';
import type { Choices } from './graphs/choices';
import { typeOf } from './graphs/classes';
import { featuresAt } from './graphs/describe';
import { type Shape, takesFiles } from './graphs/model';
import { ownValue } from './graphs/own-values';
import { forRandomGraphs } from './graphs/trials';
import { nameOf, positionsIn } from './graphs/walk';

// Each side of every border between what JSON escapes and what it does not.
const UNITS = [
  ...['a', '"', '\\', '/', '!', '#', '[', ']', ' ', '<', '$', '`', "'", 'é', '😀'],
  ...['\0', '\b', '\t', '\n', '\x1f', '\x7f', '\u2028', '\ufeff', '\uffff'],
  ...['\ud7ff', '\ud800', '\udbff', '\udc00', '\udfff', '\ue000'],
];

const ODD_VALUES = [
  ...[
    undefined,
    null,
    true,
    0,
    -0,
    1,
    7,
    1.5,
    100,
    1e21,
    5e-324,
    2 ** 53,
    NaN,
    Infinity,
    7n,
    2n ** 64n,
  ],
  ...[
    '',
    '7',
    '7.50',
    '-1',
    'red',
    '2001-02-03',
    '2001-02-03 04:05',
    '2001-02-03T04:05:06Z',
    '04:05',
  ],
  ...[
    new Date(0),
    new Date('2999-01-01'),
    new Date(NaN),
    { toJSON: () => '7' },
    () => 1,
    Symbol('a'),
  ],
  ...[
    [],
    [null],
    [undefined],
    ['a', 'b', 'c'],
    new Set([7]),
    new Map([['"', 7]]),
    {},
    { '\n': '"' },
  ],
];

/** Starts a server, and gives the function that sends a value through `responds`. */
async function startSender() {
  let route: { declared: RequestHandler; value: unknown };
  const url = await listen((app) =>
    app
      .get(
        '/',
        (req, res, next) => route.declared(req, res, next),
        (_req, res) => void res.json(route.value),
      )
      .use(
        ((error, _req, res, _next) =>
          void res.status(error.status).send(error.message)) as express.ErrorRequestHandler,
      ),
  );
  return async (declared: unknown, value: unknown) => {
    route = { declared: declared as RequestHandler, value };
    const response = await fetch(url);
    return { status: response.status, text: Buffer.from(await response.arrayBuffer()).toString() };
  };
}

function serialized(api: db.Binding, type: db.FieldType, value: unknown) {
  try {
    return JSON.stringify(api.serialize(type, value));
  } catch {
    return undefined;
  }
}

function schemaCheckerOf(declared: unknown) {
  const app = express().get('/', declared as RequestHandler, () => {});
  const document = db.toOpenApi(app, { info: INFO });
  const { content } = describedIn(document, 'get', '/', 200)!;
  return checkerFor(content!['application/json']!.schema, document);
}

/** Changes some parts of a value in place, and says what it did. */
function change(value: unknown, shape: Shape, choices: Choices, kind: 'strings' | 'damage') {
  const positions = positionsIn(value, shape);
  const byName = new Map(positions.map((one) => [nameOf(one.path), one.value]));
  // The document leaves out a field for files, but its `null` or empty list is written.
  const inner = positions.filter((one) => one.path.length > 0 && !takesFiles(one.shape));
  const strings = inner.filter((one) => one.value === 'own');
  const chosen = kind === 'strings' ? strings : inner.length > 0 ? [choices.pick(inner)] : [];
  return chosen.map(({ path }) => {
    const step = path.at(-1)!;
    // The start keeps a string long enough for `minLength`, which counts a surrogate pair as one.
    const other =
      kind === 'strings'
        ? `own${choices.several(1, 4, () => choices.pick(UNITS)).join('')}`
        : choices.pick(choices.chance(30) ? [undefined, null] : ODD_VALUES);
    const holder = byName.get(nameOf(path.slice(0, -1))) as object;
    Reflect.set(holder, typeof step === 'object' ? step.property : step, other);
    return [nameOf(path), other];
  });
}

it(
  "responds sends serialize's text, which under validateResponses fits the document, or else a 500",
  { timeout: 0 },
  async () => {
    const send = await startSender();
    const outcomes = [
      'sent',
      'escaped',
      'sent although changed',
      'wrong type',
      'missing field',
      'broken rule',
    ];
    const features = [
      'list',
      'map',
      'oneOf',
      'anyOf',
      'wire name',
      'accessor',
      'own default',
      'dtoOf',
      'partialOf',
    ];
    await forRandomGraphs(
      {
        runs: 100,
        odds: { readOnly: 10, writeOnly: 10, naming: 30 },
        reaches: [...outcomes, ...features],
        atLeast: 8,
      },
      async (trial) => {
        const { shape, choices } = trial;
        const type = typeOf(shape);
        const requiredByDefault = choices.chance(15);
        const api = db.createBinding({ requiredByDefault, naming: trial.options.naming });
        const plain = api.responds({ 200: type });
        const checked = api.responds({ 200: type }, { validateResponses: true });
        const missesOf = schemaCheckerOf(checked);

        for (const kind of [undefined, 'strings', 'damage', 'damage', 'damage'] as const) {
          const value = ownValue(shape, choices);
          const changes = kind ? change(value, shape, choices, kind) : [];
          const text = serialized(api, type, value);
          const [first, second] = [await send(plain, value), await send(checked, value)];
          const report = `${inspect(changes)} in ${text}: ${second.text}`;
          if (first.status !== 200) {
            expect([first.status, second], report).toEqual([500, first]);
            // Where serialize has no objection, only the document can have one.
            if (text !== undefined) expect(missesOf(JSON.parse(text)), report).not.toEqual([]);
            if (!requiredByDefault) expect(kind, report).toBe('damage');
            trial.count(text === undefined ? 'wrong type' : 'missing field');
            continue;
          }
          expect(first.text, report).toBe(text);
          if (second.status !== 200) {
            expect([second.status, second.text], report).toEqual([
              500,
              expect.stringContaining(' breaks '),
            ]);
            expect(changes, report).not.toEqual([]);
            trial.count('broken rule');
            continue;
          }
          expect(second.text, report).toBe(text);
          expect(missesOf(JSON.parse(second.text)), report).toEqual([]);
          trial.count(
            kind === 'damage' ? 'sent although changed' : 'sent',
            ...positionsIn(value, shape).flatMap(featuresAt),
          );
          if (first.text.includes('\\')) trial.count('escaped');
        }
      },
    );
  },
);

it('responds writes any value, under any wire name, byte for byte as JSON.stringify does', async () => {
  const send = await startSender();
  const texts = (minLength: number) =>
    fc.string({ unit: fc.constantFrom(...UNITS), minLength, maxLength: 4 });
  const strings = { name: 'String', type: String, values: texts(0) };
  const singles = fc.oneof(
    fc.constant<typed.TypedValues>(strings),
    fc.constantFrom<typed.TypedValues>(
      ...typed.singleValues(fc.string({ unit: 'binary' })),
      typed.JSON_VALUES,
      { name: 'Number', type: Number, values: fc.constantFrom(-0, 1e21, 1e-7) },
      { name: 'odd words', type: db.enumOf(UNITS), values: fc.constantFrom(...UNITS) },
      {
        name: 'odd keys',
        type: db.mapOf(String),
        values: fc.dictionary(texts(0), texts(0), { maxKeys: 2 }),
      },
    ),
  );
  const wrappers = [typed.listOf, typed.mapOf, typed.nullable, typed.objectOf];
  const types = fc
    .tuple(singles, fc.array(fc.constantFrom(...wrappers), { maxLength: 2 }))
    .map(([single, chosen]) => chosen.reduce((inner, wrap) => wrap(inner), single));
  const names = fc.oneof(
    { arbitrary: texts(1), weight: 9 },
    { arbitrary: fc.constantFrom('7', '__proto__', 'toJSON', 'then'), weight: 1 },
  );
  const fields = fc.uniqueArray(fc.tuple(names, types), {
    selector: ([name]) => name,
    minLength: 1,
    maxLength: 4,
  });

  const property = fc.asyncProperty(fc.noShrink(fields), fc.integer(), async (given, seed) => {
    const byProperty = <T>(make: (name: string, one: typed.TypedValues) => T) =>
      Object.fromEntries(given.map(([name, one], index) => [`f${index}`, make(name, one)]));
    const Row = db.dtoOf(
      'Row',
      byProperty((name, one) => typed.fieldOf(db.optional, one, { name })),
    );
    const rows = fc.record(
      byProperty((_, { values }) => values),
      { requiredKeys: [] },
    );
    const value = fc.sample(rows, { seed, numRuns: 10 });
    const text = JSON.stringify(db.serialize([Row], value as never));
    expect(await send(db.responds({ 200: [Row] }), value)).toEqual({ status: 200, text });
  });
  await fc.assert(property, { seed: 24, numRuns: 200 });
});
