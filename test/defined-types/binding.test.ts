import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import {
  anyOf,
  compile,
  DataBinder,
  defineConstraint,
  defineType,
  dtoOf,
  Each,
  Field,
  FieldsMatch,
  type FieldType,
  group,
  Integer,
  intersectionOf,
  Json,
  mapOf,
  Min,
  Normalize,
  NotNull,
  nullable,
  oneOf,
  optional,
  partialOf,
  pickOf,
  required,
  Size,
  Trim,
  UniqueElements,
  validate,
  Validated,
  validateProperty,
  ValidationUtils,
  Validator,
} from 'express-databinder';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it, vi } from 'vitest';
import { postJson, problemsOf } from '../support/http';
import { errorsOf } from '../support/results';
import { sendThrough, SOURCES } from '../support/sources';
import { Day, HEX, Id, Money, Slug, Sort, Status, Tags } from './support';

const bound = (type: FieldType, input: unknown, options = {}) =>
  compile(type, options).bindSync(input).orThrow();
const errors = (type: FieldType, input: unknown, options = {}) =>
  errorsOf(compile(type, options).bindSync(input));
const text = (query: string) => new URLSearchParams(query);

class Offer {
  @Field(Money) @NotNull() price!: Decimal;
  @Field(Id) seller?: ObjectId;
  @Field(Day) until?: Temporal.PlainDate;
  @Field(Sort) sort?: { property: string; direction: string };
  @Field(Slug) slug?: string;
  @Field(Status) status?: 'open' | 'closed';
}

describe('every source', () => {
  const values = {
    price: '19.95',
    seller: HEX,
    until: '2030-01-31',
    sort: 'name,desc',
    slug: 'red-lamp',
    status: 'open',
  };

  it.each(SOURCES)('gives parsed values from %s', async (source) => {
    const offer = (await sendThrough(source, Offer, values)).value as Offer;
    expect(offer.price.plus('0.05').toString()).toBe('20');
    expect(offer.seller?.equals(new ObjectId(HEX))).toBe(true);
    expect(offer.until?.add({ days: 1 }).toString()).toBe('2030-02-01');
    expect(offer).toMatchObject({
      sort: { property: 'name', direction: 'desc' },
      slug: 'red-lamp',
      status: 'open',
    });
  });

  it.each(SOURCES)('gives one error for each bad value from %s', async (source) => {
    const bad = { price: '1.234', seller: 'x', until: 'x', sort: 'a,b', slug: 'A', status: 'x' };
    expect((await sendThrough(source, Offer, bad)).problems).toEqual([
      'price Digits',
      'seller typeMismatch',
      'until typeMismatch',
      'sort Pattern',
      'slug Pattern',
      'status typeMismatch',
    ]);
  });

  it.each(SOURCES.filter((source) => source !== 'JSON'))('gives a Set from %s', async (source) => {
    const type = { tags: required(Tags, { separator: ',' }) };
    const { value } = await sendThrough(source, type, { tags: 'a,b,a' });
    expect(value).toEqual({ tags: new Set(['a', 'b']) });
  });

  it.each(['tags=a&tags=b', 'tags[]=a&tags[]=b', 'tags[0]=a&tags[1]=b'])(
    'reads a Set from %s',
    (query) => {
      expect(bound({ tags: Tags }, text(query))).toEqual({ tags: new Set(['a', 'b']) });
    },
  );

  it("reads Spring's repeated sort parameter, whose commas do not split the list", async () => {
    const one = await sendThrough('query', { sort: [Sort] }, { sort: 'name,desc' });
    expect(one.value).toEqual({ sort: [{ property: 'name', direction: 'desc' }] });
    expect(bound({ sort: [Sort] }, text('sort=name,desc&sort=id'))).toEqual({
      sort: [
        { property: 'name', direction: 'desc' },
        { property: 'id', direction: 'asc' },
      ],
    });
  });

  it('reads a checkbox and its marker', () => {
    const Switch = defineType({
      name: 'Switch',
      from: Boolean,
      parse: (isOn) => (isOn ? 'on' : 'off'),
      write: (state) => state === 'on',
    });
    expect(bound({ light: Switch, tags: Tags }, text('_light=on&_tags=on'))).toEqual({
      light: 'off',
      tags: new Set(),
    });
  });

  it('keeps every digit of a JSON number', async () => {
    const Exact = defineType({
      name: 'Exact',
      from: BigInt,
      parse: (value) => `#${value}`,
      write: (value) => BigInt(value.slice(1)),
    });
    expect((await postJson({ a: Exact }, '{"a":9007199254740993}')).body).toEqual({
      a: '#9007199254740993',
    });
    expect((await postJson(Money, '19.95')).body).toBe('19.95');
  });
});

describe('constraints and parse', () => {
  const spied = () => {
    const parse = vi.fn((value: number) => ({ value }));
    const write = ({ value }: { value: number }) => value;
    const type = defineType({ name: 'Count', from: Integer, constraints: [Min(1)], parse, write });
    return { parse, type };
  };

  it('parses only a value of from that passes the constraints', () => {
    const { parse, type } = spied();
    const input = { a: 0, b: 'x', c: null, d: '2' };
    expect(errors({ a: type, b: type, c: optional(type), d: type }, input)).toEqual([
      'a Min',
      'b typeMismatch',
    ]);
    expect(parse.mock.calls).toEqual([[2]]);
  });

  it('checks the elements of from', () => {
    expect(errors({ tags: Tags }, { tags: ['a', ' '] })).toEqual(['tags[1] NotBlank']);
    expect(errors({ tags: Tags }, { tags: ['a', 'b', 'c', 'd'] })).toEqual(['tags Size']);
    expect(errors({ tags: Tags }, { tags: [{}] })).toEqual(['tags[0] typeMismatch']);
  });

  it.each([
    ['other groups', { groups: [group('Other', { extends: [] })] }],
    ['no bean validator', { initBinder: (binder: DataBinder) => binder.replaceValidators() }],
    ['plain loops', { codegen: false }],
  ])('runs the constraints under %s', (_, options) => {
    const input = { price: '1.234', slug: 'A' };
    expect(errors(Offer, input, options)).toEqual(['price Digits', 'slug Pattern']);
  });

  it('reports a broken constraint once in a DataBinder', () => {
    const binder = new DataBinder(Offer);
    binder.bind({ price: '1.234', slug: 'A' });
    expect(errorsOf(binder.validateSync())).toEqual(['price Digits', 'slug Pattern']);
  });

  it('runs them beneath cascade: false', () => {
    const type = { offer: required(Offer, { cascade: false }) };
    expect(errors(type, { offer: { slug: 'A' } })).toEqual(['offer.slug Pattern']);
  });

  it('gives the outer of two messages, whichever step refuses the input', () => {
    const parse = () => undefined;
    const Inner = defineType({
      name: 'Inner',
      from: Integer,
      parse,
      write: () => 1,
      message: 'inner',
    });
    const binder = compile({ a: defineType({ name: 'Outer', from: Inner, message: 'outer' }) });
    const messages = [1, 'x'].map((a) => binder.bindSync({ a }).getFieldError()?.defaultMessage);
    expect(messages).toEqual(['outer', 'outer']);
  });

  it('gives the message, and never the thrown text', async () => {
    const response = await postJson({ id: Id }, { id: 'x' });
    expect(response.body.errors).toMatchObject([
      { code: 'typeMismatch', message: 'must be an id' },
    ]);
    expect(response.text).not.toContain('hex');
    const error = compile({ id: Id }).bindSync({ id: 'x' }).getFieldError();
    expect(error?.getCodes()).toContain('typeMismatch.Id');
    expect(error?.getRejectedValue()).toBe('x');
  });

  it('finds a translation under typeMismatch.<name>', async () => {
    const advice = { messages: { en: { 'typeMismatch.Money': 'is no amount' } } };
    const { body } = await postJson({ a: Money, b: [Money] }, { a: 'x', b: ['x'] }, {}, advice);
    expect(body.errors).toMatchObject([{ message: 'is no amount' }, { message: 'is no amount' }]);
  });

  it('takes undefined for a refusal, and any other result for a value', () => {
    const results = [undefined, 0, false, ''];
    const Pick = defineType({
      name: 'Pick',
      from: Integer,
      parse: (index) => results[index],
      write: (value) => results.indexOf(value),
    });
    expect(errors([Pick], [0, 1])).toEqual(['[0] typeMismatch']);
    expect(bound([Pick], [1, 2, 3])).toEqual([0, false, '']);
  });

  it('runs both sets of rules of a type that is made from another', () => {
    const Short = defineType({ name: 'Short', from: Slug, constraints: [Size({ max: 2 })] });
    expect(errors({ a: Short }, { a: 'ABC' }).sort()).toEqual(['a Pattern', 'a Size']);
    const Cents = defineType({
      name: 'Cents',
      from: Money,
      parse: (amount) => amount.times(100).toNumber(),
      write: (cents) => new Decimal(cents).div(100),
    });
    expect(bound({ a: Cents }, { a: '1.50' })).toEqual({ a: 150 });
    expect(errors({ a: Cents }, { a: '1.505' })).toEqual(['a Digits']);
  });

  it('reads from a DTO, whose own rules run first', () => {
    const Span = defineType({
      name: 'Span',
      from: { firstDay: required(Integer, Min(1)), lastDay: Integer },
      parse: ({ firstDay, lastDay }) => [firstDay, lastDay] as const,
      write: ([firstDay, lastDay]) => ({ firstDay, lastDay }),
    });
    const options = { naming: 'snake_case' };
    expect(bound({ a: Span }, text('a.first_day=1&a.last_day=2'), options)).toEqual({ a: [1, 2] });
    expect(errors({ a: Span }, { a: { firstDay: 0, lastDay: 2 } })).toEqual(['a.firstDay Min']);
  });

  it('gives null to the parse of a Json type', () => {
    const Boxed = defineType({
      name: 'Boxed',
      from: Json,
      parse: (value) => ({ value }),
      write: ({ value }) => value,
    });
    expect(bound({ a: Boxed }, { a: null })).toEqual({ a: { value: null } });
  });
});

describe.each([
  ['a constraint', Money, '1.234', 'first Digits'],
  ['an element', Tags, [' '], 'first[0] NotBlank'],
])('a value that is not parsed because of %s', (_, type, first, error) => {
  const Pair = dtoOf('Pair', { first: type, second: optional(type) });
  const second = type === Money ? '1' : ['a'];

  it('is not taken for a missing one by validators', () => {
    const validators = [
      Validator.forField(Pair, 'first', (_value, found) => found.reject('seen')),
      Validator.forInstanceOf(Pair, (_pair, found) =>
        ValidationUtils.rejectIfEmpty(found, 'first', 'empty'),
      ),
    ];
    expect(errors(Pair, { first }, { validators })).toEqual([error]);
  });

  it('is not compared by @FieldsMatch', () => {
    for (const rule of [FieldsMatch('first', 'second'), FieldsMatch('second', 'first')]) {
      const Matching = dtoOf('Matching', { first: type, second: type }, rule);
      expect(errors(Matching, { first, second })).toEqual([error]);
    }
  });

  it('is given back by getFieldValue', () => {
    expect(compile(Pair).bindSync({ first }).getFieldValue('first')).toEqual(first);
  });
});

describe('among other types', () => {
  const amount = new Decimal('1.5');

  it('is an element, an entry, a member and nullable', () => {
    const type = {
      list: [Money],
      map: mapOf(Money),
      either: [anyOf(Money, [Money])],
      tagged: oneOf('kind', { offer: Offer }),
      none: nullable(Money),
    } as const;
    const input = {
      list: ['1.5'],
      map: { k: 1.5 },
      either: ['1.5', ['1.5']],
      tagged: { kind: 'offer', price: '1.5' },
      none: null,
    };
    expect(bound(type, input)).toEqual({
      list: [amount],
      map: { k: amount },
      either: [amount, [amount]],
      tagged: { kind: 'offer', price: amount },
      none: null,
    });
  });

  it('checks a named type as an element, an entry, a member and the root', () => {
    const type = { list: [Slug], map: mapOf(Slug), either: anyOf(Slug, [Slug]) } as const;
    expect(errors(type, { list: ['a', 'A'], map: { k: 'A' }, either: 'A' })).toEqual([
      'list[1] Pattern',
      'map[k] Pattern',
      'either Pattern',
    ]);
    expect(errors(Slug, 'A')).toEqual(['Pattern']);
  });

  it('does not take a parsed object for a member of a union that has fields', () => {
    const Person = dtoOf('Person', { name: required(String, NotNull()) });
    const type = { a: anyOf(Id, Person), b: anyOf(Id, Person) };
    expect(errors(type, { a: HEX, b: { name: 'Ada' } })).toEqual([]);
  });

  it.each([
    ['a subclass', class extends Offer {}],
    ['partialOf', partialOf(Offer, { deep: true })],
    ['pickOf', pickOf(Offer, ['price'])],
    ['intersectionOf', intersectionOf(Offer, dtoOf('Priced', { price: Money }))],
  ])('holds in %s', (_, type) => {
    expect(bound(type, { price: '1.5' })).toEqual({ price: amount });
    expect(errors(type, { price: '1.234' })).toEqual(['price Digits']);
  });

  it('is missing or blank as from is', () => {
    expect(errors({ a: Money, b: Money }, text('a='))).toEqual(['a required', 'b required']);
    expect(bound({ a: optional(Id) }, { a: '' }, { emptyAsNull: true })).toEqual({});
    expect(bound({ a: Slug }, { a: ' a ' }, { trimStrings: true })).toEqual({ a: 'a' });
  });

  it('has a default that no two objects share', () => {
    const binder = compile({
      price: optional(Money, { default: () => new Decimal(0) }),
      tags: optional(Tags, { default: () => new Set(['new']) }),
    });
    binder.bindSync({}).orThrow().tags.add('changed');
    expect(binder.bindSync({}).orThrow()).toEqual({
      price: new Decimal(0),
      tags: new Set(['new']),
    });
  });

  it('is blocked, required and converted by a binder', () => {
    const initBinder = (binder: DataBinder) => {
      binder.setDisallowedFields('seller');
      binder.setRequiredFields('until');
      binder.registerConverter(Money, (input) => String(input).replace(',', '.'));
    };
    const result = compile(Offer, { initBinder }).bindSync({ price: '1,5', seller: HEX });
    expect(errorsOf(result)).toEqual(['until required']);
    expect(result.getTarget()).toEqual({ price: amount });
  });
});

describe("the field's own decorators", () => {
  const Dear = defineConstraint({ name: 'Dear', isValid: (price: Decimal) => price.gte(10) });

  it('get the parsed value, and only if there is one', () => {
    const type = { a: required(Money, Dear()), b: required([Money], Each(Dear())) };
    expect(errors(type, { a: '9', b: ['10', '9'] })).toEqual(['a Dear', 'b[1] Dear']);
    expect(errors(type, { a: '1.234', b: ['x'] })).toEqual(['a Digits', 'b[0] typeMismatch']);
    const rounded = required(
      Money,
      Normalize((price: Decimal) => price.round()),
    );
    expect(bound({ rounded }, { rounded: '1.6' })).toEqual({ rounded: new Decimal(2) });
  });

  it('all apply without a parse, and @Trim comes before the rules of the type', () => {
    const type = { slug: required(Slug, Trim(), Size({ max: 3 })) };
    expect(bound(type, { slug: ' abc ' })).toEqual({ slug: 'abc' });
    expect(errors(type, { slug: 'abcd' })).toEqual(['slug Size']);
  });

  it('compare what write gives in @UniqueElements', () => {
    const type = {
      prices: optional([Money], UniqueElements()),
      days: optional([Day], UniqueElements()),
      offers: optional([Offer], UniqueElements()),
    };
    const on = (until: string) => ({ price: '1', until });
    const [first, second] = ['2030-01-01', '2030-01-02'];
    const distinct = { prices: ['1', '2'], days: [first, second], offers: [on(first), on(second)] };
    expect(errors(type, distinct)).toEqual([]);
    expect(
      errors(type, { prices: ['1', '1.00'], days: [first, first], offers: [on(first), on(first)] }),
    ).toEqual(['prices UniqueElements', 'days UniqueElements', 'offers UniqueElements']);
  });

  it('compare what write gives in @FieldsMatch', async () => {
    const type = dtoOf('Twice', { day: Day, again: Day }, FieldsMatch('day', 'again'));
    const day = '2030-01-01';
    expect(errors(type, { day, again: day })).toEqual([]);
    expect(problemsOf(await postJson(type, { day, again: '2030-01-02' }))).toEqual([
      'again FieldsMatch',
    ]);
  });
});

describe('an existing object', () => {
  const offer = (values: object) => Object.assign(new Offer(), { price: new Decimal(1) }, values);

  it('has the constraints run on what write gives, whatever the groups', async () => {
    const wrong = offer({ price: new Decimal('1e10'), slug: 'A' });
    const groups = [group('Other', { extends: [] })];
    expect(errorsOf(await validate(offer({ price: new Decimal('1.234') })))).toEqual([]);
    expect(errorsOf(await validate(wrong))).toEqual(['price Digits', 'slug Pattern']);
    expect(errorsOf(await validate(wrong, { groups }))).toEqual(['price Digits', 'slug Pattern']);
    expect(errorsOf(await validateProperty(wrong, 'price'))).toEqual(['price Digits']);
  });

  it('is refused if its value is not parsed', async () => {
    expect(errorsOf(await validate(offer({ price: '1' })))).toEqual(['price typeMismatch']);
  });

  it('is checked as an argument', () => {
    class Till {
      @Validated()
      pay(@Field(Money, { required: true }) amount: Decimal) {
        return amount.toFixed(2);
      }
    }
    expect(new Till().pay(new Decimal(1))).toBe('1.00');
    expect(() => new Till().pay(new Decimal('1e10'))).toThrow('pay.arg0');
    expect(() => new Till().pay('1' as never)).toThrow('pay.arg0');
  });
});

describe('a named class', () => {
  it.each([
    ['before', false],
    ['after', true],
  ])('has its rules in a DataBinder that is made %s one for the class', (_, isLast) => {
    const Pair = dtoOf('Pair', { a: String, b: String });
    const Equal = defineConstraint({
      name: 'Equal',
      isValid: ({ a, b }: { a: string; b: string }) => a === b,
    });
    const Twins = defineType({ name: 'Twins', from: Pair, constraints: [Equal()] });
    const countFor = (type: FieldType) => {
      const binder = new DataBinder(type as never);
      binder.bind({ a: 'x', b: 'y' });
      return binder.getBindingResult().getErrorCount();
    };
    if (isLast) expect(countFor(Pair)).toBe(0);
    expect([countFor(Twins), countFor(Pair)]).toEqual([1, 0]);
  });
});

describe("a field of an object from the app's own code", () => {
  const Page = dtoOf('Page', { title: optional(String), slug: optional(Slug) });

  it.each([
    ['its type', Page],
    ['its path', 'page'],
  ])('has its rules run after a converter for %s', (_, target) => {
    const initBinder = (binder: DataBinder) =>
      binder.registerConverter(target as never, (sent) => Object.assign(new Page(), sent));
    const errorsFor = (slug: string) => errors({ page: Page }, { page: { slug } }, { initBinder });
    expect([errorsFor('A'), errorsFor('a')]).toEqual([['page.slug Pattern'], []]);
  });

  it('is checked only once where a converter is for another field', () => {
    const isValid = vi.fn((_: string) => true);
    const constraints = [defineConstraint({ name: 'Counted', isValid })()];
    const type = { code: defineType({ name: 'Code', from: String, constraints }), note: String };
    const initBinder = (binder: DataBinder) => binder.registerConverter('note', String);
    bound(type, { code: 'a', note: 1 }, { initBinder });
    expect(isValid).toHaveBeenCalledTimes(1);
  });

  it('has them run after a normalizer, and reports each once', () => {
    const withSlug = (page: InstanceType<typeof Page>): typeof page =>
      Object.assign(page, { slug: page.slug ?? page.title });
    const type = { page: required(Page, Normalize(withSlug)) };
    expect(errors(type, { page: { title: 'A' } })).toEqual(['page.slug Pattern']);
    expect(errors(type, { page: { slug: 'A' } })).toEqual(['page.slug Pattern']);
    expect(errors(type, { page: { title: 'a' } })).toEqual([]);
  });
});
