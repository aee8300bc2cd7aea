import {
  AssertTrue,
  body,
  defineType,
  dtoOf,
  Field,
  FieldsMatch,
  form,
  Integer,
  mapOf,
  Min,
  NotBlank,
  NotNull,
  omitOf,
  oneOf,
  optional,
  required,
  Size,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { frozen, through, update } from '../middleware/onto/support';

function orderWith(readOnly: boolean | (() => boolean)) {
  const Line = dtoOf('Line', {
    id: required(Integer, Min(1), { readOnly }),
    name: optional(String),
  });
  return dtoOf('Order', {
    id: required(Integer, Min(1), { readOnly }),
    note: optional(String),
    main: optional(Line),
    lines: optional([Line]),
    byName: optional(mapOf(Line)),
  });
}
const order = frozen({
  id: 1,
  note: 'old',
  main: { id: 2, name: 'a' },
  lines: [{ id: 3, name: 'b' }],
  byName: { k: { id: 4, name: 'c' } },
});

describe.each([
  ['a constant readOnly', true],
  ['a readOnly function that closes the field', () => true],
])('%s', (_, flag) => {
  const Order = orderWith(flag);

  it('keeps the stored value through a merge', async () => {
    const patch = { id: 9, note: 'new', main: { id: null, name: 'x' }, byName: { k: { id: 9 } } };
    const { value, updated } = await update(Order, order, patch, { unknownFields: 'reject' });
    expect(value).toEqual({ ...order, note: 'new', main: { id: 2, name: 'x' } });
    expect(updated).toEqual(['note', 'main.name']);
  });

  it('keeps it through a form', async () => {
    const middleware = form(Order, { onto: () => order });
    const { value } = await through(middleware, 'id=9&main.id=9&note=new', '/7', 'form');
    expect(value).toEqual({ ...order, note: 'new' });
  });

  it('is not checked, and is not needed in a new object', async () => {
    const { value } = await update(Order, { id: -1 }, { main: { id: 9 }, lines: [{ id: 9 }] });
    expect(value).toEqual({ id: -1, main: {}, lines: [{}] });
  });
});

describe('what holds a read-only field', () => {
  const patches = [
    [{ main: null }, 'main', { main: undefined }],
    [{ lines: [{ id: 3, name: 'x' }] }, 'lines', { lines: [{ name: 'x' }] }],
    [{ lines: null }, 'lines', { lines: undefined }],
    [{ byName: { k: null } }, 'byName[k]', { byName: {} }],
  ] as const;

  it.each(patches)('is replaced by %j under a constant flag', async (patch, _, changed) => {
    expect((await update(orderWith(true), order, patch)).value).toEqual({ ...order, ...changed });
  });

  it.each(patches)('is not replaced by %j where a function has closed it', async (patch, path) => {
    const Order = orderWith(() => true);
    expect((await update(Order, order, patch)).problems).toEqual([`${path} notReplaceable`]);
  });

  it('is replaced where the function has opened it', async () => {
    const Order = orderWith(() => false);
    const { value } = await update(Order, order, { id: 9, main: null, lines: [{ id: 8 }] });
    expect(value).toEqual({ ...order, id: 9, main: undefined, lines: [{ id: 8 }] });
  });

  describe('as a parsed value', () => {
    const teamWith = (readOnly: boolean | (() => boolean)) => {
      const Member = defineType({
        name: 'Member',
        from: { name: String, role: optional(String, { readOnly }) },
        parse: (member) => new Map(Object.entries(member)),
        is: (value) => value instanceof Map,
        write: (map) => Object.fromEntries(map) as never,
      });
      return dtoOf('Team', { lead: optional(Member), others: optional([Member]) });
    };
    const admin = { name: 'Ada', role: 'admin' };
    const team = frozen({ lead: admin, others: [admin] });
    const changes = [{ lead: { name: 'Bo' } }, { lead: null }, { others: [] }];

    it.each(changes)('is not replaced by %j where a function has closed it', async (patch) => {
      const { problems } = await update(
        teamWith(() => true),
        team,
        patch,
      );
      expect(problems).toEqual([`${Object.keys(patch)[0]} notReplaceable`]);
    });

    it.each(changes)('is replaced by %j otherwise', async (patch) => {
      for (const [flag, stored] of [
        [true, team],
        [() => false, team],
        [() => true, { lead: { name: 'Ada' }, others: [{ name: 'Ada' }] }],
      ] as const)
        expect((await update(teamWith(flag), stored, patch)).response.status).toBe(200);
    });
  });

  describe('as a member of a oneOf', () => {
    const paymentWith = (readOnly: boolean | (() => boolean)) => {
      const id = optional(Integer, { readOnly });
      const [Card, Cash] = [dtoOf('Card', { id, number: String }), dtoOf('Cash', { id })];
      return oneOf('kind', { card: Card, cash: Cash });
    };
    const card = frozen({ kind: 'card', id: 1, number: '42' });

    it('passes its id on to the member that replaces it', async () => {
      const { value } = await update(paymentWith(true), card, { kind: 'cash', id: 9 });
      expect(value).toEqual({ kind: 'cash', id: 1 });
    });

    it.each([
      ['an open', {}],
      ['a write-only', { writeOnly: true }],
    ])('does not fill it from %s field of the member before', async (_, options) => {
      const Draft = dtoOf('Draft', { credit: optional(Integer, options) });
      const Final = dtoOf('Final', { credit: optional(Integer, { readOnly: true }) });
      const type = oneOf('kind', { draft: Draft, final: Final });
      const { value } = await update(type, { kind: 'draft', credit: 999 }, { kind: 'final' });
      expect(value).toEqual({ kind: 'final' });
    });

    it('stays where a function has closed the field', async () => {
      const type = paymentWith(() => true);
      expect((await update(type, card, { kind: 'cash' })).problems).toEqual(['notReplaceable']);
    });
  });
});

describe('a rule across a read-only field and another', () => {
  class Stock {
    @Field(Integer, { readOnly: true }) @NotNull() reserved!: number;
    @Field(Integer) @NotNull() units!: number;
    @AssertTrue() get coversReserved() {
      return this.units >= this.reserved;
    }
  }
  @FieldsMatch('currency', 'payoutCurrency')
  class Wallet {
    @Field(String, { readOnly: true }) currency!: string;
    @Field(String) payoutCurrency!: string;
  }

  it('sees the stored value in a getter', async () => {
    const stored = { reserved: 5, units: 9 };
    expect((await update(Stock, stored, { units: 6 })).problems).toEqual([]);
    expect((await update(Stock, stored, { units: 4 })).problems).toEqual([
      'coversReserved AssertTrue',
    ]);
  });

  it('has no say in @FieldsMatch, as in a class from omitOf', async () => {
    const stored = { currency: 'EUR', payoutCurrency: 'EUR' };
    for (const type of [Wallet, omitOf(Wallet, ['currency'])])
      expect((await update(type, stored, { payoutCurrency: 'USD' })).problems).toEqual([]);
  });
});

describe('a write-only field', () => {
  @FieldsMatch('password', 'repeated')
  class Account {
    @NotBlank() name!: string;
    @Field(String, { writeOnly: true, required: true })
    @NotBlank()
    @Size({ min: 12 })
    password!: string;
    @Field(String, { writeOnly: true }) repeated?: string;
    @AssertTrue() get isOriginal() {
      return !this.password.includes(this.name);
    }
  }
  const row = frozen({ name: 'Ada' });
  const password = 'long enough to pass';

  it('may be missing from the row', async () => {
    const options = { requiredByDefault: true };
    expect((await update(Account, row, { name: 'Bo' }, options)).value).toEqual({ name: 'Bo' });
  });

  it('is bound and checked if it is sent', async () => {
    const both = { password, repeated: password };
    expect((await update(Account, row, both)).value).toEqual({ ...row, ...both });
    const { problems, response } = await update(Account, row, { password: 'Ada99' });
    expect(problems.sort()).toEqual([
      'isOriginal AssertTrue',
      'password Size',
      'repeated FieldsMatch',
    ]);
    expect(response.text).not.toContain('Ada99');
  });

  it('cannot be cleared because the row lacks it', async () => {
    const type = { password: optional(String, NotBlank(), { writeOnly: true }) };
    const middleware = body(type, { onto: () => ({}) });
    expect((await through(middleware, { password: null })).problems).toEqual(['password NotBlank']);
  });
});
