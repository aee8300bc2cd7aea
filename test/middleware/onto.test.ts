import type express from 'express';
import {
  AssertTrue,
  bind,
  body,
  createBinding,
  type DataBinder,
  Default,
  defineConstraint,
  dtoOf,
  Each,
  Field,
  FieldsMatch,
  form,
  Future,
  getBindingResult,
  group,
  GroupSequence,
  Ignore,
  Integer,
  Json,
  mapOf,
  Min,
  Normalize,
  NotBlank,
  NotNull,
  nullable,
  oneOf,
  optional,
  params,
  partialOf,
  required,
  ResponseStatusException,
  Size,
  Trim,
  Validator,
} from 'express-databinder';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test, vi } from 'vitest';
import { echo, problemsOf, serve } from '../support/http';

class Address {
  @NotBlank() city!: string;
  @Field(String) country = 'NO';
  @Field(Boolean) verified?: boolean;
}
class Line {
  @Field(Integer) @NotNull() quantity!: number;
  @Field(Number) price?: number;
}
class Product {
  @NotBlank() @Size({ max: 10 }) name!: string;
  @Field(Number, { name: 'unit_price' }) @NotNull() @Min(0) unitPrice!: number;
  @Field(Integer) stock = 5;
  @Field(nullable(String)) note?: string | null;
  @Field(Address) address?: Address;
  @Field([Line]) lines?: Line[];
  @Field(mapOf(Integer)) counts?: Record<string, number>;
  @Field(Date) @Future() until?: Date;
}

function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).map(frozen);
  return value;
}

const row = frozen({
  id: 7,
  name: 'Lamp',
  unitPrice: 3,
  stock: 9,
  note: 'old',
  address: { id: 1, city: 'Oslo', country: 'SE', verified: true },
  lines: [{ quantity: 1, price: 2 }],
  counts: { a: 1, b: 2 },
});

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- one helper serves every type
type Untyped = any;

/** Sends one request through the middleware, and gives what the handler got. */
async function through(middleware: Untyped, patch: unknown, path = '/7', type = 'json') {
  const seen: { value?: Untyped; updated?: string[] } = {};
  const handler: express.RequestHandler = (req, res) => {
    Object.assign(seen, { value: req.body, updated: getBindingResult(req).getUpdatedFields() });
    res.end();
  };
  const routes = (app: express.Express) => app.patch('/:id', middleware, handler);
  const response = await serve(routes, { includeRejectedValue: true })
    .patch(path)
    .type(type)
    .send(type === 'json' ? JSON.stringify(patch) : (patch as string));
  return { ...seen, response, problems: response.status === 400 ? problemsOf(response) : [] };
}

const update = (type: Untyped, stored: unknown, patch: unknown, options = {}) =>
  through(body(type, { onto: async () => stored, ...options }), patch);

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

describe('RFC 7396', () => {
  // The examples of its appendix A, as original, patch and result.
  test.each([
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['c', 'd'],
    ],
    [{ a: 'b' }, ['c'], ['c']],
    [{ a: 'foo' }, null, null],
    [{ a: 'foo' }, 'bar', 'bar'],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [[1, 2], { a: 'b', c: null }, { a: 'b' }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ])('%j with %j is %j', async (stored, patch, result) => {
    expect((await update(Json, frozen(stored), patch)).value).toStrictEqual(result);
    const inField = await update({ data: Json }, { data: stored }, { data: patch });
    expect(inField.value.data).toStrictEqual(result);
  });

  test('holds for any patch of nested classes, maps and lists', async () => {
    class Tree {
      @Field(Integer) leaf?: number;
      @Field([Integer]) list?: number[];
      @Field(() => Tree) child?: Tree;
      @Field(mapOf(() => Tree)) named?: Record<string, Tree>;
    }
    const merge = (target: Untyped, patch: Untyped): Untyped => {
      if (typeof patch !== 'object' || Array.isArray(patch)) return patch;
      const result = { ...target };
      for (const key in patch) {
        if (patch[key] === null) delete result[key];
        else result[key] = merge(result[key], patch[key]);
      }
      return result;
    };
    const trees = (depth: number, nulls: boolean): fc.Arbitrary<object> => {
      const some = (one: fc.Arbitrary<unknown>) => (nulls ? fc.option(one, { freq: 4 }) : one);
      const inner = depth > 0 && some(trees(depth - 1, nulls));
      const keys = fc.constantFrom('a', 'b');
      const parts = inner ? { child: inner, named: some(fc.dictionary(keys, inner)) } : {};
      const leaves = { leaf: some(fc.nat(9)), list: some(fc.array(fc.nat(9), { maxLength: 2 })) };
      return fc.record({ ...leaves, ...parts }, { requiredKeys: [] });
    };
    let stored: object;
    const client = serve((app) => app.patch('/', body(Tree, { onto: () => stored }), echo));
    await fc.assert(
      fc.asyncProperty(trees(3, false), trees(3, true), async (tree, patch) => {
        stored = frozen(tree);
        const response = await client.patch('/').send(patch).expect(200);
        expect(response.body).toEqual(merge(tree, patch));
      }),
      { seed: 7396, numRuns: 150 },
    );
  });
});

describe('validation', () => {
  class Stay {
    @Field(Integer) from?: number;
    @Field(Integer) to?: number;
    @Field(String) note?: string;
    @AssertTrue() get ordered() {
      return this.from! <= this.to!;
    }
  }

  test('reports every error of the patch at once', async () => {
    const patch = { name: null, unit_price: -1, stock: 'x', lines: [{}], unitprice: 1 };
    expect((await update(Product, row, patch)).problems).toEqual([
      'name NotBlank',
      'unit_price Min',
      'stock typeMismatch',
      'lines[0].quantity NotNull',
    ]);
  });

  test('checks a rule across fields on the result, also if the row breaks it', async () => {
    expect((await update(Stay, { from: 1, to: 5 }, { from: 5 })).problems).toEqual([]);
    for (const stored of [
      { from: 1, to: 5, ordered: true },
      { from: 6, to: 5 },
    ])
      expect((await update(Stay, stored, { from: 7 })).problems).toEqual(['ordered AssertTrue']);
  });

  test('forgives what the row breaks in a field that was not sent', async () => {
    const stored = { ...row, name: '', until: new Date(0), lines: [{}], address: { city: '' } };
    const patch = { stock: 1, address: { country: 'DK' } };
    expect((await update(Product, stored, patch)).response.status).toBe(200);
    const again = { name: '', until: stored.until, lines: [{}] };
    expect((await update(Product, stored, again)).problems).toEqual([
      'name NotBlank',
      'lines[0].quantity NotNull',
      'until Future',
    ]);
  });

  test('does not forgive what the patch breaks in a field that was not sent', async () => {
    class Order {
      @NotBlank({ when: (order: Order) => order.ships === true }) address?: string;
      @Field(Boolean) ships?: boolean;
      @Field(Integer) @Min(1) size?: number;
    }
    expect((await update(Order, { ships: false }, { ships: true, size: 0 })).problems).toEqual([
      'address NotBlank',
      'size Min',
    ]);
  });

  test('goes on to the later groups of a sequence after a forgiven error', async () => {
    const Later = group('Later');
    @GroupSequence([Default, Later])
    class Account {
      @NotBlank() name?: string;
      @Field(Integer) @Min(1, { groups: [Later] }) a?: number;
      @Field(Integer) @Min(1, { groups: [Later] }) b?: number;
    }
    expect((await update(Account, { name: '', a: 0 }, { b: 0 })).problems).toEqual(['b Min']);
  });

  test('forgives more errors than the limit, and those of async rules', async () => {
    const Free = defineConstraint({ name: 'Free', isValid: async (name) => name !== 'taken' });
    const type = { lines: [Line], user: required(String, Free()), other: required(String, Free()) };
    const stored = { lines: Array.from({ length: 200 }, () => ({})), user: 'taken', other: 'a' };
    expect((await update(type, stored, { other: 'taken' })).problems).toEqual(['other Free']);
  });

  test('asks that a required field is not cleared, and not that it is sent', async () => {
    class Item {
      @Field(String) name!: string;
      @Field(Integer) stock = 0;
      @Field(String, { required: false }) note?: string;
    }
    const stored = { name: 'a', stock: 1, note: 'b' };
    const send = (patch: object) => update(Item, stored, patch, { requiredByDefault: true });
    expect((await send({ note: null })).value).toEqual({ name: 'a', stock: 1 });
    expect((await send({ name: null, stock: null })).problems).toEqual([
      'name required',
      'stock required',
    ]);
    expect((await update({ name: String }, stored, { name: null })).problems).toEqual([
      'name required',
    ]);
    expect((await update(partialOf(Item), stored, { note: null })).problems).toEqual([
      'note NotNull',
    ]);
  });

  test('refuses null for a setter that has no getter', async () => {
    class Login {
      @Ignore() hash = '';
      @Field(String) set password(text: string) {
        this.hash = `#${text}`;
      }
    }
    const { problems } = await update(Login, { hash: '#old' }, { password: null });
    expect(problems).toEqual(['password NotNull']);
  });

  test('forgives a stored member of a union whose tag is unknown', async () => {
    const type = { name: String, to: oneOf('kind', { address: Address }) };
    const stored = { name: 'a', to: { kind: 'retired' } };
    expect((await update(type, stored, { name: 'b' })).value).toEqual({ ...stored, name: 'b' });
  });

  test("never shows a stored map's key", async () => {
    const when = ({ short }: { short?: boolean }) => short === true;
    const type = {
      short: optional(Boolean),
      notes: required(mapOf(String), Each(Size({ max: 1, when, message: '{{field}} is long' }))),
    };
    const patch = { short: true, notes: { sent: 'ab' } };
    const { response, problems } = await update(type, { notes: { SECRET: 'ab' } }, patch);
    expect(problems.sort()).toEqual(['notes Size', 'notes[sent] Size']);
    expect(response.text).not.toContain('SECRET');
  });

  test("drops a schema's message that quotes a stored value", async () => {
    const email = v.pipe(v.string(), v.email());
    const validators = [Validator.fromSchema(Address, v.object({ city: email, country: email }))];
    const { response } = await update(
      Address,
      { city: 'SECRET' },
      { country: 'DK' },
      { validators },
    );
    expect(response.body.errors.map(({ message }: Error) => message)).toEqual([
      'is invalid',
      'Invalid email: Received "DK"',
    ]);
  });

  test('never shows a stored value', async () => {
    @FieldsMatch('password', 'confirm', { message: 'is {{validatedValue}}' })
    class Login {
      @Field(String) password?: string;
      @Field(String) confirm?: string;
      @Field(mapOf(String)) @Size({ max: 1 }) keys?: Record<string, string>;
      @Size({
        max: 1,
        when: (login: Login) => login.password === 'new',
        message: '{{validatedValue}}',
      })
      @Field(String)
      hint?: string;
    }
    const rejectAll = Validator.forInstanceOf(Login, (_login, errors) => {
      for (const field of ['password', 'confirm', 'keys[a]']) errors.rejectValue(field, 'no');
    });
    const stored = { password: 'SECRET', confirm: 'SECRET', keys: { a: 'SECRET' }, hint: 'SECRET' };
    const patch = { password: 'new', keys: { b: 'c' } };
    const { response, problems } = await update(Login, stored, patch, { validators: [rejectAll] });
    expect(problems).toEqual([
      'keys Size',
      'hint Size',
      'confirm FieldsMatch',
      'password no',
      'confirm no',
      'keys[a] no',
    ]);
    expect(response.text).not.toContain('SECRET');
    expect(response.body.errors[3].rejectedValue).toBe('new');
  });
});

describe('blocked fields', () => {
  const blocking = (...fields: string[]) => ({
    initBinder: (binder: DataBinder) => binder.setDisallowedFields(...fields),
  });
  const options = blocking('stock', 'address.verified', 'lines[*].price', 'counts[a]');

  test('keep their stored values', async () => {
    const patch = { stock: null, address: { verified: false }, counts: { a: null } };
    expect((await update(Product, row, patch, options)).value).toEqual(row);
  });

  test('cannot be removed with what holds them', async () => {
    const patch = { address: null, lines: [{ quantity: 1 }], counts: null };
    expect((await update(Product, row, patch, options)).problems).toEqual([
      'address notReplaceable',
      'lines notReplaceable',
      'counts notReplaceable',
    ]);
    const without = { ...row, address: { city: 'Mo' }, lines: [{}], counts: { b: 1 } };
    expect((await update(Product, without, patch, options)).response.status).toBe(200);
  });

  test('cannot be removed by a change of tag, or past an allow-list', async () => {
    const type = { to: oneOf('kind', { address: Address, line: Line }) };
    const stored = { to: { kind: 'address', city: 'Mo', verified: true } };
    const patch = { to: { kind: 'line', quantity: 1 } };
    expect((await update(type, stored, patch, blocking('to.verified'))).problems).toEqual([
      'to notReplaceable',
    ]);
    const initBinder = (binder: DataBinder) => binder.setAllowedFields('address.city');
    expect((await update(Product, row, { address: null }, { initBinder })).problems).toEqual([
      'address notReplaceable',
    ]);
  });
});

describe('the lookup', () => {
  const ById = { id: required(Integer, Min(1)) };

  test.each([undefined, null])('that gives %s is a 404', async (stored) => {
    expect((await update(Product, stored, {})).response.body).toMatchObject({ status: 404 });
  });

  test('sees bound parameters, and is not made for bad ones', async () => {
    const onto = vi.fn((req: Untyped) => ({ ...row, id: req.params.id }));
    for (const middleware of [
      bind({ params: ById, body: Product }, { onto }),
      bind({ params: ById, body: Product }, { onto, onError: 'continue' }),
      [params(ById, { onError: 'continue' }), body(Product, { onto })],
    ]) {
      expect((await through(middleware, {}, '/8')).value.id).toBe(8);
      expect((await through(middleware, {}, '/0')).problems).toEqual(['id Min']);
    }
    expect(onto).toHaveBeenCalledTimes(3);
  });

  test('is not made for a body that is refused as a whole', async () => {
    const onto = vi.fn(() => row);
    const middleware = body(Product, { onto, limits: { depth: 2 } });
    const statuses = [
      await through(middleware, '{', '/7', 'application/merge-patch+json'),
      await through(middleware, 'a', '/7', 'text'),
      await through(middleware, [1]),
      await through(middleware, { a: [[[1]]] }),
    ].map(({ response }) => response.status);
    expect([statuses, onto.mock.calls]).toEqual([[400, 415, 400, 400], []]);
  });

  test('may throw a status, and is a server error if it gives a list', async () => {
    const refuse = () => Promise.reject(new ResponseStatusException(409));
    expect((await through(body(Product, { onto: refuse }), {})).response.status).toBe(409);
    const { response } = await update(Product, [row], {});
    expect([response.status, response.text.includes('not a list')]).toEqual([500, true]);
  });

  test('is a function, and an option of one route', () => {
    expect(() => body(Product, { onto: undefined } as never)).toThrow('must be a function');
    expect(() => createBinding({ onto: () => row } as never)).toThrow('onto');
  });
});
