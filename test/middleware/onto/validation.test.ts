import {
  AssertTrue,
  Default,
  defineConstraint,
  Each,
  Field,
  FieldsMatch,
  group,
  GroupSequence,
  Ignore,
  Integer,
  mapOf,
  Min,
  NotBlank,
  oneOf,
  optional,
  partialOf,
  required,
  Size,
  Validator,
} from 'express-databinder';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { Address, Line, Product, row, update } from './support';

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
