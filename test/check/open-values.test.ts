import { compile, defineConstraint, Each, FileSize, Json, Range } from 'express-databinder';
import { expect, test } from 'vitest';
import { dto } from '../support/dto';
import { errorsOf } from '../support/results';

const Code = defineConstraint({
  name: 'Code',
  types: ['string'],
  isValid: (code: string) => code.startsWith('A'),
  messageKey: (_, code) => (code.trim() === '' ? 'NotBlank' : 'invalid'),
});
const unprintable = { toString: 1, valueOf: 1 };

test.each([
  [Range({ min: 1 }), unprintable, 'value Range'],
  [Each(Range({ min: 1 })), [[unprintable]], 'value[0] Range'],
  [FileSize({ max: 1 }), { mimetype: 'a/b', size: unprintable }, 'value FileSize'],
  [Code(), 5, 'value Code'],
])('a Json value of a kind that a constraint cannot check fails it (%#)', (rule, value, error) => {
  const type = dto({ value: { type: Json, rules: [rule] } });
  expect(errorsOf(compile(type).bindSync({ value }))).toEqual([error]);
});
