import {
  AssertTrue,
  BigDecimal,
  DateTimeFormat,
  dtoOf,
  enumOf,
  Field,
  type FieldType,
  Ignore,
  Integer,
  Json,
  LocalDate,
  LocalDateTime,
  mapOf,
  Min,
  NotBlank,
  nullable,
  oneOf,
  optional,
  partialOf,
  pickOf,
  serialize,
  UploadedFile,
} from 'express-databinder/core';
import { describe, expect, it } from 'vitest';

class Line {
  @Field(Number, { name: 'unit_price' }) @Min(0) unitPrice!: number;
  @Field(Integer) quantity = 1;
}
class Order {
  @NotBlank() customer!: string;
  @Field([Line]) lines: Line[] = [];
  @Field(String) note?: string;
  @Field(nullable(LocalDate)) deliverOn?: string | null;
  @Ignore() internal?: string;
}

const writing = (type: FieldType, value: unknown) => () => serialize(type, value);

describe('serialize', () => {
  it('writes declared fields only, under their wire names', () => {
    class SecretOrder extends Order {
      @Field(String) cardNumber = '4111';
    }
    const lines = [{ unitPrice: 5, quantity: 2, cost: 1 }];
    const order = Object.assign(new SecretOrder(), { customer: 'Ada', lines, internal: 'x' });
    expect(serialize(Order, order)).toStrictEqual({
      customer: 'Ada',
      lines: [{ unit_price: 5, quantity: 2 }],
    });
  });

  it('writes the types that JSON lacks as strings, or in their format', () => {
    const Stamp = dtoOf('Stamp', {
      id: BigInt,
      at: Date,
      local: LocalDateTime,
      days: optional([LocalDate], DateTimeFormat('dd/MM/yyyy')),
      epoch: optional(Date, DateTimeFormat('epoch-seconds')),
    });
    const at = new Date(86_400_000);
    const row = { id: 2n ** 64n, at, local: '2030-12-31 18:30', days: ['2030-12-31'], epoch: at };
    expect(serialize(Stamp, row)).toStrictEqual({
      id: '18446744073709551616',
      at: '1970-01-02T00:00:00.000Z',
      local: '2030-12-31T18:30:00',
      days: ['31/12/2030'],
      epoch: 86_400,
    });
  });

  it("reads a row's null as not set, unless the field is nullable, and writes defaults", () => {
    const row = {
      customer: 'Ada',
      lines: [{ unitPrice: 5, quantity: null }],
      note: null,
      deliverOn: null,
    };
    expect(writing(Order, row)()).toStrictEqual({
      customer: 'Ada',
      lines: [{ unit_price: 5, quantity: 1 }],
      deliverOn: null,
    });
    expect(serialize(partialOf(Order), { note: 'Ring' })).toStrictEqual({ note: 'Ring' });
    expect(serialize(partialOf(Order, { nulls: 'ignore' }), { deliverOn: null })).toStrictEqual({});
  });

  it('does not validate', () => {
    expect(writing(Order, { lines: [{ unitPrice: -1 }] })()).toStrictEqual({
      lines: [{ unit_price: -1, quantity: 1 }],
    });
  });

  it('writes a getter that has a type, also for a row, but not one that is only a rule', () => {
    class Priced extends Line {
      @Field(Number) get total() {
        return this.unitPrice * this.quantity;
      }
      @AssertTrue() get isAffordable() {
        return this.total < 100;
      }
    }
    const row = { unitPrice: 5, quantity: 3 };
    const written = { unit_price: 5, quantity: 3, total: 15 };
    expect(serialize(Priced, Object.assign(new Priced(), row))).toStrictEqual(written);
    expect(serialize(Priced, row)).toStrictEqual(written);
    expect(serialize(Priced, { ...row, total: 14 })).toHaveProperty('total', 14);
  });

  it('gives a getter the properties of a row that are not fields', () => {
    class Person {
      @Field(String) first!: string;
      @Ignore() last!: string;
      @Field(String) get name() {
        return `${this.first} ${this.last}`;
      }
    }
    const row = { first: 'Ada', last: 'Lovelace' };
    expect(serialize(Person, row)).toStrictEqual({ first: 'Ada', name: 'Ada Lovelace' });
    expect(serialize(pickOf(Person, ['name']), row)).toStrictEqual({ name: 'Ada Lovelace' });
  });

  it('never writes a field that has only a setter', () => {
    class Account {
      @Ignore() hash?: string;
      @Field(String) set password(value: string) {
        this.hash = `#${value}`;
      }
    }
    expect(serialize(Account, { password: 'secret' })).toStrictEqual({});
  });

  it('throws for a year that its format would turn into another', () => {
    const fields = { day: optional(LocalDate, DateTimeFormat('dd/MM/yy')) };
    expect(serialize(fields, { day: '2070-01-02' })).toStrictEqual({ day: '02/01/70' });
    expect(writing(fields, { day: '1970-01-02' })).toThrow('day cannot be written as dd/MM/yy');
  });

  it('takes a class whose constructor needs arguments', () => {
    class Greeting {
      @Field(String) text: string;
      constructor(user: { name: string }) {
        this.text = `Hello, ${user.name}`;
      }
    }
    expect(serialize(Greeting, new Greeting({ name: 'Ada' }))).toStrictEqual({
      text: 'Hello, Ada',
    });
  });

  it('writes a class without fields by its toJSON', () => {
    expect(serialize({ home: URL }, { home: new URL('https://a.example') })).toStrictEqual({
      home: 'https://a.example/',
    });
    expect(writing({ home: URL }, { home: {} })).toThrow('Fields.home must be an instance of URL');
    expect(writing({ search: RegExp }, { search: /a/ })).toThrow(
      'no declared fields and no toJSON',
    );
  });

  it("chooses a union's member by its tag, or else by its class", () => {
    const [Card, Bank] = [dtoOf('Card', { last4: String }), dtoOf('Bank', { iban: String })];
    const Payment = oneOf('kind', { card: Card, bank: Bank });
    const bank = Object.assign(new Bank(), { iban: 'DE1' });
    expect(serialize([Payment], [{ kind: 'card', last4: '1234', iban: 'x' }, bank])).toStrictEqual([
      { kind: 'card', last4: '1234' },
      { kind: 'bank', iban: 'DE1' },
    ]);
    const message = 'must have a "kind" of "card", "bank"';
    expect(writing(Payment, { iban: 'DE1' })).toThrow(message);
    expect(writing(Payment, Object.assign(bank, { kind: 'cash' }))).toThrow(message);
  });

  it('keeps keys such as __proto__ as data, and takes no field from Object.prototype', () => {
    const text = '{"__proto__":{"constructor":1}}';
    expect(JSON.stringify(serialize(mapOf(Json), JSON.parse(text)))).toBe(text);
    expect(writing({ valueOf: optional(Number) }, {})()).toStrictEqual({});
  });

  it('shares no object with its input', () => {
    const row = { data: { tags: ['a'] } };
    const written = serialize({ data: Json }, row) as typeof row;
    written.data.tags.push('b');
    expect(row.data.tags).toEqual(['a']);
  });

  it('plans a class once, whatever type holds it', () => {
    let constructed = 0;
    class Counted {
      @Field(Integer) n = ++constructed;
    }
    for (let call = 0; call < 3; call++) serialize([Counted], [{ n: 1 }, { n: 2 }]);
    expect(constructed).toBe(1);
  });
});

describe('the errors of serialize', () => {
  it.each<[FieldType, unknown, string]>([
    [String, 5, 'a string, but is a number'],
    [Number, '5 kg', 'a finite number, but is a string'],
    [Number, NaN, 'a finite number, but is NaN'],
    [Integer, 1.5, 'a safe integer, but is a number'],
    [Boolean, 2, 'a boolean, but is a number'],
    [BigInt, 1.5, 'a bigint, but is a number'],
    [BigDecimal, 'secret', 'a decimal number in a string, but is a string'],
    [Date, '2030-12-31', 'a valid Date in the years 0 to 9999, but is a string'],
    [Date, new Date(NaN), 'a valid Date in the years 0 to 9999, but is an instance of Date'],
    [LocalDate, new Date(1), 'a string such as 2030-12-31, but is an instance of Date'],
    [enumOf(['a', 1]), 'b', 'one of "a", 1'],
    [Json, new Date(0), 'JSON data, but is an instance of Date'],
    [[String], 'a', 'a list, but is a string'],
    [mapOf(String), [], 'a plain object or a Map, but is an instance of Array'],
    [Line, Promise.resolve({}), 'an object, but is an instance of Promise'],
    [Line, null, 'an object, but is null'],
  ])('name the path of a value that is not of its type (%#)', (type, value, reason) => {
    const Report = dtoOf('Report', { rows: mapOf([type]) });
    expect(writing(Report, { rows: { 'a b': [value] } })).toThrow(
      new TypeError(`serialize: Report.rows["a b"][0] must be ${reason}.`),
    );
  });

  it('name a missing root, a file and a mistake in the type', () => {
    expect(writing(Order, undefined)).toThrow(
      'serialize: Order must be an object, but is undefined.',
    );
    expect(writing({ cover: UploadedFile }, { cover: {} })).toThrow('Fields.cover is a file');
    expect(writing(undefined as never, {})).toThrow('serialize: the type is undefined');
  });

  it('name where a cycle closes, and take no repeated object for one', () => {
    class Category {
      @Field([() => Category]) children: Category[] = [];
    }
    const [root, child] = [new Category(), new Category()];
    root.children.push(child, child);
    expect(serialize(Category, root)).toEqual({ children: [{ children: [] }, { children: [] }] });
    child.children.push(root);
    expect(writing(Category, root)).toThrow('Category.children[0].children[0] leads back');
    child.children.pop();
    expect(serialize(Category, child)).toEqual({ children: [] });

    const data: Record<string, unknown> = {};
    data.self = [data];
    expect(writing(Json, data)).toThrow('Json.self[0] leads back');
  });

  it('do not come from a cycle that the type cuts off', () => {
    const user = { name: 'Ada', boss: {} };
    user.boss = user;
    expect(writing({ boss: { name: String } }, user)()).toEqual({ boss: { name: 'Ada' } });
  });
});
