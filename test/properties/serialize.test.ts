import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import express from 'express';
import { compile, type FieldType, operation, serialize, toOpenApi } from 'express-databinder';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  eitherOf,
  anyOf,
  JSON_VALUES,
  listOf,
  mapOf,
  nullable,
  objectOf,
  singleValues,
  type TypedValues,
  unionOf,
} from '../support/typed-values';

const SINGLES = singleValues(fc.string({ unit: 'binary' }));
const SCALARS = [...SINGLES, JSON_VALUES];
const PLAIN_SINGLES = fc.constantFrom(
  ...SCALARS.filter((one) => one !== JSON_VALUES && !one.rules),
);

function types(depth: number): fc.Arbitrary<TypedValues> {
  const scalars = fc.constantFrom(...SCALARS);
  if (depth === 0) return scalars;
  const inner = types(depth - 1);
  return fc.oneof(
    scalars,
    inner.map((element) => listOf(element)),
    inner.map((element) => mapOf(element)),
    inner.map(nullable),
    fc
      .tuple(fc.constantFrom(...SINGLES), inner, inner)
      .map(([single, a, b]) => anyOf(single, listOf(objectOf(a)), objectOf(b))),
    fc.tuple(PLAIN_SINGLES, inner).map(([a, b]) => eitherOf(a, objectOf(b))),
    fc.tuple(PLAIN_SINGLES, PLAIN_SINGLES).map(([a, b]) => eitherOf(a, listOf(b))),
    fc.tuple(inner, inner).map(([a, b]) => objectOf(a, b)),
    fc.tuple(inner, inner).map(([a, b]) => unionOf(objectOf(a), objectOf(b))),
  );
}

/** The schema that the document gives for a response of the type, closed to undeclared keys. */
function responseSchemaOf(type: FieldType): object {
  const app = express().get('/', operation({ responses: { 200: type } }));
  const { paths, components } = toOpenApi(app, { info: { title: 'Test', version: '1' } });
  for (const schema of Object.values(components.schemas)) schema.additionalProperties = false;
  const { content } = paths['/']!.get!.responses[200] as {
    content: Record<string, { schema: object }>;
  };
  return { ...content['application/json']!.schema, components };
}

/** A copy without classes, as a database driver would give it. */
const asRow = (value: unknown) => structuredClone(value);

it('writes JSON that binds to an equal object and fits the response schema', () => {
  const ajv = addFormats(new Ajv2020({ strict: false, code: { optimize: false } }));
  let checked = 0;
  const roots = fc.tuple(types(3), types(2)).map(([a, b]) => objectOf(a, b));
  const property = fc.property(fc.noShrink(roots), fc.integer(), ({ name, type, values }, seed) => {
    const binder = compile(type, { strict: true, unknownFields: 'reject' });
    const fits = ajv.compile(responseSchemaOf(type));
    for (const value of fc.sample(values, { seed, numRuns: 8 })) {
      const written = serialize(type, value);
      const json: unknown = JSON.parse(JSON.stringify(written));
      expect(json, name).toEqual(written);
      expect(binder.bindSync(json).orThrow(), name).toEqual(value);
      expect(fits(json) || fits.errors, name).toBe(true);
      expect(serialize(type, asRow(value)), name).toEqual(written);
      checked++;
    }
  });
  fc.assert(property, { seed: 16, numRuns: 100 });
  expect(checked).toBe(800);
});
