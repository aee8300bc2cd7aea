import { compile, defineConstraint, Field, Integer, Min } from 'express-databinder';
import { expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { postJson } from '../support/http';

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
