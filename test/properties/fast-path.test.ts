// The fast path: where every constraint is a simple predicate, generated readers check values as
// they bind them, and valid input is not walked again. These tests look for bad input that passes.
import {
  anyOf,
  compile,
  defineConstraint,
  Field,
  group,
  Default,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  partialOf,
  Range,
  Size,
  Validator,
  type CompileOptions,
} from 'express-databinder';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorsOf } from '../support/results';

const Strictly = group('Strictly', { extends: [Default] });

class Line {
  @NotBlank() sku!: string;
  @Field(Integer) @NotNull() @Range({ min: 1, max: 9 }) qty = 1;
  @Field(nullable(Integer)) @Min(5, { groups: [Strictly] }) weight?: number | null;
}

class GiftLine extends Line {
  @NotBlank() greeting!: string;
}

class Order {
  @Field(String) @Size({ min: 2 }) note = 'x';
  @Field(Line) first?: Line = Object.assign(new GiftLine(), { sku: 'a' });
  @Field([Line]) @Size({ max: 2 }) lines: Line[] = [];
  @Field(mapOf([Line])) byStore?: Record<string, Line[]>;
  @Field(oneOf('kind', { line: Line, gift: GiftLine })) extra?: Line;
  @Field(anyOf(String, Line, [Line])) @Size({ max: 1 }) pick?: string | Line | Line[];
  @Field(Line, { cascade: false }) draft?: Line;
  @Field(partialOf(Line)) change?: Partial<Line>;
  @Field(() => Order) next?: Order;
}

const mostly = (usual: fc.Arbitrary<unknown>, ...others: unknown[]) =>
  fc.oneof({ arbitrary: usual, weight: 14 }, fc.constantFrom(undefined, null, ...others));
const line = fc.record({
  sku: mostly(fc.constant('a'), '', 1),
  qty: mostly(fc.integer({ min: 1, max: 9 }), 0, 10, '', '0'),
  weight: mostly(fc.constant(5), 4),
  kind: mostly(fc.constant('line'), 'gift'),
});
const { order } = fc.letrec((tie) => ({
  order: fc.record(
    {
      note: mostly(fc.constant('ok'), 'x'),
      first: mostly(line),
      lines: mostly(fc.array(line, { maxLength: 3 })),
      byStore: fc.record({ north: fc.array(line, { maxLength: 1 }) }),
      extra: line,
      pick: fc.oneof(mostly(fc.constant('a'), 'ab'), line, fc.array(line, { maxLength: 2 })),
      draft: line,
      change: line,
      next: fc.option(tie('order'), { freq: 2, maxDepth: 1 }),
    },
    { requiredKeys: ['note', 'first'] },
  ),
}));

it.each<[string, CompileOptions]>([
  ['no options', {}],
  ['a group', { groups: [Strictly] }],
  ['blocked fields', { initBinder: (binder) => binder.setDisallowedFields('first', 'lines.sku') }],
])('finds the same errors as the plain loops, with %s', (_name, options) => {
  const generated = compile(Order, options);
  const plain = compile(Order, { ...options, codegen: false });
  const counts = new Set<number>();
  fc.assert(
    fc.property(order, (value) => {
      const input = JSON.parse(JSON.stringify(value));
      const expected = errorsOf(plain.bindSync(input));
      counts.add(expected.length);
      expect(errorsOf(generated.bindSync(input))).toEqual(expected);
    }),
    { seed: 7, numRuns: 1500 },
  );
  // Only an input's one error can show that it is missed.
  expect(counts).toContain(1);
});

it('checks defaults, and the objects in them, when their keys are not sent', () => {
  const orders = compile(Order);
  expect(errorsOf(orders.bindSync({ first: { sku: 'a' } }))).toEqual(['note Size']);
  expect(errorsOf(orders.bindSync({ note: 'ok' }))).toEqual(['first.greeting NotBlank']);
});

it('checks an object without a prototype', () => {
  const first = Object.assign(Object.create(null), { sku: '' });
  expect(errorsOf(compile(Order).bindSync({ note: 'ok', first }))).toEqual(['first.sku NotBlank']);
});

it('checks an object as the subclass that its constructor gives', () => {
  class Parcel {
    @Field(String) label?: string;
    constructor() {
      if (new.target === Parcel) return new Insured();
    }
  }
  class Insured extends Parcel {
    @NotBlank() declare policy: string;
  }
  expect(errorsOf(compile(Parcel).bindSync({ label: 'a' }))).toEqual(['policy NotBlank']);
});

it('checks a nested object after a setter on the instance has changed it', () => {
  class Basket {
    @Field(Line) line?: Line;
    constructor() {
      let held: Line | undefined;
      const set = (line: Line) => (held = Object.assign(line, { qty: line.qty * 10 }));
      Object.defineProperty(this, 'line', { get: () => held, set });
    }
  }
  expect(errorsOf(compile(Basket).bindSync({ line: { sku: 'a' } }))).toEqual(['line.qty Range']);
});

it("checks a field that is given a union's tag", () => {
  class Card {
    @Field(String, { name: 'brand' }) @Size({ min: 5 }) kind?: string;
  }
  const payments = compile(oneOf('kind', { card: Card }));
  expect(errorsOf(payments.bindSync({ kind: 'card' }))).toEqual(['kind Size']);
});

it('runs the bean validator again where the chain has it after another validator', () => {
  const blank = Validator.forType(Line, (line) => void (line.sku = ''));
  const lines = compile(Line, {
    initBinder: (binder) => binder.addValidators(blank, ...binder.getValidators()),
  });
  expect(errorsOf(lines.bindSync({ sku: 'a' }))).toEqual(['sku NotBlank']);
});

it('shows no constraint a list with an element that failed to bind', () => {
  const Headed = defineConstraint({
    name: 'Headed',
    prepare: () => (rows: string[][]) => rows.every((row) => row[0]!.length > 0),
  });
  class Table {
    @Field([[String]]) @Headed() rows?: string[][];
  }
  expect(errorsOf(compile(Table).bindSync({ rows: [['a'], 5] }))).toEqual(['rows[1] typeMismatch']);
});
