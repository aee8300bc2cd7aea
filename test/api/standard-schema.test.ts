import { sValidator } from '@hono/standard-validator';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { type } from 'arktype';
import {
  BigDecimal,
  compile,
  createMessageSource,
  defineConstraint,
  Field,
  Integer,
  Min,
  NotBlank,
  NotNull,
  partialOf,
  Validator,
} from 'express-databinder/core';
import { Hono } from 'hono';
import * as v from 'valibot';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { z } from 'zod';
import de from '../../locales/de.json';
import { errorsOf } from '../support/results';

class Line {
  @Field(Integer, { name: 'qty' }) @NotNull() @Min(1) quantity!: number;
}
class Order {
  @NotBlank() name!: string;
  @Field([Line]) lines: Line[] = [];
}

describe('a compiled binder as a Standard Schema', () => {
  const orders = compile(Order);
  const tooFew = { name: 'Ann', lines: [{ qty: 0 }] };

  it('has the types of the specification', () => {
    expectTypeOf(orders).toExtend<StandardSchemaV1<Order> & StandardJSONSchemaV1<Order>>();
    expectTypeOf<StandardSchemaV1.InferInput<typeof orders>>().toEqualTypeOf<Order>();
    expect(orders['~standard']).toMatchObject({ version: 1, vendor: 'express-databinder' });
  });

  it('gives an instance, or issues with paths into the input, without a promise', () => {
    const { validate } = orders['~standard'];
    expect(validate({ name: 'Ann' })).toStrictEqual({
      value: Object.assign(new Order(), { name: 'Ann' }),
    });
    expect(validate(tooFew)).toEqual({
      issues: [{ code: 'Min', message: 'must be at least 1', path: ['lines', 0, 'qty'] }],
    });
    expect(validate(undefined)).toMatchObject({ issues: [{ code: 'typeMismatch', path: [] }] });
  });

  it('gives a promise for an async rule, and rejects if that throws', async () => {
    const taken = Validator.forType(Order, async ({ name }, errors) => {
      if (name === 'down') throw new Error('no database');
      errors.rejectValue('name', 'taken', [], 'is taken');
    });
    const { validate } = compile(Order, { validators: [taken] })['~standard'];
    await expect(validate({ name: 'Ann' })).resolves.toEqual({
      issues: [{ code: 'taken', message: 'is taken', path: ['name'] }],
    });
    await expect(validate({ name: 'down' })).rejects.toThrow('no database');
  });

  it('writes messages in the language of the options, or of one call', () => {
    const messageSource = createMessageSource({ locales: { de } });
    const { validate } = compile(Order, { messageSource, locale: () => 'de' })['~standard'];
    expect(validate(tooFew)).toMatchObject({
      issues: [{ message: expect.stringContaining('mindestens 1') }],
    });
    expect(validate(tooFew, { libraryOptions: { locale: 'en' } })).toMatchObject({
      issues: [{ message: 'must be at least 1' }],
    });
  });

  it('validates requests in Hono', async () => {
    const app = new Hono().post('/', sValidator('json', orders), (context) => {
      const order = context.req.valid('json');
      expectTypeOf(order).toEqualTypeOf<Order>();
      return context.json({ isOrder: order instanceof Order, lines: order.lines });
    });
    const post = (json: object) =>
      app.request('/', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(json),
      });
    expect(await (await post({ name: 'Ann', lines: [{ qty: '2' }] })).json()).toEqual({
      isOrder: true,
      lines: [{ quantity: 2 }],
    });
    const refused = await post(tooFew);
    expect(refused.status).toBe(400);
    expect(await refused.json()).toMatchObject({
      error: [{ code: 'Min', path: ['lines', 0, 'qty'] }],
    });
  });
});

describe('a compiled binder as a Standard JSON Schema', () => {
  it('describes the bound value with property names and defaults filled in', () => {
    class Cart extends Order {
      @Field(BigDecimal) total?: string;
    }
    expect(compile(Cart)['~standard'].jsonSchema.output({ target: 'draft-2020-12' })).toMatchObject(
      {
        properties: { lines: { type: 'array' }, total: { type: 'string' } },
        required: ['name', 'lines'],
        $defs: {
          Line: {
            properties: { quantity: { type: 'integer', minimum: 1 } },
            required: ['quantity'],
          },
        },
      },
    );
  });

  it('rewrites references and newer keywords for draft 7', () => {
    const anything = (schema: Record<string, unknown>) =>
      defineConstraint({ name: 'Any', isValid: () => true, schema })();
    class Pair {
      @NotNull() @anything({ dependentRequired: { a: ['b'] } }) line!: Line;
      @Field([Number]) @NotNull() @anything({ prefixItems: [{ minimum: 0 }] }) point!: number[];
    }
    const schema = compile(Pair)['~standard'].jsonSchema.input({ target: 'draft-07' });
    expect(Object.keys(schema)).toEqual([
      '$schema',
      'type',
      'properties',
      'required',
      'definitions',
    ]);
    expect(schema.properties).toEqual({
      line: { allOf: [{ $ref: '#/definitions/Line' }], dependencies: { a: ['b'] } },
      point: { type: 'array', items: { type: 'number' }, allOf: [{ items: [{ minimum: 0 }] }] },
    });
  });

  it('throws for another target, and for output that JSON cannot hold', () => {
    class Ledger {
      @Field(BigInt) sum?: bigint;
    }
    const { input, output } = compile(Ledger)['~standard'].jsonSchema;
    expect(() => input({ target: 'openapi-3.0' })).toThrow('"openapi-3.0" is not supported');
    expect(() => output({ target: 'draft-07' })).toThrow('Ledger.sum: a BigInt has no JSON form');
  });
});

describe.each([
  [
    'zod',
    z.object({
      name: z.string().max(3),
      lines: z.array(z.object({ quantity: z.number().max(5) })),
    }),
  ],
  [
    'Valibot',
    v.object({
      name: v.pipe(v.string(), v.maxLength(3)),
      lines: v.array(v.object({ quantity: v.pipe(v.number(), v.maxValue(5)) })),
    }),
  ],
  ['ArkType', type({ name: 'string <= 3', lines: type({ quantity: 'number <= 5' }).array() })],
])('Validator.fromSchema with %s', (_, schema) => {
  const validators = [Validator.fromSchema(Order, schema)];
  const orders = compile(Order, { validators });

  it('sees converted values under their property names', () => {
    expect(errorsOf(orders.bindSync({ name: 'Ann', lines: [{ qty: '5' }] }))).toEqual([]);
  });

  it('reports each issue on its field', () => {
    const result = orders.bindSync({ name: 'Annette', lines: [{ qty: 1 }, { qty: 6 }] });
    expect(errorsOf(result).sort()).toEqual(['lines[1].quantity invalid', 'name invalid']);
    expect(result.getFieldError('lines[1].quantity')).toMatchObject({
      rejectedValue: 6,
      defaultMessage: expect.stringContaining('5'),
    });
  });

  it('says nothing more about what failed to bind', () => {
    expect(errorsOf(orders.bindSync({ name: 1, lines: [{ qty: 'x' }, 7] }))).toEqual([
      'name typeMismatch',
      'lines[0].quantity typeMismatch',
      'lines[1] typeMismatch',
    ]);
  });

  it('does not ask a partial class for unsent fields', () => {
    const patches = compile(partialOf(Order), { validators });
    expect(errorsOf(patches.bindSync({ name: 'Annette' }))).toEqual(['name invalid']);
  });
});
