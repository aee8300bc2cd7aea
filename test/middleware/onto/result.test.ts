import {
  type DataBinder,
  dtoOf,
  Field,
  form,
  Ignore,
  Integer,
  Json,
  mapOf,
  Normalize,
  oneOf,
  optional,
  required,
  Trim,
} from 'express-databinder';
import { describe, expect, test, vi } from 'vitest';
import { Address, frozen, Line, Product, row, through, type Untyped, update } from './support';

describe('the result', () => {
  test('is a whole instance, with the undeclared properties of the row', async () => {
    const { value, updated } = await update(Product, row, { unit_price: '4', id: 1 });
    expect(value).toEqual({ ...row, unitPrice: 4 });
    expect([value, value.address, value.lines[0]].map((one) => one.constructor)).toEqual([
      Product,
      Address,
      Line,
    ]);
    expect(updated).toEqual(['unitPrice']);
  });

  test('shares nothing that a handler could change with the stored object', async () => {
    const stored = { ...row, until: new Date(9e12), audit: { by: ['a'] } };
    const { value } = await update(Product, stored, {});
    expect(value).toEqual(stored);
    for (const key of ['address', 'lines', 'counts', 'until', 'audit'] as const)
      expect(value[key]).not.toBe(stored[key]);
  });

  test('merges objects and maps, and replaces lists', async () => {
    const patch = {
      address: { city: 'Bodø' },
      lines: [{ quantity: 2 }],
      counts: { a: null, c: 3 },
    };
    const { value, updated } = await update(Product, row, patch);
    expect(value).toEqual({
      ...row,
      address: { ...row.address, city: 'Bodø' },
      lines: [{ quantity: 2 }],
      counts: { b: 2, c: 3 },
    });
    expect(updated).toEqual(['address.city', 'lines', 'counts[a]', 'counts[c]']);
  });

  test('has no default for a field that was cleared, or that the row lacks', async () => {
    const { value } = await update(Product, row, { stock: null, note: null, address: null });
    expect(value).toEqual({ ...row, stock: undefined, note: null, address: undefined });
    expect((await update(Product, value, {})).value.stock).toBeUndefined();
  });

  test('gives a new nested object its defaults and its rules', async () => {
    const bare = { name: 'Lamp', unitPrice: 1, address: null };
    const added = await update(Product, bare, { address: { city: 'Oslo' } });
    expect(added.value.address).toEqual({ city: 'Oslo', country: 'NO' });
    const cleared = await update(Product, bare, { address: { city: 'Oslo', country: null } });
    expect(cleared.value.address).toEqual({ city: 'Oslo' });
    expect((await update(Product, bare, { address: {} })).problems).toEqual([
      'address.city NotBlank',
    ]);
  });

  test('does not convert or normalize a stored value again', async () => {
    class User {
      #hash?: string;
      @Field(String) @Normalize((text: string) => `${text}!`) name?: string;
      @Field(Integer) age?: number;
      @Field(String) set password(text: string | undefined) {
        this.#hash = text && `#${text}`;
      }
      get password() {
        return this.#hash;
      }
    }
    const stored = { name: 'a!', age: '3', password: '#old' };
    const same = (await update(User, stored, {})).value;
    expect([same.name, same.age, same.password]).toEqual(['a!', '3', '#old']);
    const changed = (await update(User, same, { name: 'b', password: 'new' })).value;
    expect([changed.name, changed.password, same.password]).toEqual(['b!', '#new', '#old']);
    expect((await update(User, changed, { password: null })).value.password).toBeUndefined();
  });

  test('copies a stored instance that has private fields and a cycle', async () => {
    class Node {
      #label = '';
      @Field(String) set label(label: string) {
        this.#label = label;
      }
      get label() {
        return this.#label;
      }
      @Field(() => Node) next?: Node;
      shout() {
        return this.#label.toUpperCase();
      }
    }
    const stored = Object.assign(new Node(), { label: 'a' });
    stored.next = stored;
    const { value } = await update(Node, stored, {});
    expect([value.shout(), value.next === value, value === stored]).toEqual(['A', true, false]);
  });

  test('changes one of two fields that share a stored object', async () => {
    const shared = { city: 'Oslo' };
    const type = { home: Address, work: Address };
    const { value } = await update(type, { home: shared, work: shared }, { home: { city: 'Mo' } });
    expect(value).toEqual({ home: { city: 'Mo' }, work: { city: 'Oslo' } });
  });

  test('merges into a row that an undeclared property also holds', async () => {
    const work = { city: 'Oslo', verified: true };
    const stored = { home: { city: 'Mo', nearest: work }, work };
    const patch = { work: { city: 'Bodø' } };
    const { value } = await update({ home: Address, work: Address }, stored, patch);
    expect(value).toEqual({ ...stored, work: { city: 'Bodø', verified: true } });
  });

  test('merges into the stored member of a union, and replaces it for another tag', async () => {
    const Card = dtoOf('Card', { number: String, holder: optional(String) });
    const Bank = dtoOf('Bank', { iban: String, holder: optional(String) });
    const type = { pay: oneOf('kind', { card: Card, bank: Bank }) };
    const stored = frozen({ pay: { kind: 'card', number: '1', holder: 'Ada' } });
    for (const pay of [{ number: '2' }, { kind: 'card', number: '2' }])
      expect((await update(type, stored, { pay })).value.pay).toEqual({ ...stored.pay, ...pay });
    const { value } = await update(type, stored, { pay: { kind: 'bank', iban: 'x' } });
    expect([value.pay, value.pay instanceof Bank]).toEqual([{ kind: 'bank', iban: 'x' }, true]);
    expect((await update(type, stored, { pay: { kind: 'bank' } })).problems).toEqual([
      'pay.iban required',
    ]);
    expect((await update(type, stored, { pay: { kind: null } })).problems).toEqual([
      'pay.kind required',
    ]);
  });

  test('keeps the id of a row that becomes another member of a union', async () => {
    const type = oneOf('kind', { address: Address, line: Line });
    const stored = frozen({ id: 7, kind: 'address', city: 'Mo' });
    const { value, updated } = await update(type, stored, { kind: 'line', quantity: 1 });
    expect([value, updated]).toEqual([{ id: 7, kind: 'line', quantity: 1 }, ['']]);
  });

  test("has the columns that an ORM's model keeps behind accessors", async () => {
    class Model {
      #columns: Record<string, unknown> = { id: 7, city: 'Mo' };
      static {
        for (const key of ['id', 'city']) {
          Object.defineProperty(this.prototype, key, {
            get(this: Model) {
              return this.#columns[key];
            },
            set: () => expect.unreachable(),
          });
        }
      }
    }
    const { value } = await update(Address, new Model(), { country: 'DK' });
    expect(value).toEqual({ id: 7, city: 'Mo', country: 'DK' });
  });

  test("does not load an entity's lazy relations", async () => {
    const load = vi.fn();
    class Entity {
      city = 'Mo';
    }
    Object.defineProperty(Entity.prototype, 'residents', { get: load, set: load });
    expect((await update(Address, new Entity(), {})).value).toEqual({ city: 'Mo' });
    expect(load).not.toHaveBeenCalled();
  });

  test('trims the entries of a map that were sent, and no others', async () => {
    const type = { names: required(mapOf(mapOf(String)), Trim()) };
    const stored = { names: { a: { x: ' 1 ' }, b: { x: ' 2 ' } } };
    const { value } = await update(type, stored, { names: { b: { y: ' 3 ' }, c: { x: ' 4 ' } } });
    expect(value.names).toEqual({ a: { x: ' 1 ' }, b: { x: ' 2 ', y: '3' }, c: { x: '4' } });
  });

  describe('of a converter', () => {
    const convert = (sent: Untyped) =>
      typeof sent === 'string' ? { city: sent } : sent.whole ? new Address() : { city: sent.town };
    const send = (address: unknown, ...blocked: string[]) => {
      const initBinder = (binder: DataBinder) => {
        binder.registerConverter(Address, convert);
        binder.setDisallowedFields(...blocked);
      };
      return update(Product, row, { address }, { initBinder });
    };

    test('is merged if an object was sent', async () => {
      const { value, updated } = await send({ town: 'Mo' });
      expect([value.address, updated]).toEqual([{ ...row.address, city: 'Mo' }, ['address.city']]);
    });

    test('replaces the stored value if it is an instance, or if a string was sent', async () => {
      const { value, updated } = await send('Mo');
      expect([value.address, updated]).toEqual([{ city: 'Mo', country: 'NO' }, ['address']]);
      expect((await send({ whole: true })).problems).toEqual(['address.city NotBlank']);
      expect((await send({ whole: true }, 'address.verified')).problems).toContain(
        'address notReplaceable',
      );
    });
  });

  test('takes a form, in which an empty input clears a number', async () => {
    const sent = 'stock=&address.city=Mo&counts[a]=&counts[c]=3';
    const { value } = await through(form(Product, { onto: () => row }), sent, '/7', 'form');
    expect(value).toEqual({
      ...row,
      stock: undefined,
      address: { ...row.address, city: 'Mo' },
      counts: { b: 2, c: 3 },
    });
  });

  test('keeps __proto__ as a key', async () => {
    const patch = JSON.parse('{"__proto__":{"polluted":1}}');
    for (const type of [Json, mapOf(Json)]) {
      const { value } = await update(type, {}, patch);
      expect([Object.keys(value), value.polluted]).toEqual([['__proto__'], undefined]);
    }
  });
});

describe('a patch leaves alone', () => {
  test('the shared defaults of an object that it creates', async () => {
    const shared = { address: Object.assign(new Address(), { city: 'Mo' }), counts: { a: 1 } };
    class Shop {
      @Field(Address) address = shared.address;
      @Field(mapOf(Integer)) counts: Record<string, number> = shared.counts;
      @Field(Json) extra: unknown = shared.counts;
    }
    const shop = { address: { city: 'Oslo' }, counts: { b: 2 }, extra: { c: 3 } };
    const { value } = await update({ shop: Shop }, {}, { shop });
    expect(value.shop).toEqual({ ...shop, address: { city: 'Oslo', country: 'NO' } });
    expect(shared).toEqual({ address: { city: 'Mo', country: 'NO' }, counts: { a: 1 } });
  });

  test("a stored object's Set that a setter fills", async () => {
    class Tags {
      @Ignore() all = new Set(['old']);
      @Field(String) set tag(tag: string) {
        this.all.add(tag);
      }
    }
    const stored = new Tags();
    const { value } = await update(Tags, stored, { tag: 'new' });
    expect([[...value.all], [...stored.all]]).toEqual([['old', 'new'], ['old']]);
  });
});
