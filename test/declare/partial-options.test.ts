import { Ajv2020 } from 'ajv/dist/2020.js';
import {
  cascading,
  type Class,
  compile,
  dtoOf,
  Field,
  Integer,
  Json,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  optional,
  partialOf,
  required,
  toJsonSchema,
  Validator,
} from 'express-databinder';
import { describe, expect, test } from 'vitest';
import { errorsOf } from '../support/results';

class Address {
  @NotBlank() city!: string;
  @Field(String) country = 'NO';
  @Field(nullable(String)) note?: string | null;
}
class Card {
  @NotBlank() number!: string;
  @NotBlank() holder!: string;
}
class Customer {
  @NotBlank() name!: string;
  @Field(Address, { required: true }) home!: Address;
  @Field([Address]) former?: Address[];
  @Field(mapOf(Address)) byLabel?: Record<string, Address>;
  @Field(oneOf('kind', { card: Card })) payment?: Card;
  @Field(nullable(() => Customer)) referrer?: Customer | null;
  @Field(Json) extra?: Json;
}

/** The errors of an input, which the JSON Schema must agree with. */
function check(type: Class, input: object) {
  const errors = errorsOf(compile(type).bindSync(input));
  expect(new Ajv2020({ strict: false }).validate(toJsonSchema(type), input)).toBe(
    errors.length === 0,
  );
  return errors;
}
const bound = (type: Class, input: unknown): unknown =>
  JSON.parse(JSON.stringify(compile(type).bindSync(input).orThrow()));

describe('deep', () => {
  const Patch = partialOf(Customer, { deep: true });

  test('makes nested objects partial, also in maps, unions and a recursive class', () => {
    const input = {
      home: {},
      byLabel: { work: { note: null } },
      payment: { kind: 'card', holder: 'Ann' },
      referrer: { referrer: { home: { country: 'SE' } } },
    };
    expect(check(Patch, input)).toEqual([]);
    expect(bound(Patch, input)).toEqual(input);
    expect(check(partialOf(Customer), { home: {} })).toEqual(['home.city NotBlank']);
  });

  test('checks what is sent, and wants the elements of a list whole', () => {
    expect(check(Patch, { home: { city: '' } })).toEqual(['home.city NotBlank']);
    expect(check(Patch, { home: { country: null } })).toEqual(['home.country NotNull']);
    expect(check(Patch, { former: [{}] })).toEqual(['former[0].city NotBlank']);
    expect(check(Patch, { payment: {} })).toEqual(['payment.kind required']);
  });

  test("keeps a nested class's validators, converters and message codes", () => {
    const closed = Validator.forType(Address, (_, errors) => {
      errors.rejectValue('city', 'closed');
      errors.rejectValue('country', 'closed');
    });
    const result = compile(Patch, {
      validators: [cascading(closed)],
      initBinder: (binder) => binder.registerConverter(Address, (city) => ({ city })),
    }).bindSync({ home: 'Oslo' });
    expect(errorsOf(result)).toEqual(['home.city closed']);
    expect(result.getTarget().home).toBeInstanceOf(Address);
    expect(result.getFieldError()?.codes[0]).toBe('closed.customer.home.city');
  });

  test('takes a class without decorators, and a form', () => {
    const Box = dtoOf('Box', {
      size: required({ width: Integer, depth: optional(Integer, Min(1), { default: 1 }) }),
    });
    const BoxPatch = partialOf(Box, { deep: true });
    expect(bound(BoxPatch, new URLSearchParams('size.width=2'))).toEqual({ size: { width: 2 } });
    expect(check(BoxPatch, { size: { depth: 0 } })).toEqual(['size.depth Min']);
  });
});

describe("nulls: 'ignore'", () => {
  const Patch = partialOf(Customer, { nulls: 'ignore' });

  test('reads null as not sent, whatever the type', () => {
    const input = { name: null, home: null, referrer: null, extra: null };
    expect(check(Patch, input)).toEqual([]);
    expect(Object.keys(compile(Patch).bindSync(input).orThrow())).toEqual([]);
    expect(errorsOf(compile(Patch, { unknownFields: 'reject' }).bindSync(input))).toEqual([]);
    expect(bound(Patch, new URLSearchParams('referrer='))).toEqual({});
    expect(check(Patch, { name: '' })).toEqual(['name NotBlank']);
  });

  test('reaches nested objects with deep only', () => {
    const input = { home: { city: 'Oslo', note: null } };
    expect(bound(Patch, input)).toEqual({ home: { ...input.home, country: 'NO' } });
    const Deep = partialOf(Customer, { deep: true, nulls: 'ignore' });
    expect(bound(Deep, input)).toEqual({ home: { city: 'Oslo' } });
  });

  test('does not satisfy a field that is asked for again', () => {
    class Rename extends Patch {
      @NotNull() override name?: string = undefined;
    }
    expect(check(Rename, { name: null })).toEqual(['name NotNull']);
    const binder = compile(Patch, { initBinder: (one) => one.setRequiredFields('referrer') });
    expect(errorsOf(binder.bindSync({ referrer: null }))).toEqual(['referrer required']);
  });
});

test.each([
  [{ depth: true }, 'partialOf has no option "depth"'],
  [{ deep: 'yes' }, 'deep must be true or false'],
  [{ nulls: 'skip' }, "nulls must be 'ignore'"],
  [true, 'takes its options as an object'],
])('the options %j throw', (options, message) => {
  expect(() => partialOf(Customer, options as never)).toThrow(message);
});

test("the source's validator may blame only the nested fields that a deep partial was sent", () => {
  const Place = dtoOf('Place', { city: String, zip: optional(String) });
  const Trip = dtoOf('Trip', { from: Place, stops: optional([Place]) });
  const validator = Validator.forInstanceOf(Trip, (_trip, errors) => {
    for (const path of ['from.city', 'from.zip', 'stops[0].zip']) errors.rejectValue(path, 'bad');
  });
  const errorsFor = (deep: boolean) =>
    errorsOf(
      compile(partialOf(Trip, { deep }), { validators: [validator] }).bindSync({
        from: { city: 'Oslo' },
        stops: [{ city: 'Bergen' }],
      }),
    );
  expect(errorsFor(true)).toEqual(['from.city bad', 'stops[0].zip bad']);
  expect(errorsFor(false)).toEqual(['from.city bad', 'from.zip bad', 'stops[0].zip bad']);
});
