import * as db from 'express-databinder';
import fc from 'fast-check';

/** A field type, with values as a handler gets them. */
export interface TypedValues {
  name: string;
  type: db.FieldType;
  values: fc.Arbitrary<unknown>;
  /** The field's further decorators and options. */
  rules?: unknown[];
}

/** The field of a `dtoOf` class for one of these types. */
export const fieldOf = (
  declare: typeof db.required | typeof db.optional,
  given: TypedValues,
  ...more: unknown[]
) => (declare as (...args: unknown[]) => db.DtoField)(given.type, ...(given.rules ?? []), ...more);

const moments = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T00:00:00Z'),
  noInvalidDate: true,
});
const isoPart = (start: number, end: number) =>
  moments.map((date) => date.toISOString().slice(start, end));
const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);

/** Every type that is one value, given the strings that a test can send. */
export function singleValues(strings: fc.Arbitrary<string>): TypedValues[] {
  return [
    { name: 'String', type: String, values: strings },
    { name: 'Number', type: Number, values: numbers },
    { name: 'Integer', type: db.Integer, values: fc.maxSafeInteger() },
    { name: 'Boolean', type: Boolean, values: fc.boolean() },
    { name: 'BigInt', type: BigInt, values: fc.bigInt() },
    {
      name: 'BigDecimal',
      type: db.BigDecimal,
      values: fc.tuple(fc.bigInt(), fc.nat(999)).map(([whole, part]) => `${whole}.${part}0`),
    },
    { name: 'Date', type: Date, values: moments },
    { name: 'LocalDate', type: db.LocalDate, values: isoPart(0, 10) },
    { name: 'LocalDateTime', type: db.LocalDateTime, values: isoPart(0, 19) },
    { name: 'LocalTime', type: db.LocalTime, values: isoPart(11, 19) },
    {
      name: 'words',
      type: db.enumOf(['red', 'sky blue']),
      values: fc.constantFrom('red', 'sky blue'),
    },
    { name: 'levels', type: db.enumOf([0, 1, 5]), values: fc.constantFrom(0, 1, 5) },
    {
      name: 'a day with a pattern',
      type: db.LocalDate,
      rules: [db.DateTimeFormat('dd/MM/yyyy')],
      values: isoPart(0, 10),
    },
    {
      name: 'epoch-millis',
      type: Date,
      rules: [db.DateTimeFormat('epoch-millis')],
      values: moments,
    },
  ];
}

/** Any JSON value. JSON has no `-0`. */
export const JSON_VALUES: TypedValues = {
  name: 'Json',
  type: db.Json,
  values: fc.json({ maxDepth: 2 }).map((text) => JSON.parse(text)),
};

export const listOf = (element: TypedValues, minLength = 0): TypedValues => ({
  ...element,
  name: `[${element.name}]`,
  type: [element.type],
  values: fc.array(element.values, { minLength, maxLength: 3 }),
});

export const mapOf = (element: TypedValues, minKeys = 0): TypedValues => ({
  ...element,
  name: `mapOf(${element.name})`,
  type: db.mapOf(element.type),
  values: fc.dictionary(fc.constantFrom('eur', 'a b', '7', 'x.y'), element.values, {
    minKeys,
    maxKeys: 3,
    noNullPrototype: true,
  }),
});

export const nullable = (inner: TypedValues): TypedValues => ({
  ...inner,
  name: `nullable(${inner.name})`,
  type: db.nullable(inner.type),
  values: fc.option(inner.values),
});

/** A class with a required field under a wire name, an optional field, and one with a default. */
export function objectOf(first: TypedValues, second = first): TypedValues {
  const Item = db.dtoOf('Item', {
    first: fieldOf(db.required, first, { name: 'first_value' }),
    second: fieldOf(db.optional, second),
    count: db.optional(db.Integer, db.Min(0), { default: 1 }),
  });
  const rows = fc.record({
    first: first.values,
    second: fc.option(second.values, { nil: undefined }),
    count: fc.nat(3),
  });
  return {
    name: `{ ${first.name}, ${second.name} }`,
    type: Item,
    values: rows.map((row) => Object.assign(new Item(), row)),
  };
}

/** A `oneOf` of two results of {@link objectOf}. */
export function unionOf(a: TypedValues, b: TypedValues): TypedValues {
  const tagged = ({ values }: TypedValues, kind: string) =>
    values.map((value) => Object.assign(value as object, { kind }));
  return {
    name: `oneOf(${a.name}, ${b.name})`,
    type: db.oneOf('kind', { a: a.type as db.Class, b: b.type as db.Class }),
    values: fc.oneof(tagged(a, 'a'), tagged(b, 'b')),
  };
}

/** An `anyOf` of types that differ in their JSON shape. */
export const eitherOf = (a: TypedValues, b: TypedValues): TypedValues => ({
  name: `anyOf(${a.name}, ${b.name})`,
  type: db.anyOf(a.type, b.type),
  values: fc.oneof(a.values, b.values),
});

/** An `anyOf` of types that differ in shape. */
export const anyOf = (...members: [TypedValues, TypedValues, ...TypedValues[]]): TypedValues => ({
  name: `anyOf(${members.map(({ name }) => name).join(', ')})`,
  type: db.anyOf(members[0].type, members[1].type, ...members.slice(2).map(({ type }) => type)),
  rules: members.flatMap(({ rules = [] }) => rules),
  values: fc.oneof(...members.map(({ values }) => values)),
});
