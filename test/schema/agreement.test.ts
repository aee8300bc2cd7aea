import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as db from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

type Decorator = (target: object, key: string) => void;
type Make = (options: db.ConstraintOptions) => unknown;

/** A declared type, with the rules that fit it and values that are close to it. */
interface Shape {
  text: string;
  type: db.FieldType;
  rules: Record<string, Make>;
  values: fc.Arbitrary<unknown>;
  defaults: unknown[];
  isNested?: boolean;
  [fc.toStringMethod]?: () => string;
}

const Extra = db.group('Extra', { extends: [] });
const Later = db.group('Later', { extends: [] });
const GROUPS = [
  [db.Default],
  [Extra],
  [db.Default, Later],
  [db.groupSequence('Ordered', [Extra, db.Default])],
];

const Even = db.defineConstraint<number>({
  name: 'Even',
  prepare: () => (value) => value % 2 === 0,
  schema: { multipleOf: 2 },
});
const Code = db.composeConstraints({
  name: 'Code',
  constraints: [db.NotBlank(), db.Size({ max: 2 })],
  reportAsSingleViolation: true,
});

const ANY: Shape['rules'] = { NotNull: db.NotNull };
const SIZED: Shape['rules'] = {
  ...ANY,
  NotEmpty: db.NotEmpty,
  SizeMin: (options) => db.Size({ min: 2, ...options }),
  SizeMax: (options) => db.Size({ max: 2, ...options }),
};
const NUMERIC: Shape['rules'] = {
  ...ANY,
  Positive: db.Positive,
  Min: (options) => db.Min(1, options),
  Max: (options) => db.Max(3, options),
  Range: (options) => db.Range({ min: 2, max: 4, ...options }),
  Below: (options) => db.DecimalMax('2.5', { inclusive: false, ...options }),
};
const TEXT: Shape['rules'] = {
  ...SIZED,
  Code,
  NotBlank: db.NotBlank,
  Letters: (options) => db.Pattern(/[a-z]*/, options),
  StartsWithA: (options) => db.Pattern(/a.*/, options),
};

const scalar = (
  text: string,
  type: db.FieldType,
  rules: Shape['rules'],
  values: unknown[],
): Shape => ({
  text,
  type,
  rules,
  values: fc.constantFrom(...values),
  defaults: values,
});

const STATABLE = [
  scalar('String', String, TEXT, ['ab', 'a', '', ' ', 'abc', 'B1']),
  scalar('Number', Number, NUMERIC, [2, 2.5, 0, -1, 3, 4.5]),
  scalar('Integer', db.Integer, { ...NUMERIC, Even }, [2, 1, 0, 3, 4]),
  scalar(
    'Boolean',
    Boolean,
    { ...ANY, True: db.AssertTrue, False: db.AssertFalse, Null: db.Null },
    [true, false],
  ),
  scalar('Words', db.enumOf(['a', 'bb', '']), TEXT, ['a', 'bb', '']),
  scalar('Numbers', db.enumOf([1, 2, 5]), NUMERIC, [1, 2, 5]),
  scalar('Json', db.Json, ANY, [1, 'a', [null], { a: 1 }]),
];

// Only the binder can evaluate these rules in full.
const OTHERS = [
  {
    ...scalar('BigInt', BigInt, NUMERIC, [2, '2', ' 3 ', '2e0', '2.0', '99999999999999999999']),
    defaults: [2n, 0n],
  },
  {
    ...scalar('BigDecimal', db.BigDecimal, { ...NUMERIC, ...TEXT }, [
      2,
      2.25,
      '2.50',
      ' 2 ',
      '+2.',
      '.3E1',
    ]),
    defaults: ['2'],
  },
  scalar('LocalDate', db.LocalDate, { ...TEXT, Past: db.Past }, [
    '2020-02-29',
    ' 2020-01-01 ',
    '2999-01-01',
  ]),
  {
    ...scalar('Date', Date, { ...ANY, Past: db.Past }, ['2020-01-01', '2020-01-01T10:00Z']),
    defaults: [new Date(0)],
  },
  scalar(
    'Json',
    db.Json,
    { ...TEXT, ...NUMERIC, Each: (options) => db.Each(db.NotNull(options)) },
    [2, '2', 'ab', [1, 2], { a: 1 }],
  ),
  scalar(
    'String',
    String,
    {
      ...NUMERIC,
      Email: db.Email,
      Never: (options) => db.NotNull({ when: () => false, ...options }),
    },
    ['2', '', 'a@b.c'],
  ),
];

const WRONG = fc.constantFrom<unknown>(null, null, 'x', '2', 1.5, true, [], {});
const mostly = (values: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: values, weight: 12 }, WRONG);

function reaching(name: 'Each' | 'Keys', rules: Shape['rules']): Shape['rules'] {
  const reach = db[name] as (constraint: unknown) => unknown;
  return Object.fromEntries(
    Object.entries(rules).map(([key, make]): [string, Make] => [
      `${name}(${key})`,
      (options) => reach(make(options)),
    ]),
  );
}

const listOf = (element: Shape): Shape => ({
  text: `[${element.text}]`,
  type: [element.type],
  rules: {
    ...SIZED,
    ...reaching('Each', element.rules),
    ...(STATABLE.includes(element) && { Unique: db.UniqueElements }),
  },
  values: fc.array(mostly(element.values), { maxLength: 3 }),
  defaults: [[], ...element.defaults.map((value) => [value])],
  isNested: element.isNested,
});

const mapOf = (element: Shape): Shape => ({
  text: `mapOf(${element.text})`,
  type: db.mapOf(element.type),
  rules: { ...SIZED, ...reaching('Each', element.rules), ...reaching('Keys', TEXT) },
  values: fc.dictionary(fc.constantFrom('ab', 'a', 'B', ''), mostly(element.values), {
    maxKeys: 3,
    noNullPrototype: true,
  }),
  defaults: [{}],
  isNested: element.isNested,
});

const nullable = (inner: Shape): Shape => ({
  ...inner,
  text: `nullable(${inner.text})`,
  type: db.nullable(inner.type),
  values: fc.option(inner.values),
});

/** One value or a list of them. For a type that is no single value: a map or a list of them. */
const anyOf = (inner: Shape): Shape => {
  const isSingle = inner.type !== db.Json && [...STATABLE, ...OTHERS].includes(inner);
  const [a, b] = [isSingle ? inner : mapOf(inner), listOf(inner)];
  return {
    text: `anyOf(${a.text}, ${b.text})`,
    type: db.anyOf(a.type, b.type),
    rules: { ...a.rules, ...b.rules },
    values: fc.oneof(a.values, b.values),
    defaults: [...a.defaults, ...b.defaults],
    isNested: inner.isNested,
  };
};

const rarely = fc.nat(4).map((number) => number === 4);
const fieldOf = (shape: fc.Arbitrary<Shape>) =>
  fc.record({
    shape,
    rules: fc.array(fc.tuple(fc.nat(), fc.constantFrom(db.Default, db.Default, Extra, Later)), {
      maxLength: 3,
    }),
    preset: fc.option(fc.nat(), { freq: 2 }),
    required: rarely,
    renamed: rarely,
    unchecked: rarely,
    converts: rarely,
  });
type FieldPlan = ReturnType<typeof fieldOf> extends fc.Arbitrary<infer Plan> ? Plan : never;

function classOf(fields: FieldPlan[], variant: string): Shape & { type: new () => object } {
  const presets: Record<string, unknown> = {};
  const values: Record<string, fc.Arbitrary<unknown>> = {};
  class Dto {
    constructor() {
      Object.assign(this, structuredClone(presets));
    }
  }
  const texts = fields.map(
    ({ shape, rules, preset, required, renamed, unchecked, converts }, index) => {
      const [property, name] = [`f${index}`, renamed ? `wire_${index}` : `f${index}`];
      const apply = (decorator: unknown) => (decorator as Decorator)(Dto.prototype, property);
      apply(db.Field(shape.type, { name, required, cascade: !unchecked }));
      if (converts && shape.isNested && !unchecked)
        apply(db.Valid({ convertGroup: { from: db.Default, to: Extra } }));
      const fitting = Object.entries(shape.rules);
      const names = rules.map(([choice, group]) => {
        const [rule, make] = fitting[choice % fitting.length]!;
        apply(make({ groups: [group] }));
        return `${rule}/${group.name}`;
      });
      if (preset !== null) presets[property] = shape.defaults[preset % shape.defaults.length];
      values[name] = fc.option(mostly(shape.values), { nil: undefined, freq: 4 });
      return `${name}: ${shape.text} ${fc.stringify({ names, preset: presets[property], required, unchecked, converts })}`;
    },
  );
  if (variant === 'sequence') db.GroupSequence([Later, db.Default])(Dto);
  if (variant === 'recursive') {
    (db.Field(() => Dto) as Decorator)(Dto.prototype, 'next');
    values.next = fc.option(fc.record({ ...values }), { nil: undefined, freq: 2 });
  }
  values.stray = rarely.map((isSent) => (isSent ? 1 : undefined));
  return {
    [fc.toStringMethod]: () => 'a generated class',
    text: `${variant} { ${texts.join('; ')} }`,
    type: variant === 'partial' ? db.partialOf(Dto) : Dto,
    rules: ANY,
    values: fc.record(values),
    defaults: [undefined],
    isNested: true,
  };
}

function unionOf(a: ReturnType<typeof classOf>, b: ReturnType<typeof classOf>): Shape {
  const tagged = (shape: Shape, ...tags: unknown[]) =>
    fc
      .tuple(shape.values, fc.constantFrom(...tags))
      .map(([value, kind]) => ({ ...(value as object), kind }));
  return {
    ...a,
    text: `oneOf(${a.text}, ${b.text})`,
    type: db.oneOf('kind', { a: a.type, 1: b.type }),
    values: fc.oneof(tagged(a, 'a', 'a', 'a', undefined), tagged(b, 1, '1', 'c')),
  };
}

function classes(scalars: Shape[], depth: number): fc.Arbitrary<ReturnType<typeof classOf>> {
  const inner = depth > 0 ? classes(scalars, depth - 1) : undefined;
  const nested = inner ? [inner, fc.tuple(inner, inner).map(([a, b]) => unionOf(a, b))] : [];
  const same = (shape: Shape) => shape;
  const wrapper = fc.constantFrom(same, same, same, listOf, mapOf, nullable, anyOf);
  const shape = fc
    .tuple(
      fc.oneof({ arbitrary: fc.constantFrom(...scalars), weight: 3 }, ...nested),
      wrapper,
      wrapper,
    )
    .map(([base, first, second]) => second(first(base)));
  return fc
    .tuple(
      fc.array(fieldOf(shape), { minLength: 1, maxLength: 3 }),
      fc.constantFrom('plain', 'plain', 'partial', 'sequence', 'recursive'),
    )
    .map(([fields, variant]) => classOf(fields, variant));
}

/** Hands both results for many values of many classes to `isExpected`, and counts the binder's. */
function compare(
  scalars: Shape[],
  target: string,
  isExpected: (bySchema: boolean, byBinder: boolean) => boolean,
) {
  const Engine = target === 'draft-07' ? Ajv : Ajv2020;
  const ajv = new Engine({ strictTypes: false, validateFormats: false, code: { optimize: false } });
  const counts = { valid: 0, invalid: 0 };
  const setups = fc.record({
    shape: classes(scalars, 2),
    groups: fc.constantFrom(...GROUPS),
    unknownFields: fc.constantFrom('ignore' as const, 'reject' as const),
    list: fc.constantFrom(
      undefined,
      undefined,
      'setDisallowedFields' as const,
      'setRequiredFields' as const,
    ),
    seed: fc.integer(),
  });
  const property = fc.property(
    fc.noShrink(setups),
    ({ shape, groups, unknownFields, list, seed }) => {
      // A blocked field that needs a value fails every input, which no schema is asked to say.
      const applies = list === 'setRequiredFields' || (list && shape.text.startsWith('partial'));
      const initBinder = (binder: db.DataBinder) => void (applies && binder[list]('f0'));
      const binder = db.compile(shape.type, { strict: true, groups, unknownFields, initBinder });
      const schema = binder['~standard'].jsonSchema.input({ target });
      const accepts = ajv.compile(schema);
      for (const sample of fc.sample(shape.values, { seed, numRuns: 30 })) {
        const json = JSON.stringify(sample);
        const isValid = !binder.bindSync(JSON.parse(json)).hasErrors();
        counts[isValid ? 'valid' : 'invalid']++;
        if (isExpected(accepts(JSON.parse(json)), isValid)) continue;
        throw new Error(
          `The binder says ${isValid} to ${json}\n${shape.text}\n${JSON.stringify(schema)}`,
        );
      }
    },
  );
  // Set SCHEMA_RUNS for a longer search.
  fc.assert(property, { seed: 7, numRuns: Number(process.env.SCHEMA_RUNS ?? 50) });
  return Math.min(counts.valid, counts.invalid);
}

describe('ajv with the exported schema, and the strict binder', () => {
  it.each(['draft-2020-12', 'draft-07'])('agree on the rules that %s can state', (target) => {
    expect(
      compare(STATABLE, target, (bySchema, byBinder) => bySchema === byBinder),
    ).toBeGreaterThan(200);
  });

  it('differ on other rules only in that the schema is more lenient', () => {
    expect(
      compare(OTHERS, 'draft-2020-12', (bySchema, byBinder) => bySchema || !byBinder),
    ).toBeGreaterThan(200);
  });
});
