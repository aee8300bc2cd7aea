import {
  BigDecimal,
  compile,
  type CompileOptions,
  type DataBinder,
  enumOf,
  Field,
  type FieldType,
  Ignore,
  Integer,
  Json,
  LocalDate,
  mapOf,
  Min,
  NotNull,
  nullable,
  omitOf,
  oneOf,
  UploadedFile,
} from 'express-databinder';
import { describe, expect, it, vi } from 'vitest';
import { dto } from '../support/dto';
import { captureWarnings, errorsOf } from '../support/results';

const read = (type: FieldType, value: unknown, options?: CompileOptions) =>
  compile(dto({ value: type }), options).bindSync({ value });
const utc = (text: string) => new Date(`${text}Z`);

enum Level {
  Low,
  High,
}

describe('single values', () => {
  it.each<[string, FieldType, [unknown, unknown][]]>([
    [
      'Number',
      Number,
      [
        [' 42 ', 42],
        ['1e3', 1000],
        ['-.5', -0.5],
        ['+1.', 1],
        [1.5, 1.5],
      ],
    ],
    [
      'Integer',
      Integer,
      [
        [' 42 ', 42],
        ['1e3', 1000],
        ['2.0', 2],
        ['-0', 0],
        ['9007199254740991', 2 ** 53 - 1],
      ],
    ],
    [
      'Boolean',
      Boolean,
      [
        ['TRUE', true],
        ['on', true],
        ['yes', true],
        ['1', true],
        [' off ', false],
        ['No', false],
        ['0', false],
      ],
    ],
    [
      'BigInt',
      BigInt,
      [
        ['-12345678901234567890', -12345678901234567890n],
        [7, 7n],
        ['1e3', 1000n],
      ],
    ],
    [
      'BigDecimal',
      BigDecimal,
      [
        [' 12.50 ', '12.50'],
        [0.1, '0.1'],
        ['0.12345678901234567890', '0.12345678901234567890'],
      ],
    ],
    ['LocalDate', LocalDate, [['2028-02-29', '2028-02-29']]],
    [
      'Date',
      Date,
      [
        ['2030-01-02', utc('2030-01-02T00:00')],
        ['2030-01-02T03:04', utc('2030-01-02T03:04')],
        ['2030-01-02T03:04:05.6+02:30', utc('2030-01-02T00:34:05.600')],
        ['0050-01-01', utc('0050-01-01T00:00')],
      ],
    ],
    [
      'a numeric enum',
      enumOf(Level),
      [
        [1, Level.High],
        ['0', Level.Low],
      ],
    ],
    [
      'String',
      String,
      [
        [' a ', ' a '],
        ['', ''],
      ],
    ],
    [
      'Json',
      Json,
      [
        [{ a: [1, null] }, { a: [1, null] }],
        ['', ''],
      ],
    ],
  ])('converts what spells %s', (_, type, cases) => {
    expect(cases.map(([sent]) => [sent, read(type, sent).orThrow().value])).toEqual(cases);
  });

  it.each<[string, FieldType, unknown[]]>([
    [
      'must be a number, such as 12 or 3.5',
      Number,
      ['1,5', '0x10', '1_000', 'NaN', 'Infinity', '1e999', '1e-999', '٤', true, [1], NaN],
    ],
    ['must be a whole number', Integer, [1.5, '1.5', '1.0000000000000000001', '1e-1', {}]],
    [
      'must be a whole number from -9007199254740991 to 9007199254740991',
      Integer,
      [2 ** 53, '9007199254740993', '1e999999999'],
    ],
    ['must be true or false', Boolean, ['maybe', 1, 0, 'y', ['true']]],
    ['must be text', String, [1, true, ['a'], {}]],
    ['must be a whole number, sent as text', BigInt, [2 ** 53, 1.5, '0x10', '9'.repeat(10_001)]],
    ['must be a decimal number', BigDecimal, [0.1234567890123456, 1e15, '1,5', '.']],
    [
      'must be a valid date, written like 2030-12-31 or',
      Date,
      [
        0,
        '2030-02-30',
        '03/04/2030',
        '2030',
        '2030-01-02T25:00',
        '2030-01-02T10:00 02:00',
        new Date(NaN),
      ],
    ],
    ['must be a valid date', LocalDate, ['2030-02-29', '2030-1-2', '2030-01-02T00:00']],
    ['must be one of: 0, 1', enumOf(Level), ['Low', 2]],
    ['must be one of: a, b', enumOf(['a', 'b']), ['A', 'constructor', ['a']]],
    ['must be a list', [String], ['a', { 0: 'a', length: 1 }]],
    ['must be an object', mapOf(String), [[], 'a', new Map()]],
    ['must be a JSON value', Json, [{ a: 1n }, [NaN], new Date(0)]],
    [
      'must be one uploaded file',
      UploadedFile,
      [{ path: '/etc/hosts', mimetype: 'a/b', size: 1, buffer: [1] }],
    ],
  ])('guesses nothing, and says that it %s', (message, type, values) => {
    for (const value of values) {
      const result = read(type, value);
      expect([value, result.getAllErrors()]).toMatchObject([
        value,
        [
          {
            field: 'value',
            code: 'typeMismatch',
            bindingFailure: true,
            defaultMessage: expect.stringContaining(message),
          },
        ],
      ]);
      expect(result.getTarget().value).toBeUndefined();
    }
  });

  it("reads a time with no offset as UTC, whatever the server's zone", () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const { value } = read(Date, '2030-06-01T12:00').orThrow();
    vi.unstubAllEnvs();
    expect(value).toEqual(utc('2030-06-01T12:00'));
  });

  it('refuses text for numbers and booleans when strict, and still reads dates and decimals', () => {
    const type = dto({
      a: Number,
      b: Integer,
      c: Boolean,
      d: enumOf(Level),
      e: Date,
      f: BigDecimal,
      g: BigInt,
    });
    const result = compile(type, { strict: true }).bindSync({
      a: '1',
      b: '',
      c: 'true',
      d: '1',
      e: '2030-01-01',
      f: '1',
      g: '1',
    });
    expect(errorsOf(result)).toEqual([
      'a typeMismatch',
      'b typeMismatch',
      'c typeMismatch',
      'd typeMismatch',
    ]);
  });

  it('trims strings and enum values on request, at every depth', () => {
    const type = dto({ tags: [String], size: enumOf(['s']) });
    expect(
      read(type, { tags: [' a\n'], size: ' s ' }, { trimStrings: true }).orThrow().value,
    ).toEqual({ tags: ['a'], size: 's' });
  });
});

describe('null, blanks and defaults', () => {
  class Stock {
    @Field(Integer) plain = 5;
    @Field(Integer) @NotNull() @Min(1) needed = 5;
    @Field(nullable(Integer)) open: number | null = 5;
  }

  it.each([null, '', ' '])(
    'lets %j reach only a nullable field, and still fail NotNull',
    (value) => {
      const result = compile(Stock).bindSync({ plain: value, needed: value, open: value });
      expect(errorsOf(result)).toEqual(['needed NotNull']);
      expect(result.getTarget()).toEqual({ plain: 5, needed: 5, open: null });
    },
  );

  it('leaves a field that failed unset, and skips its constraints', () => {
    const result = compile(Stock).bindSync({ needed: 'x' });
    expect(errorsOf(result)).toEqual(['needed typeMismatch']);
    expect([result.getTarget().needed, result.getFieldValue('needed')]).toEqual([undefined, 'x']);
  });

  it('refuses null as an element or a map value, unless it is nullable', () => {
    expect(errorsOf(read([Integer], [1, null]))).toEqual(['value[1] NotNull']);
    expect(errorsOf(read(mapOf(Stock), { a: null }))).toEqual(['value[a] NotNull']);
    expect(read([nullable(Integer)], [null, '1']).orThrow().value).toEqual([null, 1]);
  });

  it('does not let null satisfy a required field that is not nullable', () => {
    const binder = compile(dto({ id: { type: Integer, required: true } }));
    expect(errorsOf(binder.bindSync({ id: null }))).toEqual(['id required']);
  });

  it('still validates the neighbours of an element that is no object', () => {
    expect(errorsOf(read([Stock], ['x', { needed: 0 }]))).toEqual([
      'value[0] typeMismatch',
      'value[1].needed Min',
    ]);
  });

  it.each([null, undefined, 'text', 1, []])('refuses %j for a class as a whole', (input) => {
    expect(errorsOf(compile(Stock).bindSync(input))).toEqual(['typeMismatch']);
  });

  it('keeps the other rules of a class with fields omitted', () => {
    const result = compile(omitOf(Stock, ['plain'])).bindSync({ plain: 'x', needed: 0 });
    expect(errorsOf(result)).toEqual(['needed Min']);
  });
});

describe('structures', () => {
  class Card {
    @Field(Integer) @NotNull() number!: number;
  }
  class Cash {}
  class Tree {
    @Field([() => Tree]) children: Tree[] = [];
  }
  const method = oneOf('kind', { card: Card, cash: Cash });

  it('makes an instance of the class that the tag names, and keeps the tag', () => {
    const [card, cash] = compile([method], { unknownFields: 'reject' })
      .bindSync([{ kind: 'card', number: '1' }, { kind: 'cash' }])
      .orThrow();
    expect([card?.constructor, cash?.constructor]).toEqual([Card, Cash]);
    expect([card, cash]).toEqual([{ kind: 'card', number: 1 }, { kind: 'cash' }]);
  });

  it('refuses a tag that is missing, inherited or no single value', () => {
    expect(
      errorsOf(compile([method]).bindSync([{}, { kind: 'constructor' }, { kind: ['cash'] }])),
    ).toEqual(['[0].kind required', '[1].kind typeMismatch', '[2].kind typeMismatch']);
  });

  it('binds a recursive class, and a map at the root', () => {
    const trees = compile(mapOf(Tree))
      .bindSync({ oak: { children: [{ children: [{}] }] } })
      .orThrow();
    expect(trees.oak?.children[0]?.children[0]).toBeInstanceOf(Tree);
  });

  it('binds up to the depth limit and refuses what is deeper, in Json fields too', () => {
    const options = { limits: { depth: 3 } };
    expect(errorsOf(compile(Tree, options).bindSync({ children: [{}] }))).toEqual([]);
    expect(errorsOf(compile(Tree, options).bindSync({ children: [{ children: [] }] }))).toEqual([
      'tooDeep',
    ]);
    expect(errorsOf(read(Json, [[1]], options))).toEqual([]);
    expect(errorsOf(read(Json, [[[1]]], options))).toEqual(['tooDeep']);
  });

  it('refuses cyclic input at the greatest depth that can be set', () => {
    const cyclic = { children: [] as unknown[] };
    cyclic.children.push(cyclic);
    expect(errorsOf(compile(Tree, { limits: { depth: 1000 } }).bindSync(cyclic))).toEqual([
      'tooDeep',
    ]);
    expect(errorsOf(read(Json, cyclic, { limits: { depth: 1000 } }))).toEqual(['tooDeep']);
  });

  it('says that errors are truncated only when there are more than the limit', () => {
    const binder = compile([Integer], { limits: { errors: 1 } });
    const [one, two] = [binder.bindSync(['x', 1]), binder.bindSync(['x', 'y'])];
    expect([errorsOf(one), one.isTruncated()]).toEqual([['[0] typeMismatch'], false]);
    expect([errorsOf(two), two.isTruncated()]).toEqual([['[0] typeMismatch'], true]);
  });

  it('leaves a list unset when the error limit is met in a list within it', () => {
    const result = compile(dto({ id: Integer, grid: [[Integer]] }), {
      limits: { errors: 1 },
    }).bindSync({ id: 'x', grid: [['x']] });
    expect([errorsOf(result), result.getTarget()]).toEqual([['id typeMismatch'], {}]);
  });

  it('warns once of a property with no decorator, unless it is ignored', () => {
    const warnings = captureWarnings();
    class Note {
      @Field(String) text = '';
      forgotten = 1;
      @Ignore() meant = 2;
    }
    compile(Note);
    expect(compile(Note).bindSync({ forgotten: 5, meant: 5 }).orThrow()).toEqual({
      text: '',
      forgotten: 1,
      meant: 2,
    });
    expect(warnings).toEqual([expect.stringContaining('Note.forgotten has no decorator')]);
  });
});

describe('prototype keys', () => {
  const hostile =
    '{"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}},"prototype":{"admin":true}}';

  it('neither changes a prototype nor supplies a field', () => {
    const type = dto({ admin: Boolean });
    const target = compile(type).bindSync(JSON.parse(hostile)).orThrow();
    expect([Object.getPrototypeOf(target), target.constructor, target.admin]).toEqual([
      type.prototype,
      type,
      undefined,
    ]);
  });

  it('are own keys of a map', () => {
    const map = compile(mapOf(Json)).bindSync(JSON.parse(hostile)).orThrow();
    expect(JSON.stringify(map)).toBe(hostile);
    expect([Object.getPrototypeOf(map), 'admin' in map]).toEqual([Object.prototype, false]);
  });

  it('can be wire names, which inherited values never fill', () => {
    const binder = compile(
      dto({
        a: { type: String, name: 'constructor' },
        b: { type: String, name: '__proto__' },
        c: String,
      }),
    );
    expect(binder.bindSync(Object.create({ c: 'inherited' })).orThrow()).toEqual({});
    expect(binder.bindSync(JSON.parse('{"constructor":"x","__proto__":"y"}')).orThrow()).toEqual({
      a: 'x',
      b: 'y',
    });
  });

  it('takes nothing from a polluted Object.prototype', () => {
    const binder = compile(dto({ pollutedFlag: Boolean }));
    Object.defineProperty(Object.prototype, 'pollutedFlag', {
      value: true,
      configurable: true,
      writable: true,
    });
    const target = binder.bindSync({}).getTarget();
    Reflect.deleteProperty(Object.prototype, 'pollutedFlag');
    expect(target).toEqual({});
  });
});

describe('converters', () => {
  const withConverter = (subject: FieldType | string, convert: (value: unknown) => unknown) => ({
    initBinder: (binder: DataBinder) => binder.registerConverter(subject, convert),
  });

  it('serves a type wherever it occurs, and gives way to one for a path', () => {
    const binder = compile(dto({ a: Integer, b: [Integer], c: mapOf(Integer), d: Number }), {
      initBinder(binder) {
        binder.registerConverter('b[*]', () => 2);
        binder.registerConverter(Integer, () => 1);
      },
    });
    expect(binder.bindSync({ a: 'x', b: ['x'], c: { k: 'x' }, d: 9 }).orThrow()).toEqual({
      a: 1,
      b: [2],
      c: { k: 1 },
      d: 9,
    });
  });

  it.each([
    ['throws', () => JSON.parse('{')],
    ['gives nothing', () => undefined],
    ['gives another type', () => 1.5],
  ])('reports a mismatch when it %s', (_, convert) => {
    expect(read(Integer, 'x', withConverter(Integer, convert)).getAllErrors()).toMatchObject([
      { field: 'value', code: 'typeMismatch', defaultMessage: 'has the wrong format' },
    ]);
  });

  it('is not called for null or a blank, and may itself give null', () => {
    const convert = vi.fn(() => null);
    const result = read([nullable(Integer)], [null, ' ', 'none'], withConverter(Integer, convert));
    expect(result.orThrow().value).toEqual([null, null, null]);
    expect(convert.mock.calls).toEqual([['none']]);
  });

  it('makes a class that has no fields bindable', () => {
    expect(() => read(URL, 'x')).toThrow(/Sample\.value: URL declares no fields/);
    const result = read(
      URL,
      'https://example.com/',
      withConverter(URL, (text) => new URL(String(text))),
    );
    expect(result.orThrow().value).toEqual(new URL('https://example.com/'));
  });

  it('throws at set-up for an async function, or a path that fits no field', () => {
    expect(() =>
      read(
        Integer,
        1,
        withConverter(Integer, async () => 1),
      ),
    ).toThrow(/synchronous/);
    expect(() =>
      read(
        Integer,
        1,
        withConverter('valeu', () => 1),
      ),
    ).toThrow(/"valeu" fits no field/);
  });
});

it('takes an unsent field that is named like a built-in method for missing', () => {
  const Sample = dto({ toLocaleString: { type: String, rules: [NotNull()] } });
  expect(errorsOf(compile(Sample).bindSync({}))).toEqual(['toLocaleString NotNull']);
  expect(errorsOf(compile(Sample).bindSync({ toLocaleString: 'a' }))).toEqual([]);
});
