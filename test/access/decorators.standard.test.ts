import { Decimal } from 'decimal.js';
import { compile, Field, Integer, NotBlank, serialize, Size } from 'express-databinder';
import { expect, it } from 'vitest';
import { Money } from '../defined-types/support';
import { errorsOf } from '../support/results';

let isGuest = true;
const options = { naming: 'snake_case', requiredByDefault: true } as const;

class User {
  @Field(Integer, { readOnly: true }) id!: number;
  @NotBlank() displayName!: string;
  @Field(String, { writeOnly: true }) @Size({ min: 12 }) password!: string;
  @Field(Money, { readOnly: () => isGuest }) accessor credit = new Decimal(0);
}
const users = compile(User, options);
const sent = { id: 1, display_name: 'Ada', password: 'long enough to pass', credit: '5' };

it('binds and writes one class', () => {
  const roundTrip = () =>
    serialize(User, Object.assign(users.bindSync(sent).orThrow(), { id: 7 }), {
      naming: options.naming,
    });
  isGuest = true;
  expect(roundTrip()).toEqual({ id: 7, display_name: 'Ada', credit: '0.00' });
  expect(users.bindSync(sent).getSuppressedFields()).toEqual(['id', 'credit']);
  isGuest = false;
  expect(roundTrip()).toEqual({ id: 7, display_name: 'Ada', credit: '5.00' });
});

it('checks it, and hides the password', () => {
  isGuest = false;
  const result = users.bindSync({ ...sent, password: 'short', credit: '1.234' });
  expect(errorsOf(result)).toEqual(['password Size', 'credit Digits']);
  expect(result.getFieldErrors().map((error) => error.getRejectedValue())).toEqual([
    undefined,
    '1.234',
  ]);
});

it('names the class and the field in a mistake', () => {
  class Broken {
    @Field(Integer, { readOnly: true, writeOnly: true }) id!: number;
  }
  expect(() => compile(Broken)).toThrow('Broken.id: it is both');
});
