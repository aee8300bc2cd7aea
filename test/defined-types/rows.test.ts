import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import {
  anyOf,
  compile,
  defineConstraint,
  defineType,
  dtoOf,
  type FieldType,
  Integer,
  mapOf,
  Normalize,
  nullable,
  oneOf,
  optional,
  required,
  serialize,
} from 'express-databinder';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { update } from '../middleware/onto/support';
import { Day, HEX, Id, Money, Slug, Sort, Status, Tags } from './support';

const Offer = dtoOf('Offer', {
  price: optional(Money),
  seller: optional(Id),
  until: optional(Day),
  tags: optional(Tags),
  sort: optional(Sort),
  slug: optional(Slug),
  status: optional(Status),
});
const offer = {
  price: new Decimal('19.9'),
  seller: new ObjectId(HEX),
  until: Temporal.PlainDate.from('2030-01-31'),
  tags: new Set(['a', 'b']),
  sort: { property: 'name', direction: 'desc' },
  slug: 'lamp',
  status: 'open',
} as const;
const json = {
  price: '19.90',
  seller: HEX,
  until: '2030-01-31',
  tags: ['a', 'b'],
  sort: 'name,desc',
  slug: 'lamp',
  status: 'open',
};

const Point = defineType({
  name: 'Point',
  from: { xPos: Integer, yPos: Integer },
  parse: ({ xPos, yPos }) => new Map(Object.entries({ xPos, yPos })),
  is: (value) => value instanceof Map,
  write: (point) => ({ xPos: point.get('xPos')!, yPos: point.get('yPos')! }),
});

describe('serialize', () => {
  it('writes what write gives, which binds again', () => {
    for (let round = 0; round < 100; round++) expect(serialize(Offer, offer)).toEqual(json);
    expect(serialize(Offer, compile(Offer).bindSync(json).orThrow())).toEqual(json);
  });

  it("parses a row's value first, if is refuses it", () => {
    const row = {
      price: '19.9',
      seller: HEX,
      until: new Date('2030-01-31'),
      tags: ['a', 'b', 'a'],
    };
    expect(serialize(Offer, { ...offer, ...row } as never)).toEqual(json);
    expect(serialize([Money], [19.9, 20n as never])).toEqual(['19.90', '20.00']);
  });

  it("takes a row's value for parsed if there is no is", () => {
    const Upper = defineType({
      name: 'Upper',
      from: String,
      parse: (text) => `${text}!`,
      write: (text) => text.toUpperCase(),
    });
    expect(serialize(Upper, 'a')).toBe('A');
  });

  it('writes elements, entries, members and null', () => {
    const Person = dtoOf('Person', { name: String });
    const type = {
      map: mapOf(Money),
      either: [anyOf(Id, Person)],
      none: nullable(Money),
    } as const;
    const either = [offer.seller, HEX, { name: 'Ada', hash: '#' }];
    expect(serialize(type, { map: { k: offer.price }, either, none: null })).toEqual({
      map: { k: '19.90' },
      either: [HEX, HEX, { name: 'Ada' }],
      none: null,
    });
  });

  it('writes the result as from, under the naming', () => {
    const written = serialize([Point], [{ xPos: 1, yPos: 2 }] as never, { naming: 'snake_case' });
    expect(written).toEqual([{ x_pos: 1, y_pos: 2 }]);
  });

  it.each([
    ['price', 'a secret'],
    ['seller', 'a secret'],
    ['status', 'a secret'],
  ])('refuses a wrong %s, and does not show it', (name, value) => {
    const write = () => serialize(Offer, { [name]: value });
    expect(write).toThrow(`Offer.${name}`);
    expect(write).not.toThrow('secret');
  });

  it('refuses a result of write that is not of from', () => {
    const Broken = defineType({
      name: 'Broken',
      from: Integer,
      parse: String,
      write: (text) => text as never,
    });
    expect(() => serialize(Broken, 'x')).toThrow(TypeError);
  });
});

describe('onto', () => {
  it('keeps the very objects that the patch leaves alone', async () => {
    const { value, updated } = await update(Offer, offer, { slug: 'desk' });
    for (const name of ['price', 'seller', 'until', 'tags', 'sort'] as const)
      expect(value[name]).toBe(offer[name]);
    expect(updated).toEqual(['slug']);
  });

  it('replaces and clears a value whole', async () => {
    const patch = { price: '5', tags: ['c'], seller: null };
    const { value, updated } = await update(Offer, offer, patch);
    expect(value).toMatchObject({ price: new Decimal(5), tags: new Set(['c']), seller: undefined });
    expect(updated).toEqual(['price', 'seller', 'tags']);
    expect(offer.tags).toEqual(new Set(['a', 'b']));
  });

  it('does not merge into a value that is read from an object', async () => {
    const stored = { at: { xPos: 1, yPos: 2 } };
    const { problems } = await update({ at: Point }, stored, { at: { xPos: 5 } });
    expect(problems).toEqual(['at.yPos required']);
  });

  it("parses a row's values, so that rules and the handler get parsed ones", async () => {
    const Affordable = defineConstraint({
      name: 'Affordable',
      isValid: ({ price, budget }: { price: Decimal; budget: Decimal }) => budget.gte(price),
    });
    const type = dtoOf('Plan', { price: Money, budget: Money, past: [Money] }, Affordable());
    const row = { price: '1.00', budget: '19.95', past: ['2.00'] };
    expect((await update(type, row, { price: '20' })).problems).toEqual(['Affordable']);
    const { value, updated } = await update(type, row, { price: '5' });
    expect(value).toEqual({
      price: new Decimal(5),
      budget: new Decimal('19.95'),
      past: [new Decimal(2)],
    });
    expect(updated).toEqual(['price']);
  });

  it('checks what is sent, once, and forgives what is stored', async () => {
    const old = { price: new Decimal('1e10'), slug: 'OLD' };
    expect((await update(Offer, old, { status: 'closed' })).problems).toEqual([]);
    expect((await update(Offer, old, { price: '1.234', slug: 'NEW' })).problems).toEqual([
      'price Digits',
      'slug Pattern',
    ]);
  });

  it('keeps a stored value that cannot be parsed', async () => {
    const { value } = await update(Offer, { seller: 'legacy' }, { slug: 'desk' });
    expect(value).toEqual({ seller: 'legacy', slug: 'desk' });
  });

  it('parses a member of an anyOf', async () => {
    const type = { owners: [anyOf(Id, { name: String })], note: String } as const;
    const { value } = await update(type, { owners: [HEX, { name: 'Ada' }] }, { note: 'a' });
    expect(value.owners).toEqual([new ObjectId(HEX), { name: 'Ada' }]);
  });

  it('does not take a value that was parsed anew for the work of a normalizer', async () => {
    const type = { until: Day, note: required(String, Normalize(String)) };
    const { updated } = await update(type, { until: '2030-01-31', note: 'a' }, { note: 'b' });
    expect(updated).toEqual(['note']);
  });
});

class Box {
  constructor(readonly inside: unknown) {}
}
const boxed = (from: FieldType, onParse = () => {}) =>
  defineType({
    name: 'Box',
    from,
    parse: (inside) => (onParse(), new Box(inside)),
    is: (value) => value instanceof Box,
    write: ({ inside }) => inside as never,
  }) as FieldType;

describe.each([
  ['a field', (type: FieldType) => type],
  ['an anyOf', (type: FieldType) => anyOf(String, type) as FieldType],
])('a row of a type that holds itself in %s', (_, around) => {
  const DEPTH = 12;
  let calls = 0;
  const Link: FieldType = dtoOf('Link', {
    name: optional(String),
    next: optional(around((() => Chain) as FieldType)),
  });
  const Chain = boxed(Link, () => void calls++);
  const row = Array.from({ length: DEPTH }).reduce<object>((next) => ({ next }), { name: 'last' });

  it('has each level parsed once by serialize', () => {
    calls = 0;
    expect(serialize(Link, row as never)).toEqual(row);
    expect(calls).toBe(DEPTH);
  });

  it('has each level parsed once by onto', async () => {
    calls = 0;
    const { value } = await update(Link, row, { name: 'first' });
    expect(value.next.inside.next).toBeInstanceOf(Box);
    expect(calls).toBe(DEPTH);
  });
});

describe('a row of a type that is read from a oneOf whose tag has its name from the naming', () => {
  const Card = dtoOf('Card', { paymentType: String, cardNumber: String });
  const type = { payment: boxed(oneOf('payment_type', { card: Card })), note: optional(String) };
  const row = { payment: { paymentType: 'card', cardNumber: '42' } };
  const options = { naming: 'snake_case' } as const;

  it('is written', () => {
    expect(serialize(type, row as never, options)).toEqual({
      payment: { payment_type: 'card', card_number: '42' },
    });
  });

  it('is parsed by onto', async () => {
    const { value } = await update(type, row, { note: 'a' }, options);
    expect(value.payment).toEqual(new Box(row.payment));
  });
});
