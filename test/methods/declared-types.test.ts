import {
  ConstraintViolationException,
  enumOf,
  Field,
  type FieldType,
  group,
  Integer,
  LocalDate,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  Trim,
  Validated,
} from 'express-databinder';
import { expect, test } from 'vitest';

function violationsOf(call: () => unknown) {
  try {
    call();
    return [];
  } catch (error) {
    if (!(error instanceof ConstraintViolationException)) throw error;
    return error
      .getConstraintViolations()
      .map(({ propertyPath, code }) => `${propertyPath} ${code}`);
  }
}

function call(decorators: object[], ...args: unknown[]) {
  class Service {
    @Validated({ parameters: [decorators] }) run(_value?: unknown) {}
  }
  return violationsOf(() => new Service().run(...args));
}

class Card {
  @NotBlank() number?: string;
}

test('a required parameter of an enum type is checked for both, whatever the groups', () => {
  class Service {
    @Validated({ groups: [group('Other', { extends: [] })] })
    sort(@Field(enumOf(['a', 'b']), { required: true }) _order?: string) {}
  }
  const service = new Service();
  expect(violationsOf(() => service.sort('z'))).toEqual(['sort.arg0 typeMismatch']);
  expect(violationsOf(() => service.sort())).toEqual(['sort.arg0 required']);
  expect(violationsOf(() => service.sort('a'))).toEqual([]);
});

test.each<[FieldType, unknown, unknown, string]>([
  [Integer, 1, 1.5, 'arg0 typeMismatch'],
  [Integer, undefined, '1', 'arg0 typeMismatch'],
  [LocalDate, '2030-02-28', '2030-02-30', 'arg0 typeMismatch'],
  [[enumOf(['a'])], new Set(['a']), ['a', 'z'], 'arg0[1] typeMismatch'],
  [[String], null, ['a', null], 'arg0[1] NotNull'],
  [mapOf(nullable(Date)), { a: null }, new Map([['a', new Date(NaN)]]), 'arg0[a] typeMismatch'],
  [Card, { number: '1' }, 'text', 'arg0 typeMismatch'],
  [
    oneOf('kind', { card: Card }),
    { kind: 'card', number: '1' },
    { kind: 'x' },
    'arg0 typeMismatch',
  ],
])('an argument must be of the type that @Field gives (%#)', (type, good, bad, violation) => {
  expect(call([Field(type)], good)).toEqual([]);
  expect(call([Field(type)], bad)).toEqual([`run.${violation}`]);
});

test('null satisfies required only for a nullable type', () => {
  expect(call([Field(String, { required: true })], null)).toEqual(['run.arg0 required']);
  expect(call([Field(nullable(String), { required: true })], null)).toEqual([]);
});

test("a failing constraint's error stands alone", () => {
  expect(call([Field(Integer), Min(1)], 'x')).toEqual(['run.arg0 Min']);
  expect(call([Field({ required: true }), NotNull()])).toEqual(['run.arg0 NotNull']);
});

test('a result is checked in the same way', () => {
  class Service {
    @Validated() @Field(enumOf(['a'])) read(): 'a' {
      return 'z' as 'a';
    }
  }
  expect(violationsOf(() => new Service().read())).toEqual(['read.<return value> typeMismatch']);
});

test('@Trim on a parameter throws, since nothing is converted', () => {
  expect(() => call([Trim(), NotBlank()], ' a ')).toThrow(
    'Service.run: @Trim changes bound values',
  );
});
