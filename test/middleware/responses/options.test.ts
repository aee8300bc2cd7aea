import { Exclude, Expose } from 'class-transformer';
import * as cv from 'class-validator';
import { Decimal } from 'decimal.js';
import type { RequestHandler } from 'express';
import * as db from 'express-databinder';
import { createBinding, dtoOf, Field, Integer, required, responds } from 'express-databinder';
import { classValidator } from 'express-databinder/class-validator';
import { describe, expect, it, vi } from 'vitest';
import { captureWarnings } from '../../support/results';
import { answerOf, appWith, bodyOf, ROW, sending, User, WRITTEN } from './support';

class Profile {
  @Field(String) firstName!: string;
  @Field(String, { required: false }) lastName?: string;
}
const ADA = { firstName: 'Ada' };

class Member {
  @Expose({ name: 'e_mail' }) @cv.IsEmail() email!: string;
  @Exclude({ toPlainOnly: true }) @cv.IsString() password!: string;
  @cv.IsOptional() @cv.IsString() bio?: string;
}
const adapter = classValidator();

describe('naming', () => {
  const api = createBinding({ naming: 'snake_case' });

  it.each([
    ['a binding', api.responds({ 200: Profile }), 'first_name'],
    ['the binding of a controller', api.controller({}).responds({ 200: Profile }), 'first_name'],
    [
      'a controller',
      api.controller({ naming: 'kebab-case' }).responds({ 200: Profile }),
      'first-name',
    ],
    [
      'responds',
      api.responds({ 200: Profile }, { naming: (name) => name.toUpperCase() }),
      'FIRSTNAME',
    ],
    ['nothing', responds({ 200: Profile }), 'firstName'],
  ])('comes from %s', async (_name, declared, key) => {
    expect(await bodyOf(declared, sending(ADA))).toEqual({ [key]: 'Ada' });
  });

  it("is followed by a binding's serialize, unless the call has its own", () => {
    expect(api.serialize(Profile, ADA)).toEqual({ first_name: 'Ada' });
    expect(api.serialize(Profile, ADA, { naming: 'kebab-case' })).toEqual({ 'first-name': 'Ada' });
  });
});

describe('requiredByDefault', () => {
  it('makes a missing field an error, unless it says otherwise', async () => {
    const declared = createBinding({ requiredByDefault: true }).responds({ 200: Profile });
    expect(await bodyOf(declared, sending(ADA))).toEqual(ADA);
    expect((await bodyOf(declared, sending({}))).failed).toContain('Profile.firstName is required');
    expect(await bodyOf(responds({ 200: Profile }), sending({}))).toEqual({});
  });

  it('needs neither a write-only field nor one from partialOf', async () => {
    const { responds } = createBinding({ requiredByDefault: true });
    expect(await bodyOf(responds({ 200: User }), sending({ id: 7, name: 'Ada' }))).toEqual(WRITTEN);
    expect(await bodyOf(responds({ 200: db.partialOf(Profile) }), sending({}))).toEqual({});
  });
});

describe('the adapter', () => {
  const api = createBinding({ adapter });
  const row = { email: 'ada@example.com', password: 'secret', hash: 'secret' };

  it("writes class-validator's classes, in responds and in a binding's serialize", async () => {
    expect(await bodyOf(api.responds({ 200: Member }), sending(row))).toEqual({
      e_mail: row.email,
    });
    expect(api.serialize(Member, row)).toEqual({ e_mail: row.email });
  });

  it('needs the fields that their schema requires', async () => {
    const { failed } = await bodyOf(api.responds({ 200: Member }), sending({ bio: 'Hello' }));
    expect(failed).toContain('Member.email is required');
  });
});

describe('a writeOnly function', () => {
  function accountWith(writeOnly: (context: db.ValidationContext) => boolean) {
    return dtoOf('Account', {
      id: Integer,
      email: required(String, db.Email(), { writeOnly }),
      phone: db.optional(String, { writeOnly }),
    });
  }
  const row = { id: 7, email: 'ada@example.com', phone: '1' };

  it.each([false, true])(
    'is asked once for each response, with validateResponses: %s',
    async (validateResponses) => {
      const isHidden = vi.fn(
        ({ request }: db.ValidationContext) => request?.get('role') !== 'admin',
      );
      const declared = responds({ 200: [accountWith(isHidden)] }, { validateResponses });
      const { client } = appWith((app) => app.get('/', declared, sending([row, row])));
      for (const role of ['admin', 'guest', 'admin']) {
        const shown = role === 'admin' ? row : { id: 7 };
        expect((await client.get('/').set({ role })).body).toEqual([shown, shown]);
      }
      expect(isHidden).toHaveBeenCalledTimes(3);
    },
  );

  it('sees what later middleware has put on the request', async () => {
    const Account = accountWith(({ request }) => request?.res?.locals.isAdmin !== true);
    const signIn: RequestHandler = (_req, res, next) => {
      res.locals.isAdmin = true;
      next();
    };
    expect(await bodyOf(responds({ 200: Account }), signIn, sending(row))).toEqual(row);
  });

  it.each([undefined, null, 0, Promise.resolve(false)])(
    'does not open its field with %s',
    async (answer) => {
      const Account = accountWith(() => answer as never);
      expect(await bodyOf(responds({ 200: Account }), sending(row))).toEqual({ id: 7 });
    },
  );

  it('that throws is a server error', async () => {
    const Account = accountWith(() => {
      throw new db.ResponseStatusException(403);
    });
    expect((await answerOf(responds({ 200: Account }), sending(row))).status).toBe(500);
  });

  it('leaves its field optional, but validateResponses runs its rules where it is open', async () => {
    class Account {
      @Field(String, { writeOnly: () => false }) @db.NotBlank() email!: string;
    }
    expect(await bodyOf(responds({ 200: Account }), sending({}))).toEqual({});
    const checked = responds({ 200: Account }, { validateResponses: true });
    expect((await bodyOf(checked, sending({}))).failed).toContain('email breaks NotBlank');
  });
});

describe('validateResponses', () => {
  const checking = createBinding({ validateResponses: true });
  const outcomeOf = (type: db.FieldType, value: unknown, api = checking) =>
    bodyOf(api.responds({ 200: type }), sending(value));
  const failure = (reason: string) => ({ failed: `The 200 response of GET /: ${reason}.` });
  const BLANK = { ...ROW, name: ' ' };

  it.each([
    ['by default', responds({ 200: User }), 200],
    ['of responds', responds({ 200: User }, { validateResponses: true }), 500],
    ['of a binding', checking.responds({ 200: User }), 500],
    [
      'of a controller',
      createBinding().controller({ validateResponses: true }).responds({ 200: User }),
      500,
    ],
    ['switched off again', checking.responds({ 200: User }, { validateResponses: false }), 200],
  ])('%s', async (_name, declared, status) => {
    expect((await answerOf(declared, sending(BLANK))).status).toBe(status);
    expect(await bodyOf(declared, sending(ROW))).toEqual(WRITTEN);
  });

  it('names each path and constraint, and no value, even where the message has it', async () => {
    const Line = dtoOf('Line', {
      code: required(String, db.Size({ max: 2, message: '{{validatedValue}} is long' })),
      count: required(Integer, db.Min(1), { readOnly: true }),
    });
    expect(await outcomeOf({ lines: [Line] }, { lines: [{ code: 'secret', count: 0 }] })).toEqual(
      failure('lines[0].code breaks Size, lines[0].count breaks Min'),
    );
  });

  it('checks the value that the client gets, and changes none', async () => {
    const Item = dtoOf('Item', {
      price: required(Number, db.Max(20)),
      code: required(String, db.Trim(), db.Size({ min: 3 })),
    });
    expect(await outcomeOf(Item, { price: '19.95', code: ' a ' })).toEqual({
      price: 19.95,
      code: ' a ',
    });
    expect(await outcomeOf(Item, { price: '20.5', code: 'abc' })).toEqual(
      failure('price breaks Max'),
    );
  });

  it("runs a getter's rule and a class's rule on a plain row", async () => {
    @db.FieldsMatch('from', 'again')
    class Span {
      @Field(Integer) from!: number;
      @Field(Integer) again!: number;
      @db.AssertTrue() get isSmall(): boolean {
        return this.from < 9;
      }
    }
    expect(await outcomeOf(Span, { from: 1, again: 1 })).toEqual({ from: 1, again: 1 });
    expect(await outcomeOf(Span, { from: 9, again: 1 })).toEqual(
      failure('isSmall breaks AssertTrue, again breaks FieldsMatch'),
    );
  });

  it('runs the constraints of a defined type on what write gives', async () => {
    const Money = db.defineType({
      name: 'Money',
      from: db.BigDecimal,
      constraints: [db.Digits({ integer: 2, fraction: 2 })],
      parse: (text) => new Decimal(text),
      write: (amount) => amount.toFixed(2),
    });
    const [small, large] = [new Decimal('1.005'), new Decimal(100)];
    expect(await outcomeOf({ price: Money }, { price: small })).toEqual({ price: '1.01' });
    expect(await outcomeOf({ price: Money }, { price: large })).toEqual(
      failure('price breaks Digits'),
    );
    expect(await outcomeOf([Money], [small, large])).toEqual(failure('[1] breaks Digits'));
    expect(await outcomeOf(Money, large)).toEqual(failure('the value breaks Digits'));
  });

  it('takes a class that is written by its toJSON', async () => {
    expect(await outcomeOf({ home: URL }, { home: new URL('a:b') })).toEqual({ home: 'a:b' });
  });

  it('does not ask for a field that is never written', async () => {
    @db.FieldsMatch('password', 'repeated')
    class SignUp {
      @db.NotBlank() name!: string;
      @Field(String, { writeOnly: true }) @db.NotBlank() password!: string;
      @Field(String, { writeOnly: true }) @db.NotBlank() repeated!: string;
      @Field(db.UploadedFile) @db.NotNull() photo!: db.UploadedFile;
      @Field(String) @db.NotBlank() set pin(_pin: string) {}
      @db.AssertTrue() get isSafe(): boolean {
        return !this.password.includes(this.name);
      }
    }
    expect(await outcomeOf(SignUp, { name: 'Ada', password: 'Ada' })).toEqual({ name: 'Ada' });
  });

  it("follows the binding's clock, and not its groups or validators", async () => {
    const OnCreate = db.group('OnCreate');
    const Slot = dtoOf('Slot', {
      day: required(db.LocalDate, db.Future(), db.Null({ groups: [OnCreate] })),
    });
    const api = checking.controller({
      clock: () => new Date('2000-01-01'),
      groups: [OnCreate],
      validators: [db.Validator.forInstanceOf(Slot, (_slot, errors) => errors.reject('never'))],
    });
    expect(await outcomeOf(Slot, { day: '2001-01-01' }, api)).toEqual({ day: '2001-01-01' });
    expect(await outcomeOf(Slot, { day: '1999-01-01' }, api)).toEqual(failure('day breaks Future'));
  });

  it('warns at set-up of an async rule, and does not run it', async () => {
    const warnings = captureWarnings();
    let calls = 0;
    const Free = db.defineConstraint({ name: 'Free', isValid: async () => ++calls < 0 });
    const Handle = dtoOf('Handle', { name: required(String, Free()) });
    const declared = checking.responds({ 200: Handle });
    expect(warnings).toEqual([
      'validateResponses does not run @Free of Handle, since it is async.',
    ]);
    expect([await bodyOf(declared, sending({ name: 'a' })), calls]).toEqual([{ name: 'a' }, 0]);
  });
});

describe('a mistake throws at set-up:', () => {
  const loosely = responds as (...given: unknown[]) => unknown;
  class Untyped {
    @db.NotNull() when: unknown;
  }
  class Empty {}
  const Clash = dtoOf('Clash', { userId: Integer, userID: Integer });

  it.each<[string, unknown[], RegExp]>([
    ['no argument', [], /^responds needs a type for each status/],
    ['no status', [{}], /^responds needs a type for each status/],
    ['a class without its status', [User], /^responds needs a type for each status/],
    ['fields without their status', [{ id: Integer }], /^responds: "id" is not a status/],
    ['a range in lower case', [{ '2xx': User }], /^responds: "2xx" is not a status/],
    ['a type that is not defined yet', [{ 200: undefined }], /^responds: the response 200: /],
    ["OpenAPI's own form", [{ 200: { description: 'OK' } }], /either a type or a description/],
    ['a type for 204', [{ 204: User }], /^responds: the response 204: it cannot have a body/],
    ['an unknown option', [{ 200: User }, { validate: true }], /validate/],
    [
      'a wrong option',
      [{ 200: User }, { validateResponses: 1 }],
      /validateResponses must be a boolean/,
    ],
    ['a nested field without a type', [{ 200: { inner: [Untyped] } }], /Untyped\.when/],
    ['a class without fields', [{ 200: Empty }], /Empty has no declared fields/],
    [
      'a nested class without fields',
      [{ 200: { inner: [Empty] } }],
      /Empty has no declared fields/,
    ],
    ['two fields with one wire name', [{ 200: Clash }, { naming: 'snake_case' }], /user_id/],
    ["class-validator's class without the adapter", [{ 200: Member }], /adapter/],
    [
      "validateResponses for class-validator's class",
      [{ 200: Member }, { adapter, validateResponses: true }],
      /validateResponses: false/,
    ],
  ])('%s', (_name, given, message) => {
    expect(() => loosely(...given)).toThrow(message);
  });

  it('but missing parentheses show at the first request', async () => {
    expect((await bodyOf(responds, sending(ROW))).failed).toContain(
      'as in responds({ 200: Product })',
    );
  });
});
