import { body, Field, Integer, Json, mapOf } from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { echo, serve } from '../../support/http';
import { frozen, type Untyped, update } from './support';

describe('RFC 7396', () => {
  // The examples of its appendix A, as original, patch and result.
  test.each([
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['c', 'd'],
    ],
    [{ a: 'b' }, ['c'], ['c']],
    [{ a: 'foo' }, null, null],
    [{ a: 'foo' }, 'bar', 'bar'],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [[1, 2], { a: 'b', c: null }, { a: 'b' }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ])('%j with %j is %j', async (stored, patch, result) => {
    expect((await update(Json, frozen(stored), patch)).value).toStrictEqual(result);
    const inField = await update({ data: Json }, { data: stored }, { data: patch });
    expect(inField.value.data).toStrictEqual(result);
  });

  test('holds for any patch of nested classes, maps and lists', async () => {
    class Tree {
      @Field(Integer) leaf?: number;
      @Field([Integer]) list?: number[];
      @Field(() => Tree) child?: Tree;
      @Field(mapOf(() => Tree)) named?: Record<string, Tree>;
    }
    const merge = (target: Untyped, patch: Untyped): Untyped => {
      if (typeof patch !== 'object' || Array.isArray(patch)) return patch;
      const result = { ...target };
      for (const key in patch) {
        if (patch[key] === null) delete result[key];
        else result[key] = merge(result[key], patch[key]);
      }
      return result;
    };
    const trees = (depth: number, nulls: boolean): fc.Arbitrary<object> => {
      const some = (one: fc.Arbitrary<unknown>) => (nulls ? fc.option(one, { freq: 4 }) : one);
      const inner = depth > 0 && some(trees(depth - 1, nulls));
      const keys = fc.constantFrom('a', 'b');
      const parts = inner ? { child: inner, named: some(fc.dictionary(keys, inner)) } : {};
      const leaves = { leaf: some(fc.nat(9)), list: some(fc.array(fc.nat(9), { maxLength: 2 })) };
      return fc.record({ ...leaves, ...parts }, { requiredKeys: [] });
    };
    let stored: object;
    const client = serve((app) => app.patch('/', body(Tree, { onto: () => stored }), echo));
    await fc.assert(
      fc.asyncProperty(trees(3, false), trees(3, true), async (tree, patch) => {
        stored = frozen(tree);
        const response = await client.patch('/').send(patch).expect(200);
        expect(response.body).toEqual(merge(tree, patch));
      }),
      { seed: 7396, numRuns: 150 },
    );
  });
});
