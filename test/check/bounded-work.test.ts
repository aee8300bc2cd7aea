import {
  AssertTrue,
  cascading,
  compile,
  DataBinder,
  Default,
  defineConstraint,
  Each,
  Field,
  group,
  type Group,
  groupSequence,
  Integer,
  mapOf,
  Min,
  NotNull,
  Size,
  Valid,
  Validator,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { dto } from '../support/dto';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';

describe('a recursive field that converts a group to a sequence', () => {
  const Strict = group('Strict', { extends: [Default] });
  const Last = group('Last', { extends: [] });
  const Ordered = groupSequence('Ordered', [Default, Strict]);
  const chain = (depth: number, last: number): object =>
    depth === 1 ? { n: last } : { n: 0, next: chain(depth - 1, last) };

  function nodeClass(async: boolean, convertGroup: { from: Group; to: Group }[]) {
    const calls = { count: 0, last: [] as number[] };
    const isValid = (n: number) => {
      if (++calls.count > 5000) throw new Error('Too many calls.');
      return async ? Promise.resolve(n >= 0) : n >= 0;
    };
    const Counted = defineConstraint({ name: 'Counted', async, isValid });
    const Noted = defineConstraint({
      name: 'Noted',
      isValid: (n: number) => calls.last.push(n) > 0,
    });
    class Node {
      @Field(Integer) @Counted() @Noted({ groups: [Last] }) n?: number;
      @Field(() => Node) @Valid({ convertGroup }) next?: Node;
    }
    return { Node, calls };
  }

  describe.each([false, true])('with async: %s', (async) => {
    test('checks each level a fixed number of times', async () => {
      const { Node, calls } = nodeClass(async, [{ from: Default, to: Ordered }]);
      expect(errorsOf(await compile(Node).bind(chain(60, 0)))).toEqual([]);
      expect(calls.count).toBeLessThan(60 * 8);
    });

    test('does so too when two sequences both find an error at the end', async () => {
      const Other = groupSequence('Other', [Strict, Last]);
      const { Node, calls } = nodeClass(async, [
        { from: Default, to: Ordered },
        { from: Strict, to: Other },
      ]);
      const errors = [`${'next.'.repeat(39)}n Counted`];
      expect(errorsOf(await compile(Node, { groups: [Strict] }).bind(chain(40, -1)))).toEqual(
        errors,
      );
      expect(calls.last).toEqual([]);
      const binder = new DataBinder(Node);
      binder.bind(chain(40, -1));
      await binder.validate(Strict);
      expect(errorsOf(binder.getBindingResult())).toEqual(errors);
      expect(calls.count).toBeLessThan(2 * 40 * 8);
    });
  });
});

describe('under a long map key', () => {
  class Item {
    @Field(Integer) @Min(0) qty?: number;
    @Field(String) role?: string;
  }
  const key = 'k'.repeat(17_000);

  test('each blocked field is listed once', () => {
    const binder = new DataBinder(dto({ lists: mapOf([Item]) }));
    binder.setDisallowedFields('*.role');
    const input = { lists: { [key]: Array(4000).fill({ role: 'admin' }) } };
    binder.bind(input);
    binder.bind(input);
    const suppressed = binder.getBindingResult().getSuppressedFields();
    expect([suppressed.length, suppressed.at(-1)]).toEqual([4000, `lists[${key}][3999].role`]);
  });

  test('a validator sees the errors of its own element', async () => {
    const seen: boolean[] = [];
    const note = Validator.forInstanceOf(Item, (_, errors) => {
      seen.push(errors.hasFieldErrors('qty'));
    });
    const binder = compile(dto({ lists: mapOf([Item]) }), { validators: [cascading(note)] });
    await binder.bind({ lists: { [key]: [{ qty: 1 }, { qty: -1 }, { qty: 1 }] } });
    expect(seen).toEqual([false, true, false]);
  });
});

test('map keys full of brackets do not multiply the size of a response', async () => {
  const keys = Array.from({ length: 100 }, (_, index) => `${index}${'[]'.repeat(500)}`);
  const input = Object.fromEntries(keys.map((key) => [key, 'x']));
  const response = await postJson(mapOf(Integer), input, undefined, { format: 'spring' });
  expect(response.body.errors).toHaveLength(100);
  expect(response.text.length).toBeLessThan(10 * JSON.stringify(input).length);
});

describe('the elements of a list that is too long', () => {
  const lookUp = vi.fn(async (_value: unknown) => true);
  const Known = defineConstraint({ name: 'Known', isValid: async (value) => lookUp(value) });
  @Known()
  class Line {
    @Field(Integer) @Min(1) qty?: number;
  }
  class Order {
    @Field([Line]) @Size({ min: 2, max: 3 }) lines?: Line[];
    @Field(mapOf(String)) @Each(Known()) @Size({ max: 1 }) codes?: Record<string, string>;
    @Field(String) @Known() owner?: string;
  }

  test('get no async rule, and do not pass for valid', async () => {
    lookUp.mockClear();
    const input = { lines: [{}, { qty: 0 }, {}, {}], codes: { a: 'a', b: 'b' }, owner: 'ada' };
    const result = await compile(Order).bind(input);
    expect(errorsOf(result)).toEqual(['lines Size', 'lines[1].qty Min', 'codes Size']);
    expect(lookUp.mock.calls).toEqual([['ada']]);
    expect(['lines[0].*', 'codes[a]', 'owner'].map((one) => result.hasFieldErrors(one))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('unlike those of one that is too short', async () => {
    lookUp.mockClear();
    expect(errorsOf(await compile(Order).bind({ lines: [{}] }))).toEqual(['lines Size']);
    expect(lookUp).toHaveBeenCalledOnce();
  });
});

test('a getter that throws is a server error even after as many explained ones as the limit', async () => {
  class Row {
    @Field(String) @NotNull() id?: string;
    @Field(String) name!: string;
    @AssertTrue() get isNamed() {
      return this.name.length > 0;
    }
  }
  const binder = compile([Row], { limits: { errors: 3 } });
  await expect(binder.bind([{}, {}, {}, { id: 'a' }, { id: 'b' }])).rejects.toThrow(TypeError);
  expect((await binder.bind([{}, {}, {}, { id: 'a' }, {}])).isTruncated()).toBe(true);
});

test('a request that needs over half a million calls of async rules is refused before any', async () => {
  const lookUp = vi.fn(() => true);
  const rules = ['A', 'B', 'C', 'D'].map((name) =>
    defineConstraint({ name, isValid: async () => lookUp() })(),
  );
  const type = dto({ ids: { type: [Integer], rules: rules.map((rule) => Each(rule)) } });
  const response = await postJson(
    type,
    { ids: Array(2 ** 17 + 1).fill(1) },
    { onError: 'continue' },
  );
  expect([response.status, problemsOf(response)]).toEqual([413, ['bodyTooLarge']]);
  expect(lookUp).not.toHaveBeenCalled();
});
