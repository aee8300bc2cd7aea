import {
  body,
  compile,
  type CompileOptions,
  type DataBinder,
  Field,
  getBindingResult,
  Integer,
  Json,
  mapOf,
  NotBlank,
  oneOf,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { postJson, serve } from '../support/http';
import { errorsOf } from '../support/results';

const Item = dto({ sku: String, price: Integer });
const Order = dto({
  ownerId: { type: Integer, name: 'owner_id' },
  main: Item,
  items: [Item],
  tags: [String],
  prices: mapOf(Integer),
  extra: Json,
});
const item = { sku: 'a', price: 1 };
const sent = { owner_id: 1, main: item, items: [item], tags: ['t'], prices: { eur: 1, usd: 2 } };
const whole = { ownerId: 1, main: item, items: [item], tags: ['t'], prices: { eur: 1, usd: 2 } };

const bindWith = (
  initBinder: (binder: DataBinder) => void,
  input: unknown = sent,
  options?: CompileOptions,
) => compile(Order, { initBinder, ...options }).bindSync(input);

const Named = dto({ name: String });

describe('disallowed fields', () => {
  it.each([
    ['ownerId', { ownerId: undefined }, ['ownerId']],
    ['*Id', { ownerId: undefined }, ['ownerId']],
    ['main', { main: undefined }, ['main']],
    ['main.*', { main: {} }, ['main.sku', 'main.price']],
    ['items[*].price', { items: [{ sku: 'a' }] }, ['items[0].price']],
    ['items.price', { items: [{ sku: 'a' }] }, ['items[0].price']],
    ['items[*]', { items: undefined }, ['items']],
    ['items.*', { items: undefined }, ['items']],
    ['tags[*]', { tags: undefined }, ['tags']],
    ['prices[usd]', { prices: { eur: 1 } }, ['prices[usd]']],
    ['prices[*]', { prices: {} }, ['prices[eur]', 'prices[usd]']],
  ])('keeps out what %s covers', (pattern, changes, suppressed) => {
    const result = bindWith((binder) => binder.setDisallowedFields(pattern));
    expect(result.orThrow()).toEqual({ ...whole, ...changes });
    expect(result.getSuppressedFields()).toEqual(suppressed);
  });

  it.each([
    ['price', { sku: 'a' }],
    ['[*].price', { sku: 'a' }],
    ['*', {}],
    ['[*]', {}],
  ])('applies %s to the elements of a root list', (pattern, element) => {
    const binder = compile([Item], { initBinder: (one) => one.setDisallowedFields(pattern) });
    expect(binder.bindSync([item]).orThrow()).toEqual([element]);
  });

  it('adds lists up, and reports blocked fields as unknown ones', () => {
    const result = bindWith(
      (binder) => {
        binder.setDisallowedFields('ownerId');
        binder.setDisallowedFields('prices[usd]');
      },
      sent,
      { unknownFields: 'reject' },
    );
    expect(errorsOf(result)).toEqual(['prices[usd] unknownField', 'ownerId unknownField']);
  });

  it.each([
    ['OwnerId', /fits no field/],
    ['owner_id', /fits no field/],
    ['main.cost', /fits no field/],
    ['__proto__.sku', /fits no field/],
    ['items[0].price', /Write \[\*\]/],
    ['extra.admin', /Json field/],
    ['prices[e*]', /given whole/],
    ['items[', /not a field path/],
    ['', /not a field path/],
  ])('throws at set-up for "%s"', (pattern, message) => {
    expect(() => bindWith((binder) => binder.setDisallowedFields(pattern))).toThrow(message);
  });
});

describe('allowed fields', () => {
  it.each([
    [[], {}],
    [['main'], { main: item }],
    [['items[*].sku', 'prices[eur]'], { items: [{ sku: 'a' }], prices: { eur: 1 } }],
    [['tags[*]'], { tags: ['t'] }],
    [['*'], whole],
  ])('binds just what %j covers', (patterns, expected) => {
    expect(bindWith((binder) => binder.setAllowedFields(patterns)).orThrow()).toEqual(expected);
  });

  it('intersects lists, and gives way to a deny-list', () => {
    const result = bindWith((binder) => {
      binder.setAllowedFields('main', 'tags', 'ownerId');
      binder.setAllowedFields('main.sku', 'items', 'ownerId');
      binder.setDisallowedFields('ownerId');
    });
    expect(result.orThrow()).toEqual({ main: { sku: 'a' } });
  });

  it('always reads the tag of a union', () => {
    const binder = compile(oneOf('kind', { item: Item }), {
      initBinder: (one) => one.setAllowedFields('sku'),
    });
    expect(binder.bindSync({ kind: 'item', ...item }).orThrow()).toEqual({
      kind: 'item',
      sku: 'a',
    });
  });
});

describe('required fields', () => {
  it.each([
    ['ownerId', {}, ['ownerId required']],
    ['main.sku', { main: {} }, ['main.sku required']],
    ['main.sku', {}, ['main required']],
    ['items[*].sku', { items: [item, {}] }, ['items[1].sku required']],
    ['items[*].sku', {}, []],
    ['prices[eur]', { prices: { usd: 1 } }, ['prices[eur] required']],
    ['prices[eur]', { prices: { eur: 1 } }, []],
    ['prices[eur]', {}, ['prices required']],
  ])('checks %s in %j', (pattern, input, errors) => {
    expect(errorsOf(bindWith((binder) => binder.setRequiredFields(pattern), input))).toEqual(
      errors,
    );
  });
});

describe('unknown fields', () => {
  it.each(['ownerId', 'OWNER-ID', 'owner id'])(
    'gives the right spelling of %s by default',
    (key) => {
      expect(
        compile(Order)
          .bindSync({ [key]: 1, other: 1 })
          .getAllErrors(),
      ).toMatchObject([
        {
          field: key,
          code: 'unknownField',
          defaultMessage: 'is not a known field; the right spelling is owner_id',
        },
      ]);
    },
  );

  it('ignores a misspelling beside the right key', () => {
    expect(compile(Order).bindSync({ owner_id: 1, ownerId: 2 }).orThrow()).toEqual({ ownerId: 1 });
  });

  it('ignores or rejects them all on request, at every depth', () => {
    const input = { ownerId: 1, items: [{ ...item, other: 1 }] };
    expect(errorsOf(compile(Order, { unknownFields: 'ignore' }).bindSync(input))).toEqual([]);
    expect(errorsOf(compile(Order, { unknownFields: 'reject' }).bindSync(input))).toEqual([
      'items[0].other unknownField',
      'ownerId unknownField',
    ]);
  });

  it('binds no undeclared key', async () => {
    expect((await postJson(Named, { name: 'a', role: 'admin' })).body).toEqual({ name: 'a' });
  });
});

describe('mass assignment', () => {
  class Owner {
    @Field(Integer) id?: number;
    @NotBlank() name!: string;
  }

  it.each([
    ['a deny-list', (binder: DataBinder) => binder.setDisallowedFields('id')],
    ['an allow-list', (binder: DataBinder) => binder.setAllowedFields('name')],
  ])('keeps a sent id from being bound with %s', async (_, initBinder) => {
    const client = serve((app) =>
      app.post('/', body(Owner, { initBinder }), (req, res) => {
        res.json({ owner: req.body, suppressed: getBindingResult(req).getSuppressedFields() });
      }),
    );
    const response = await client.post('/').send({ id: 7, name: 'Ann' });
    expect(response.body).toEqual({ owner: { name: 'Ann' }, suppressed: ['id'] });
  });
});
