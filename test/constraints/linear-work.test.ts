import {
  CodePointLength,
  compile,
  Field,
  FieldsMatch,
  Json,
  UniqueElements,
  validate,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { errorsOf } from '../support/results';

/** How often a value at the bottom of a chain is read. */
function readsOf(type: new () => object, depth: number, wrap: (inner: object) => object) {
  let reads = 0;
  let input: object = {
    data: Object.defineProperty({}, 'key', { enumerable: true, get: () => (reads++, 1) }),
  };
  for (let level = 0; level < depth; level++) input = wrap(input);
  compile(type).bindSync(input);
  return reads;
}

describe('a comparison in a recursive class', () => {
  class Tree {
    @Field(() => [Tree]) @UniqueElements() children?: Tree[];
    @Field(Json) data?: unknown;
  }
  @FieldsMatch('left', 'right')
  class Mirror {
    @Field(() => Mirror) left?: Mirror;
    @Field(() => Mirror) right?: Mirror;
    @Field(Json) data?: unknown;
  }

  test.each([
    ['@UniqueElements', Tree, (inner: object) => ({ children: [inner, {}] })],
    ['@FieldsMatch', Mirror, (left: object) => ({ left, right: {} })],
  ])('reads a value no more often for lying deep: %s', (_, type, wrap) => {
    expect(readsOf(type, 30, wrap)).toBe(readsOf(type, 2, wrap));
  });

  test('finds repeats at every level', () => {
    const branch = { children: [{ data: 1 }, { data: 2 }, { data: 1 }] };
    const result = compile(Tree).bindSync({ children: [branch, branch] });
    expect(errorsOf(result)).toEqual([
      'children UniqueElements',
      'children[0].children UniqueElements',
      'children[1].children UniqueElements',
    ]);
  });

  test('sees a change that was made since the last validation', async () => {
    const tree = compile(Tree)
      .bindSync({ children: [{ data: 1 }, { data: 2 }] })
      .orThrow();
    expect(errorsOf(await validate(tree))).toEqual([]);
    tree.children![1]!.data = 1;
    expect(errorsOf(await validate(tree))).toEqual(['children UniqueElements']);
  });
});

test('@CodePointLength counts a long run of combining marks without sorting all of it', () => {
  class Post {
    @Field(String) @CodePointLength({ max: 2000, normalizationStrategy: 'NFC' }) text?: string;
  }
  const errorsFor = (marks: number) =>
    errorsOf(
      compile(Post).bindSync({ text: `a${'\u0301'.repeat(marks)}${'\u0316'.repeat(1000)}` }),
    );
  const normalize = vi.spyOn(String.prototype, 'normalize');
  const verdicts = [errorsFor(1000), errorsFor(1001)];
  const longest = Math.max(...normalize.mock.contexts.map((text) => String(text).length));
  normalize.mockRestore();
  expect(verdicts).toEqual([[], ['text CodePointLength']]);
  expect(longest).toBeLessThan(100);
});
