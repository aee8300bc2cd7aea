// The fast path: generated readers test values as they bind them, and only the other rules run
// afterwards. These tests look for bad input that passes, and for rules that run twice or not at all.
import {
  anyOf,
  AssertTrue,
  compile,
  DataBinder,
  defineConstraint,
  Each,
  Field,
  FieldsMatch,
  group,
  Default,
  GroupSequence,
  Integer,
  Keys,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  partialOf,
  Range,
  Size,
  validateSync,
  Validator,
  type CompileOptions,
} from 'express-databinder';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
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

describe("with rules of the app's", () => {
  const calls: string[] = [];
  const record = (name: string, isValid: boolean) => (calls.push(name), isValid);
  const Allowed = defineConstraint({
    name: 'Allowed',
    isValid: (value: unknown) => record(`Allowed ${JSON.stringify(value)}`, value !== 'banned'),
  });
  const Late = group('Late');

  @GroupSequence([Default, Late])
  class Coupon {
    @NotBlank() code!: string;
    @Field(String) @Size({ min: 2, groups: [Late] }) campaign?: string;
  }

  class Guest {
    @NotBlank() name!: string;
    @Field(String) @Allowed() nickname?: string;
    @Field(String) @Size({ min: 2 }) diet?: string;
  }

  @FieldsMatch('password', 'repeated')
  class Party {
    @Field([String]) @Size({ max: 2 }) @Each(Size({ min: 2 })) tags: string[] = [];
    @Field([[nullable(Integer)]])
    @Each(Size({ max: 1 }), Each(NotNull(), Min(1)))
    grid?: (number | null)[][];
    @Field(mapOf(String)) @Keys(Size({ min: 2 })) @Each(NotBlank()) notes?: Record<string, string>;
    @Field([String]) @Each(NotBlank(), Allowed()) songs?: string[];
    @Field([Guest]) guests: Guest[] = [];
    @Field([Line]) lines: Line[] = [];
    @Field(Coupon) coupon?: Coupon;
    @Field(String) @NotBlank({ when: () => record('when', true) }) password?: string;
    @Field(String) repeated?: string;
    @Field([String]) @Each(Size({ min: 2 })) toasts?: string[];
    @Field(() => Party) next?: Party;
    @AssertTrue() get isSmall() {
      return record('isSmall', (this.guests?.length ?? 0) < 3);
    }
  }

  const rarely = (usual: unknown, ...odd: unknown[]) =>
    fc.oneof({ arbitrary: fc.constant(usual), weight: 25 }, fc.constantFrom(null, ...odd));
  const word = rarely('ok', 'x', '', 'banned', 7);
  const listOf = (element: fc.Arbitrary<unknown>) =>
    fc.oneof({ arbitrary: fc.array(element, { maxLength: 2 }), weight: 15 }, fc.array(element));
  const party = fc.record(
    {
      tags: listOf(word),
      grid: listOf(rarely([1], [0], [null], [1, 2], ['x'], 1)),
      notes: rarely({ ab: 'a' }, { a: 'a' }, { ab: '' }),
      songs: listOf(word),
      guests: listOf(fc.record({ name: word, nickname: word, diet: word })),
      lines: listOf(rarely({ sku: 'a' }, { sku: '' }, { sku: 'a', qty: 0 })),
      coupon: fc.record({ code: word, campaign: word }),
      password: word,
      repeated: word,
      toasts: listOf(word),
    },
    { requiredKeys: ['password', 'repeated'] },
  );

  /** The errors in order, and each call to the app's code in order. */
  function outcomeOf(check: () => Parameters<typeof errorsOf>[0]) {
    calls.length = 0;
    return { errors: errorsOf(check()), calls: [...calls] };
  }

  function expectSame<T>(
    inputs: fc.Arbitrary<T>,
    ...ways: ((input: T) => Parameters<typeof errorsOf>[0])[]
  ) {
    const counts = new Set<number>();
    fc.assert(
      fc.property(inputs, (input) => {
        const [plain, generated] = ways.map((way) => outcomeOf(() => way(input)));
        counts.add(plain!.errors.length);
        expect(generated).toEqual(plain);
      }),
      { seed: 17, numRuns: 1500 },
    );
    expect([...counts]).toEqual(expect.arrayContaining([0, 1, 2]));
  }

  it.each<[string, CompileOptions]>([
    ['no options', {}],
    ['a group', { groups: [Strictly] }],
    ['a low error limit', { limits: { errors: 2 } }],
  ])('finds the same errors and makes the same calls as the plain loops, with %s', (_, options) => {
    const binders = [false, true].map((codegen) => compile(Party, { ...options, codegen }));
    expectSame(party, ...binders.map((binder) => (input: unknown) => binder.bindSync(input)));
  });

  it('gives the same from a DataBinder before and after its code is generated', () => {
    const bindWith = (codegen: boolean) => (input: unknown) => {
      const binder = new DataBinder(Party, codegen ? undefined : { codegen });
      binder.bind(input);
      return binder.validateSync();
    };
    expectSame(party, bindWith(false), bindWith(true));
  });

  it('gives the same for an existing object, whatever it has been given since binding', () => {
    const plain = compile(Party, { codegen: false });
    const shared = Object.assign(new Guest(), { name: 'Ada', nickname: 'ok' });
    const changes: ((target: Party) => object)[] = [
      () => ({}),
      (target) => ({ next: target }),
      () => ({ guests: [shared, shared] }),
      () => ({ guests: [{ name: '' }, 'Ada'] }),
      () => ({ lines: [Object.assign(new GiftLine(), { sku: 'a' })] }),
      () => ({ lines: [Object.assign(new Line(), { sku: 5, qty: '12' })] }),
      () => ({ tags: new Set(['x']), toasts: [7, null], grid: [new Set([0])] }),
      () => ({ tags: 'ok', coupon: 'SAVE', lines: 7 }),
    ];
    const objects = fc.tuple(party, fc.constantFrom(...changes)).map(([input, change]) => {
      const target = plain.bindSync(input).getTarget() as Party;
      return Object.assign(target, change(target));
    });
    expectSame(
      objects,
      (target) => validateSync(target, { codegen: false }),
      (target) => validateSync(target),
    );
  });

  it('tests a value once when only a rule of the app has failed', () => {
    const Counted = defineConstraint({
      name: 'Counted',
      prepare: () => () => record('test', true),
    });
    class Row {
      @Field([String]) @Each(Counted()) cells?: string[];
    }
    class Sheet {
      @Field(String) @Allowed() title?: string;
      @Field([Row]) rows?: Row[];
    }
    const input = { title: 'banned', rows: [{ cells: ['a'] }] };
    const outcome = outcomeOf(() => compile(Sheet).bindSync(input));
    expect(outcome.errors).toEqual(['title Allowed']);
    expect(outcome.calls.sort()).toEqual(['Allowed "banned"', 'test']);
  });

  it('checks a field after an earlier rule has changed it', () => {
    const SetsSlug = defineConstraint({
      name: 'SetsSlug',
      isValid: (title: string, _, { object }) => Boolean(Object.assign(object, { slug: title })),
    });
    class Post {
      @Field(String) @SetsSlug() title?: string;
      @Field(String) @Size({ max: 3 }) slug?: string;
    }
    expect(errorsOf(compile(Post).bindSync({ title: 'long', slug: 'a' }))).toEqual(['slug Size']);
  });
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
