import type { StandardSchemaV1 } from '@standard-schema/spec';
import {
  compile,
  Field,
  Integer,
  Min,
  NotBlank,
  NotNull,
  Validator,
} from 'express-databinder/core';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { errorsOf } from '../support/results';

class Line {
  @Field(Integer, { name: 'qty' }) @NotNull() @Min(1) quantity!: number;
}

class Order {
  @NotBlank() name!: string;
  @Field([Line]) lines: Line[] = [];
}

describe('Validator.fromSchema', () => {
  const isFree = async (name: string) => name !== 'Ann';

  it.each([
    ['zod', z.object({ name: z.string().refine(isFree, 'is {{taken}}') })],
    [
      'Valibot',
      v.objectAsync({ name: v.pipeAsync(v.string(), v.checkAsync(isFree, 'is {{taken}}')) }),
    ],
  ])('awaits an async schema of %s, and keeps its message as text', async (_, schema) => {
    const orders = compile(Order, { validators: [Validator.fromSchema(Order, schema)] });
    expect(await orders['~standard'].validate({ name: 'Ann' })).toEqual({
      issues: [{ code: 'invalid', message: 'is {{taken}}', path: ['name'] }],
    });
    expect(errorsOf(await orders.bind({ name: 'Bob' }))).toEqual([]);
    expect(() => orders.bindSync({ name: 'Ann' })).toThrow(/async/);
  });

  it('reports an issue without a path on the object, and throws for a key that the class lacks', () => {
    const check = (schema: StandardSchemaV1) =>
      errorsOf(
        compile(Order, { validators: [Validator.fromSchema(Order, schema)] }).bindSync({
          name: 'Ann',
        }),
      );
    expect(check(z.object({}).refine(() => false))).toEqual(['invalid']);
    expect(() => check(z.object({ other: z.string() }))).toThrow('Order has no field "other"');
    expect(
      check({ '~standard': { version: 1, vendor: 'terse', validate: () => ({ issues: [] }) } }),
    ).toEqual(['invalid']);
  });

  it('reports on the field for a part of a value that the schema has split', () => {
    const words = z
      .string()
      .transform((text) => text.split(' '))
      .pipe(z.array(z.string().min(2)));
    const validators = [Validator.fromSchema(Order, z.object({ name: words }))];
    expect(errorsOf(compile(Order, { validators }).bindSync({ name: 'Ann B' }))).toEqual([
      'name invalid',
    ]);
  });

  it('sees a field behind a setter, and is silent on a list that failed to bind', () => {
    class Post {
      #title = '';
      @Field([Integer]) ids?: number[];
      @Field(String) get title(): string {
        return this.#title;
      }
      set title(text: string) {
        this.#title = text;
      }
    }
    const schema = z.object({ title: z.string(), ids: z.array(z.number()) });
    const posts = compile(Post, { validators: [Validator.fromSchema(Post, schema)] });
    expect(errorsOf(posts.bindSync({ title: 'Hi', ids: [1, 'x'] }))).toEqual([
      'ids[1] typeMismatch',
    ]);
  });

  it('throws for what is no schema', () => {
    expect(() => Validator.fromSchema(Order, {} as never)).toThrow('needs a Standard Schema');
  });
});
