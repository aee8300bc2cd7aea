import { Ajv2020 } from 'ajv/dist/2020.js';
import {
  compile,
  dtoOf,
  Field,
  Integer,
  Max,
  Min,
  Normalize,
  NotBlank,
  nullable,
  optional,
  required,
  Size,
  toJsonSchema,
  Trim,
} from 'express-databinder';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { errorsOf } from '../support/results';

const RUNS = { seed: 15, numRuns: 500 };
const doubled = Normalize((value: number) => value * 2);

class Line {
  @Field(String, { required: true }) @Trim() @Size({ min: 1 }) sku!: string;
  @Field(Integer, { name: 'qty' }) @doubled @Max(5) quantity = 1;
}
class Order {
  @Field([Line], { required: true }) lines!: Line[];
  @Field(nullable(Integer)) @Min(1) table?: number | null;
}
const Plain = dtoOf('Order', {
  lines: [
    {
      sku: required(String, Trim(), Size({ min: 1 })),
      quantity: optional(Integer, doubled, Max(5), { name: 'qty', default: 1 }),
    },
  ],
  table: optional(nullable(Integer), Min(1)),
});

const strings = fc.constantFrom('a', ' a ', 'b', ' ', '', null, 7);
const numbers = fc.constantFrom(1, 2, 3, 0, null, 'x');
const sometimes = { requiredKeys: [], noNullPrototype: true };

test('dtoOf binds as decorators do, with generated code and without', () => {
  const binders = [compile(Order), compile(Plain), compile(Plain, { codegen: false })];
  const line = fc.record({ sku: strings, qty: numbers }, sometimes);
  const order = fc.record({ lines: fc.array(line, { maxLength: 2 }), table: numbers }, sometimes);
  const verdicts = new Set<boolean>();
  const agrees = fc.property(order, (input) => {
    const [expected, ...others] = binders.map((binder) => {
      const result = binder.bindSync(input);
      verdicts.add(result.hasErrors());
      return [errorsOf(result), JSON.stringify(result.getTarget())];
    });
    expect(others).toEqual([expected, expected]);
  });
  fc.assert(agrees, RUNS);
  expect(verdicts.size).toBe(2);
});

test('requiredByDefault takes what its schema takes, and leaves no such field undefined', () => {
  class User {
    @NotBlank() name!: string;
    @Field(nullable(Integer)) team!: number | null;
    @Field(Integer) @Min(1) level = 1;
    @Field(String, { required: false }) motto?: string;
  }
  const options = { requiredByDefault: true };
  const users = compile(User, options);
  const fitsSchema = new Ajv2020().compile(toJsonSchema(User, options));
  const user = fc.record(
    { name: strings, team: numbers, level: numbers, motto: strings },
    sometimes,
  );
  let valid = 0;
  const agrees = fc.property(user, (input) => {
    const result = users.bindSync(input);
    const fields = result.getFieldErrors().map(({ field }) => field);
    expect(fields).toEqual([...new Set(fields)]);
    expect(!result.hasErrors()).toBe(fitsSchema(input));
    if (result.hasErrors()) return;
    valid++;
    const { name, team, level } = result.orThrow();
    expect([name, team, level]).not.toContain(undefined);
  });
  fc.assert(agrees, RUNS);
  expect(valid).toBeGreaterThan(10);
});
