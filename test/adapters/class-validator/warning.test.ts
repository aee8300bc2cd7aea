import * as cv from 'class-validator';
import {
  body,
  compile,
  Field,
  Integer,
  intersectionOf,
  serialize,
  toJsonSchema,
  validateSync,
} from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { expect, test } from 'vitest';
import { captureWarnings } from '../../support/results';

function leftover() {
  class Line {
    @Field(Integer) @cv.Min(1) quantity?: number;
    @cv.IsOptional() @cv.Length(1, 5) sku?: string;
  }
  return Line;
}
const WARNING =
  'Line has class-validator rules, which are not checked: min on quantity, isLength on sku, isOptional on sku. ' +
  "Replace them, or set the option adapter to classValidator() from 'express-databinder/class-validator'.";

test('a class with class-validator rules gets one warning that names them', () => {
  const warnings = captureWarnings();
  const Line = leftover();
  body(Line);
  compile(Line).bindSync({});
  toJsonSchema(Line);
  expect(warnings).toEqual([WARNING]);
});

test('so does a class that has only their rules, or only inherits them', () => {
  const warnings = captureWarnings();
  class Login {
    @cv.IsEmail() email!: string;
  }
  class Signup extends Login {}
  body(Signup);
  expect(warnings).toEqual([expect.stringMatching(/^Signup has .*: isEmail on email\./)]);
});

test('so does an intersection that has them from its second class', () => {
  const warnings = captureWarnings();
  class Paging {
    @Field(Integer) page = 1;
  }
  body(intersectionOf(Paging, leftover()));
  expect(warnings).toEqual([WARNING.replace('Line', 'PagingAndLine')]);
});

test.each([true, false])('so does a nested class, with cascade: %s', (cascade) => {
  const warnings = captureWarnings();
  const Line = leftover();
  class Order {
    @Field([[Line]], { cascade }) lines?: object[][];
  }
  body(Order);
  expect(warnings).toEqual([WARNING]);
});

test('so does an object that validate finds at run time', () => {
  const warnings = captureWarnings();
  validateSync([new (leftover())()]);
  expect(warnings).toEqual([WARNING]);
});

test('a nested class with only their rules is named before set-up throws', () => {
  const warnings = captureWarnings();
  class Address {
    @cv.IsString() city!: string;
  }
  class Order {
    @Field(Address) address?: Address;
  }
  expect(() => body(Order)).toThrow('Address declares no fields');
  expect(warnings).toEqual([expect.stringContaining('isString on city')]);
});

test('serialize names the fields that it could not write', () => {
  expect(() => serialize(leftover(), { quantity: 1, sku: 'A1' })).toThrow(
    'Only class-validator declares sku of Line',
  );
});

test('only the route without the adapter warns', () => {
  const warnings = captureWarnings();
  const Line = leftover();
  body(Line, { adapter: classValidator() });
  expect(warnings).toEqual([]);
  body(Line);
  expect(warnings).toEqual([WARNING]);
});
