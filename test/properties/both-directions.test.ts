import { inspect } from 'node:util';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { BindException, operation, serialize, toJsonSchema } from 'express-databinder';
import { expect, it } from 'vitest';
import { documentOf } from '../support/documents';
import { typeOf } from './graphs/classes';
import { featuresAt } from './graphs/describe';
import { allFieldsOf, closes, type FieldSpec, partsOf, type Shape, TAG } from './graphs/model';
import { ownValue } from './graphs/own-values';
import { DEFINED, PASSWORD, STRING } from './graphs/scalars';
import { forRandomGraphs, type Trial } from './graphs/trials';
import {
  isFromClient,
  nameOf,
  type Position,
  positionsIn,
  shownAt,
  violationsAt,
} from './graphs/walk';

const NO_TIMEOUT = { timeout: 0 };

const ODDS = { readOnly: 30, writeOnly: 50, naming: 50, commonScalars: [STRING, ...DEFINED] };
const ENTRIES = ['compile', 'DataBinder', 'route', 'onto'];
const SOURCES = ['JSON', 'urlencoded', 'multipart'];
const SHAPES = ['list', 'map', 'oneOf', 'anyOf', 'naming', 'accessor', 'shared default'];
const CLASSES = ['dtoOf', 'subclass', 'partialOf', 'pickOf', 'omitOf', 'intersectionOf'];
const TYPES = DEFINED.map(({ name }) => name);

type FieldTest = (field: FieldSpec) => boolean;

const isUnbound: FieldTest = ({ readOnly }) => closes(readOnly);
const isUnwritten: FieldTest = ({ writeOnly, access }) =>
  closes(writeOnly) || access === 'setter only';

const isIn =
  (test: FieldTest) =>
  ({ path }: Position) =>
    path.some((step) => typeof step === 'object' && test(step));

const filledIn = (value: unknown, shape: Shape) =>
  positionsIn(value, shape).filter((position) => position.value !== undefined);

const lineOf = (position: Position) => `${nameOf(position.path)} = ${shownAt(position)}`;

/** The features of some positions, and of those around them. */
function featuresAround(some: readonly Position[], all: readonly Position[]) {
  const names = some.map(({ path }) => nameOf(path));
  return all
    .filter(({ path }) => names.some((name) => name.startsWith(nameOf(path))))
    .flatMap(featuresAt);
}

/** The errors of fields that pass a test, and the others. No two fields of a graph have one name. */
function splitErrors(errors: readonly string[], shape: Shape, test: FieldTest) {
  const names = allFieldsOf(shape).flatMap((field) => (test(field) ? field.property : []));
  const isOfField = (error: string) => error.split(/\W/).some((step) => names.includes(step));
  return { own: errors.filter(isOfField), others: errors.filter((error) => !isOfField(error)) };
}

const write = ({ shape, options: { naming } }: Trial, value: unknown) =>
  serialize(typeOf(shape), value as never, { naming });

it('a read-only field never takes a sent value, and keeps a stored one', NO_TIMEOUT, () => {
  const reaches = [
    ...[...ENTRIES, ...SOURCES, ...SHAPES, ...CLASSES, ...TYPES],
    ...['readOnly: flag', 'readOnly: closed', 'allow-list', 'converter', 'stored value kept'],
  ];
  const odds = { ...ODDS, writeOnly: 0 };
  return forRandomGraphs({ runs: 150, odds, reaches, atLeast: 5 }, async (trial) => {
    const { shape, stored, entry, lists } = trial;
    // A constant flag does not keep what holds the field from being replaced, which the root never is.
    const mustStay = filledIn(stored, shape)
      .filter(isIn(isUnbound))
      .filter(
        (one) =>
          isIn(({ readOnly }) => readOnly === 'closed')(one) ||
          (shape.kind === 'object' && isUnbound(one.path[0] as FieldSpec)),
      );
    for (const maxFaults of [0, 0, 2]) {
      const { payload, spellings } = trial.sample(maxFaults);
      const { errors, value } = await trial.bind(payload);
      const all = positionsIn(value, shape);
      const closed = all.filter(isIn(isUnbound));
      expect(closed.filter(isFromClient).map(lineOf)).toEqual([]);
      const { own } = splitErrors(errors, shape, isUnbound);
      expect(own.filter((error) => !error.endsWith(' unknownField'))).toEqual([]);
      if (closed.length > 0)
        trial.count(entry, ...spellings, ...lists.spellings, ...featuresAround(closed, all));

      if (errors.length > 0) continue;
      const open = all.filter((one) => !closed.includes(one));
      expect(violationsAt(open, lists.isBlocked, trial.groups)).toEqual([]);
      expect(closed.map(lineOf)).toEqual(expect.arrayContaining(mustStay.map(lineOf)));
      if (mustStay.length > 0) trial.count('stored value kept');
    }
  });
});

it('a write-only value is in no response, error or exception', NO_TIMEOUT, () => {
  const reaches = [
    ...[...ENTRIES, ...SOURCES, ...SHAPES, ...CLASSES],
    ...['writeOnly: flag', 'writeOnly: closed', 'Size', 'typeMismatch', 'unknownField', 'damage'],
  ];
  const odds = { ...ODDS, readOnly: 0, writeOnly: 80, file: 0 };
  return forRandomGraphs({ runs: 120, odds, reaches, atLeast: 5 }, async (trial) => {
    const { shape, entry, choices } = trial;
    const samples = [trial.sample(3), trial.sample(10)];
    const misplaced = { json: [samples[0]?.json] };
    for (const { payload, spellings } of [...samples, { payload: misplaced, spellings: [] }]) {
      const { errors, result } = await trial.bind(payload);
      const shown = [result.getAllErrors(), String(result), new BindException(result)];
      expect(inspect(shown, { depth: 20 })).not.toContain(PASSWORD);
      if (JSON.stringify(payload).includes(PASSWORD) && errors.length > 0)
        trial.count(entry, ...spellings, ...errors.map((error) => error.split(' ').at(-1)!));
    }
    const row = ownValue(shape, choices);
    expect(JSON.stringify(write(trial, row))).not.toContain(PASSWORD);
    const all = filledIn(row, shape);
    const secrets = all.filter((one) => shownAt(one).includes(PASSWORD));
    trial.count(...featuresAround(secrets, all));
  });
});

const ROUND_TRIPS = {
  odds: { ...ODDS, readOnly: 15, writeOnly: 25, lists: 0, file: 0, normalizer: 0, converter: 0 },
  // The others merge the input into what is there.
  entries: ['compile', 'route'],
  reaches: [...SHAPES, ...CLASSES, ...TYPES, 'readOnly: open', 'writeOnly: open'],
  atLeast: 3,
} as const;

it(
  'what serialize writes binds again under the same naming, one-way fields aside',
  NO_TIMEOUT,
  () =>
    forRandomGraphs({ ...ROUND_TRIPS, runs: 120 }, async (trial) => {
      const { shape, choices } = trial;
      const sent = await trial.bind({ json: trial.sample(0).json });
      expect(sent.errors).toEqual([]);
      for (const value of [sent.value, ownValue(shape, choices)]) {
        const again = await trial.bind({ json: write(trial, value) });
        const { own, others } = splitErrors(again.errors, shape, isUnwritten);
        expect(others).toEqual([]);
        expect(own.filter((error) => !/ (required|NotNull)$/.test(error))).toEqual([]);
        const isOneWay = isIn((field) => isUnbound(field) || isUnwritten(field));
        const twoWay = filledIn(value, shape).filter((one) => !isOneWay(one));
        expect(filledIn(again.value, shape).map(lineOf)).toEqual(
          expect.arrayContaining(twoWay.map(lineOf)),
        );
        trial.count(...twoWay.flatMap(featuresAt));
      }
    }),
);

/** The wire names in a graph, without entering the fields that pass a test. */
function wireNamesOf(shape: Shape, isLeftOut: FieldTest, seen = new Set<FieldSpec>()): string[] {
  const fieldsOf = (part: Shape) => {
    if (part.kind === 'object') return part.model.fields;
    return part.kind === 'oneOf' ? part.members.flatMap(({ model }) => model.fields) : [];
  };
  const fields = partsOf(shape)
    .flatMap(fieldsOf)
    .filter((field) => !isLeftOut(field) && !seen.has(field) && seen.add(field));
  return fields.flatMap((field) => [field.wireName, ...wireNamesOf(field.shape, isLeftOut, seen)]);
}

/** The names of the properties anywhere in a schema, or of those that have a keyword. */
function propertiesIn(schema: object, keyword?: string) {
  const names = new Set<string>();
  JSON.stringify(schema, (key, value: Record<string, Record<string, unknown>>) => {
    for (const [name, property] of key === 'properties' ? Object.entries(value) : [])
      if (name !== TAG && (!keyword || property[keyword] === true)) names.add(name);
    return value;
  });
  return names;
}

it('the schemas agree with what is bound and what is written', NO_TIMEOUT, () => {
  const ajv = addFormats(
    new Ajv2020({ strict: false, ownProperties: true, code: { optimize: false } }),
  );
  const reaches = [...ROUND_TRIPS.reaches, 'accepted', 'refused'];
  return forRandomGraphs({ ...ROUND_TRIPS, reaches, runs: 70 }, async (trial) => {
    const { shape, choices, options } = trial;
    const [type, { naming }] = [typeOf(shape), options];
    const request = toJsonSchema(type, { naming });
    const { paths, components } = documentOf(
      (app) => app.get('/', operation({ responses: { 200: type } })),
      { naming },
    );
    const { schema } = paths['/'].get.responses[200].content['application/json'];
    const response = { ...schema, components };

    const fields = allFieldsOf(shape);
    for (const [described, closing, marking] of [
      [request, 'readOnly', 'writeOnly'],
      [response, 'writeOnly', 'readOnly'],
    ] as const) {
      const names = wireNamesOf(
        shape,
        (one) =>
          one[closing] === 'flag' || (described === response && one.access === 'setter only'),
      );
      const marked = names.filter((name) =>
        fields.some((field) => field.wireName === name && field[marking] === 'flag'),
      );
      expect(propertiesIn(described)).toEqual(new Set(names));
      expect(propertiesIn(described, marking)).toEqual(new Set(marked));
    }

    const value = ownValue(shape, choices);
    const json = write(trial, value);
    const [fitsRequest, fitsResponse] = [ajv.compile(request), ajv.compile(response)];
    expect(fitsResponse(json) || fitsResponse.errors).toBe(true);
    const { errors } = await trial.bind({ json });
    // A schema cannot know what a function decides, or what a setter does before the rules run.
    const isUnstated: FieldTest = ({ readOnly, access }) =>
      readOnly === 'open' || access !== 'plain';
    const { others } = splitErrors(errors, shape, isUnstated);
    const isIgnored = fields.some(
      (one) => one.readOnly === 'closed' && one.shape.kind !== 'scalar',
    );
    if (errors.length === 0 && !isIgnored)
      expect(fitsRequest(json) || fitsRequest.errors).toBe(true);
    if (others.length > 0) expect(fitsRequest(json)).toBe(false);
    trial.count(
      errors.length === 0 ? 'accepted' : 'refused',
      ...filledIn(value, shape).flatMap(featuresAt),
    );
  });
});
