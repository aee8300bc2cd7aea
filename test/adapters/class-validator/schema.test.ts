import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import express from 'express';
import {
  compile,
  createBinding,
  Field,
  Integer,
  toJsonSchema,
  toOpenApi,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { echo } from '../../support/http';

const adapter = classValidator();

class Line {
  @Expose({ name: 'item_sku' }) @cv.Length(2, 4) sku!: string;
  @cv.IsInt() @cv.Min(1) quantity: number = 1;
}
class Order {
  @cv.IsEmail() email!: string;
  @cv.IsOptional() @cv.IsIn(['new', 'paid']) status?: string;
  @cv.IsOptional() @cv.IsArray() @cv.IsString({ each: true }) tags?: string[];
  @cv.ArrayNotEmpty() @cv.ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

test('the schema states their common rules', () => {
  const schema = toJsonSchema(Order, { adapter });
  expect(schema).toMatchObject({
    required: ['email', 'lines'],
    properties: {
      email: { type: 'string', format: 'email' },
      lines: { type: 'array', minItems: 1, items: { $ref: '#/$defs/Line' } },
    },
    $defs: {
      Line: {
        required: ['item_sku'],
        properties: {
          item_sku: { type: 'string', minLength: 2, maxLength: 4 },
          quantity: { type: 'integer', minimum: 1 },
        },
      },
    },
  });
});

test('the schema and the binder agree', () => {
  const ajv = new Ajv2020({ allowUnionTypes: true });
  addFormats.default(ajv);
  const binder = compile(Order, { adapter, unknownFields: 'reject' });
  const fits = ajv.compile(binder['~standard'].jsonSchema.input({ target: 'draft-2020-12' }));
  const often = (usual: fc.Arbitrary<unknown>, ...others: unknown[]) =>
    fc.oneof({ weight: 7, arbitrary: usual }, fc.constantFrom(undefined, null, true, ...others));
  const line = fc.record({
    item_sku: often(fc.constant('A1'), 'A', 'A1234'),
    quantity: often(fc.constant(2), 0, 1.5),
  });
  const order = fc.record({
    email: often(fc.constant('ada@example.com'), 'ada'),
    status: often(fc.constant('new'), 'old'),
    tags: often(fc.constant(['a']), [1], 'a'),
    lines: often(fc.array(line, { maxLength: 2 }), [null]),
    other: often(fc.constant(undefined)),
  });
  const verdicts = new Set<boolean>();
  const property = fc.property(order, (given) => {
    const input = JSON.parse(JSON.stringify(given));
    expect(fits(input)).toBe(!binder.bindSync(input).hasErrors());
    verdicts.add(fits(input));
  });
  fc.assert(property, { seed: 15, numRuns: 400 });
  expect(verdicts.size).toBe(2);
});

test('the schema states nothing that may not hold', () => {
  class Unsure {
    @Transform(({ value }) => Number(value)) @cv.IsInt() transformed!: number;
    @cv.ValidateIf(() => false) @cv.IsInt() conditional!: number;
    @cv.IsIBAN() unstated!: string;
    @cv.Allow() @Type(() => Line) unchecked?: Line;
    @Exclude() @cv.IsOptional() excluded?: string;
    @Expose() removed?: string;
    @cv.IsOptional() blocked?: string;
  }
  const binder = compile(Unsure, {
    adapter,
    initBinder: (one) => one.setDisallowedFields('blocked'),
  });
  const { $schema: _, ...schema } = binder['~standard'].jsonSchema.input({ target: 'draft-07' });
  expect(schema).toEqual({
    type: 'object',
    properties: { transformed: {}, conditional: {}, unstated: {}, unchecked: {} },
  });
});

test('the OpenAPI document is valid, and has the fields of both libraries', async () => {
  class Search {
    @Field(Integer) size = 10;
    @Type(() => Number) @cv.IsInt() page!: number;
    @cv.IsOptional() @Type(() => Date) @cv.IsDate() since?: Date;
  }
  const { bind, form } = createBinding({ adapter });
  const app = express();
  app.post('/orders', bind({ query: Search, body: Order }), echo);
  app.post('/form', form(Order), echo);
  const document = toOpenApi(app, { info: { title: 'Orders', version: '1' } });
  expect(await new OpenApiValidator().validate({ ...document })).toEqual({ valid: true });
  expect(document.paths['/orders']?.post).toMatchObject({
    parameters: [
      { name: 'size', schema: { type: 'integer' } },
      { name: 'page', required: true, schema: { type: 'integer' } },
      { name: 'since', schema: { type: 'string', format: 'date-time' } },
    ],
    requestBody: {
      content: { 'application/json': { schema: { $ref: '#/components/schemas/Order' } } },
    },
  });
});
