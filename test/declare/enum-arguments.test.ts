import { compile, enumOf } from 'express-databinder';
import { expect, test } from 'vitest';

test('enumOf without brackets takes its arguments as the values, and not their letters', () => {
  // Only plain JavaScript can leave the brackets out.
  const colour: ReturnType<typeof enumOf> = Reflect.apply(enumOf, undefined, ['red', 'blue']);
  const binder = compile({ colour });
  const codeOf = (value: string) =>
    binder.bindSync({ colour: value }).getFieldError('colour')?.code;
  expect(['red', 'blue', 'r'].map(codeOf)).toEqual([undefined, undefined, 'typeMismatch']);
});
