import {
  body,
  compile,
  Default,
  defineConstraint,
  Each,
  Field,
  getBindingResult,
  group,
  groupSequence,
  Integer,
  Min,
  params,
  Validator,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { postJson, serve } from '../support/http';

class Line {
  @Field(Integer) @Min(1) qty!: number;
}

it('stops checking 20,000 bad lines at the error limit', async () => {
  const isValid = vi.fn(() => false);
  const type = dto({
    qty: { type: Integer, rules: [defineConstraint({ name: 'Never', isValid })()] },
  });
  const response = await postJson([type], Array(20_000).fill({ qty: 0 }));
  expect(response.body).toMatchObject({
    truncated: true,
    detail: 'The request has more than 100 errors.',
  });
  expect(response.body.errors).toHaveLength(100);
  expect(isValid).toHaveBeenCalledTimes(101);
});

it('stops binding 20,000 bad lines at the error limit', () => {
  const visited = new Set<number>();
  const lines = Array.from({ length: 20_000 }, (_, index) => ({
    get qty() {
      visited.add(index);
      return 'x';
    },
  }));
  const result = compile([Line]).bindSync(lines);
  expect([result.getErrorCount(), result.isTruncated(), visited.size]).toEqual([100, true, 101]);
});

describe('after the error limit, hasFieldErrors', () => {
  const limits = { errors: 2 };
  const lines = [{ qty: 1 }, { qty: 0 }, { qty: 0 }, { qty: 0 }, { qty: 1 }];

  it('is true for what was left unchecked, and false for what has passed', async () => {
    const route = body([Line], { onError: 'continue' });
    const response = await serve((app) =>
      app.post('/:id', params({ id: Integer }), route, (req, res) => {
        const result = getBindingResult(req);
        const fields = ['[0].qty', '[0]*', '[100].qty', '[101].qty', '[150].*', '[150]', '*'];
        res.json(fields.map((field) => result.hasFieldErrors(field)));
      }),
    )
      .post('/1')
      .send([{ qty: 1 }, ...Array(150).fill({ qty: 0 })]);
    expect(response.body).toEqual([false, false, true, true, true, true, true]);
  });

  const Passes = defineConstraint({ name: 'Passes', isValid: () => true });
  const Waits = defineConstraint({ name: 'Waits', isValid: async () => true });
  const Later = group('Later', { extends: [] });
  class Order {
    @Field([Line]) lines?: Line[];
  }
  @Passes()
  class RuledOrder extends Order {}
  const waiting = dto({ id: { type: String, rules: [Waits()] }, lines: [Line] });
  const each = dto({
    lines: {
      type: [Line],
      rules: [Each(defineConstraint({ name: 'Sold', isValid: ({ qty }: Line) => qty > 0 })())],
    },
  });

  it.each([
    [
      'the constraints',
      () => compile(Order, { limits }).bind({ lines: [lines[0], ...Array(3).fill({ qty: 'x' })] }),
    ],
    [
      'a validator',
      () =>
        compile(Order, { limits, validators: [Validator.forType(Order, () => {})] }).bind({
          lines,
        }),
    ],
    [
      'a later group',
      () =>
        compile(Order, { limits, groups: [groupSequence('S', [Default, Later])] }).bind({ lines }),
    ],
    ['a class-level rule', () => compile(RuledOrder, { limits }).bind({ lines })],
    ['an async rule', () => compile(waiting, { limits }).bind({ id: 'a', lines })],
    ["the elements' own rules", () => compile(each, { limits }).bind({ lines })],
  ])('is true for an earlier field too if %s had yet to run', async (_, bind) => {
    expect((await bind()).hasFieldErrors('lines[0].qty')).toBe(true);
  });
});
