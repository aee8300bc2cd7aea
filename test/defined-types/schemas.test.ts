import { Validator } from '@seriousme/openapi-schema-validator';
import { Decimal } from 'decimal.js';
import {
  bind,
  body,
  defineType,
  dtoOf,
  form,
  Integer,
  nullable,
  operation,
  optional,
  required,
  Size,
  toJsonSchema,
} from 'express-databinder';
import SwaggerClient from 'swagger-client';
import { expect, it } from 'vitest';
import { documentOf, schemasOf } from '../support/documents';
import { echo } from '../support/http';
import { listen } from '../support/listen';
import { captureWarnings } from '../support/results';
import { Day, HEX, Id, Money, Slug, Sort, Status, Tags } from './support';

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

it('is one component, wherever it is used', async () => {
  const Offer = dtoOf('Offer', { price: Money, status: Status, history: [Status] });
  const document = documentOf((app) => {
    app.post('/', body(Offer), operation({ responses: { 200: Offer } }), echo);
    app.put('/:status', bind({ params: { status: Status }, query: { price: Money } }), echo);
    app.patch('/', form({ status: Status, price: Money }), echo);
  });
  const { schemas } = document.components;
  expect(Object.keys(schemas).filter((name) => /Money|Status/.test(name))).toHaveLength(2);
  expect(schemas.Status).toEqual({ type: 'string', enum: ['open', 'closed'] });
  expect(schemas.Offer.properties).toEqual({
    price: ref('Money'),
    status: ref('Status'),
    history: { type: 'array', items: ref('Status') },
  });
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

it("has the schema of from, with the constraints' keywords and schema", () => {
  const { schemas } = schemasOf({ id: Id, tags: Tags, day: Day, slug: Slug }).components;
  expect(schemas.Id).toEqual({ type: 'string', pattern: '^[0-9a-f]{24}$' });
  expect(schemas.Tags).toMatchObject({ type: 'array', maxItems: 3, items: { type: 'string' } });
  expect(schemas.Day).toMatchObject({ type: 'string', format: 'date' });
  expect(schemas.Slug.pattern).toContain('[a-z-]+');
});

it("has the field's own keywords and null beside the reference", () => {
  const { request } = schemasOf({
    slug: required(Slug, Size({ max: 9 })),
    id: required(Id, { writeOnly: true }),
    status: nullable(Status),
  });
  const { slug, id, status } = request.properties;
  expect(slug).toEqual({ ...ref('Slug'), maxLength: 9 });
  expect(id).toEqual({ ...ref('Id'), writeOnly: true });
  expect(status).toEqual({ anyOf: [ref('Status'), { type: 'null' }] });
});

it('has its default as write gives it', () => {
  const type = { price: optional(Money, { default: () => new Decimal(5) }) };
  expect(toJsonSchema(type)).toMatchObject({ properties: { price: { default: '5.00' } } });
});

it('is a definition in toJsonSchema, or the root', () => {
  expect(toJsonSchema({ status: Status })).toMatchObject({
    properties: { status: { $ref: '#/$defs/Status' } },
    $defs: { Status: { enum: ['open', 'closed'] } },
  });
  expect(toJsonSchema(Status)).toMatchObject({ enum: ['open', 'closed'] });
});

it('warns of two types with one name', () => {
  const warnings = captureWarnings();
  const { components } = schemasOf({ a: Status, b: defineType({ name: 'Status', from: Integer }) });
  expect(components.schemas).toHaveProperty('Status2');
  expect(warnings).toEqual([expect.stringContaining('Status')]);
});

it('lets swagger-client send parameters and forms', async () => {
  const parts = {
    params: { id: Id },
    query: { sort: [Sort], tags: Tags, range: { low: Money } },
    headers: { labels: Tags },
  } as const;
  const routes: Parameters<typeof listen>[0] = (app) => {
    const named = operation({ operationId: 'save' });
    app.post('/:id', named, bind(parts), form({ price: Money, tags: Tags }), (req, res) => {
      const { params, query, body: sent } = req as never as Record<string, Record<string, never>>;
      res.json([params?.id, query?.sort, query?.range, [...query!.tags!], [...sent!.tags!]]);
    });
  };
  const spec = { ...documentOf(routes), servers: [{ url: await listen(routes) }] };
  const response = await SwaggerClient.execute({
    spec,
    operationId: 'save',
    parameters: {
      id: HEX,
      sort: ['name,desc'],
      tags: ['a', 'b'],
      range: { low: '1.5' },
      labels: ['x', 'y'],
    },
    requestContentType: 'application/x-www-form-urlencoded',
    requestBody: { price: '2', tags: ['c', 'd'] },
  });
  expect(response.body).toEqual([
    HEX,
    [{ property: 'name', direction: 'desc' }],
    { low: '1.5' },
    ['a', 'b'],
    ['c', 'd'],
  ]);
});
