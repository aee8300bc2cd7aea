import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { IsEmail } from 'class-validator';
import { toStandardSchema as withAllLanguages } from 'express-databinder';
import * as db from 'express-databinder/core';
import {
  dtoOf,
  Field,
  Integer,
  optional,
  required,
  toStandardSchema,
} from 'express-databinder/core';
import { createFormControl } from 'react-hook-form';
import { describe, expect, it } from 'vitest';
import de from '../../locales/de.json';
import { captureWarnings } from '../support/results';

type Options = NonNullable<Parameters<typeof toStandardSchema>[1]>;

/** The value, or else each issue as `path code`. */
async function outcomeOf(type: db.FieldType, value: unknown, options?: Options) {
  const result = await toStandardSchema(type, options)['~standard'].validate(value);
  return (
    result.issues?.map(({ path, code }) => `${path.join('.')} ${code}`.trim()) ??
    (result as { value: unknown }).value
  );
}

async function messagesOf(schema: StandardSchemaV1, value: unknown, locale?: string) {
  const { issues } = await schema['~standard'].validate(value, { libraryOptions: { locale } });
  return issues?.map(({ message }) => message);
}

class Address {
  @Field(String, { name: 'post_code' }) @db.Size({ min: 4 }) postCode!: string;
}
class SignUp {
  @Field(String, { name: 'display_name' }) @db.NotBlank() displayName!: string;
  @Field(Integer) @db.Min(18) age = 18;
  @Field(Address, { name: 'home_address' }) home?: Address;
  @Field([Address], { name: 'other_addresses' }) others?: Address[];
  @Field(db.mapOf(Address), { name: 'by_use' }) byUse?: Record<string, Address>;
}

describe('names', () => {
  const addresses = (postCode: string) => ({
    home: { postCode },
    others: [{ postCode }],
    byUse: { post_box: { postCode } },
  });

  it('are property names in the input and the value, at any depth', () => {
    const values = { displayName: 'Ada', ...addresses('0150') };
    const { version, vendor, validate } = toStandardSchema(SignUp)['~standard'];
    expect([version, vendor]).toEqual([1, 'express-databinder']);
    const result = validate({ ...values, age: '36' });
    expect(result).toEqual({ value: { ...values, age: 36 } });
    expect(result).toHaveProperty('value.others.0', expect.any(Address));
  });

  it('are property names in the paths of issues', async () => {
    expect(await outcomeOf(SignUp, { displayName: ' ', ...addresses('1') })).toEqual([
      'displayName NotBlank',
      'home.postCode Size',
      'others.0.postCode Size',
      'byUse.post_box.postCode Size',
    ]);
  });

  it('are never wire names, which compile still takes', async () => {
    const sent = { display_name: 'Ada' };
    expect(await outcomeOf(SignUp, sent, { unknownFields: 'ignore' })).toEqual([
      'displayName NotBlank',
    ]);
    expect(db.compile(SignUp).bindSync(sent).orThrow().displayName).toBe('Ada');
  });

  it("may be each other's wire names", async () => {
    const Swapped = dtoOf('Swapped', {
      a: required(Integer, { name: 'b' }),
      b: required(String, { name: 'a' }),
    });
    expect(await outcomeOf(Swapped, { a: 1, b: 'x' })).toEqual({ a: 1, b: 'x' });
  });

  it('are property names in derived classes, and in what a defined type is read from', async () => {
    const Zone = db.defineType({
      name: 'Zone',
      from: Address,
      parse: ({ postCode }) => postCode.slice(0, 2),
      write: (zone) => ({ postCode: `${zone}00` }),
    });
    expect(await outcomeOf({ zone: Zone }, { zone: { postCode: '0150' } })).toEqual({ zone: '01' });
    expect(await outcomeOf({ zone: Zone }, { zone: { postCode: '1' } })).toEqual([
      'zone.postCode Size',
    ]);
    const Moved = db.partialOf(db.pickOf(SignUp, ['home']));
    expect(await outcomeOf(Moved, { home: { postCode: '1' } })).toEqual(['home.postCode Size']);
  });

  describe('of the tag of a oneOf', () => {
    const tag = required(String, { name: 'payment_type' });
    const Card = dtoOf('Card', {
      paymentType: tag,
      lastDigits: required(Integer, { name: 'last_digits' }),
    });
    const Cash = dtoOf('Cash', { inCoins: optional(Boolean) });
    const Payment = db.oneOf('payment_type', { card: Card, cash: Cash });
    const card = { paymentType: 'card', lastDigits: 42 };

    it.each<[string, db.FieldType, (payment: object) => unknown, string]>([
      ['at the root', Payment, (one) => one, ''],
      ['in a field', { pay: Payment }, (pay) => ({ pay }), 'pay.'],
      ['in a list of maps', [db.mapOf(db.nullable(Payment))], (a) => [{ a }], '0.a.'],
      ['in an anyOf', { pay: db.anyOf(String, Payment) }, (pay) => ({ pay }), 'pay.'],
      [
        'in a list in an anyOf',
        { pay: db.anyOf(String, [Payment]) },
        (one) => ({ pay: [one] }),
        'pay.0.',
      ],
      [
        'in a named type',
        { pay: db.defineType({ name: 'Pay', from: Payment }) },
        (pay) => ({ pay }),
        'pay.',
      ],
    ])("is the members' property, %s", async (_name, type, around, path) => {
      expect(await outcomeOf(type, around(card))).toEqual(around(card));
      expect(await outcomeOf(type, around({ paymentType: 'cash' }))).toEqual(
        around({ paymentType: 'cash' }),
      );
      expect(await outcomeOf(type, around({ paymentType: 'card' }))).toEqual([
        `${path}lastDigits required`,
      ]);
      expect(await outcomeOf(type, around({ paymentType: 'gold' }))).toEqual([
        `${path}paymentType typeMismatch`,
      ]);
    });

    it('stays where no member has a field for it', async () => {
      const cash = { payment_type: 'cash', inCoins: true };
      expect(await outcomeOf(db.oneOf('payment_type', { cash: Cash }), cash)).toEqual(cash);
    });

    it.each([['method'], ['payment_type']])(
      'must be one property, and not %s in another member',
      (property) => {
        const Mixed = db.oneOf('payment_type', {
          card: Card,
          bill: dtoOf('Bill', { [property]: tag }),
        });
        expect(() => toStandardSchema(Mixed)).toThrow(
          `in both paymentType and ${property}. Give them one name.`,
        );
      },
    );
  });
});

describe('one-way fields', () => {
  const Account = dtoOf('Account', {
    id: required(Integer, { readOnly: true }),
    role: optional(String, {
      readOnly: ({ request }: { request?: unknown }) => request === undefined,
    }),
    nickName: optional(String, { name: 'nick_name', readOnly: () => false }),
    password: required(String, db.Size({ min: 8, message: 'not {{validatedValue}}' }), {
      writeOnly: true,
    }),
  });

  it('are bound as compile binds them', async () => {
    const open = { nickName: 'ada', password: 'correct horse' };
    expect(
      await outcomeOf(Account, { ...open, id: 1, role: 'admin' }, { unknownFields: 'reject' }),
    ).toEqual(open);
  });

  it('keep a write-only value out of a message', async () => {
    expect(await messagesOf(toStandardSchema(Account), { password: 'secret' })).toEqual([
      expect.not.stringContaining('secret'),
    ]);
  });
});

describe('files', () => {
  const Post = dtoOf('Post', {
    coverPhoto: required(db.UploadedFile, db.FileSize({ max: 3 }), db.FileType(['image/*']), {
      name: 'cover_photo',
    }),
    scans: optional([db.UploadedFile]),
  });
  const png = (content = 'abc') => new File([content], 'me.png', { type: 'image/png' });
  // Node has no FileList. test/browser has the real one.
  const listOf = (...files: File[]) => ({
    ...files,
    length: files.length,
    [Symbol.toStringTag]: 'FileList',
  });
  const upload = {
    fieldname: 'coverPhoto',
    originalname: 'me.png',
    mimetype: 'image/png',
    buffer: Buffer.from('abc'),
  };

  it('takes a File, and gives an upload with its bytes', async () => {
    expect(await outcomeOf(Post, { coverPhoto: png() })).toMatchObject({ coverPhoto: upload });
  });

  it('takes a FileList for one file, and for a list', async () => {
    const outcome = await outcomeOf(Post, {
      coverPhoto: listOf(png()),
      scans: listOf(png('a'), png('bc')),
    });
    expect(outcome).toMatchObject({ coverPhoto: upload, scans: [{ size: 1 }, { size: 2 }] });
  });

  it.each([
    ['too large', png('abcd'), 'FileSize'],
    ['of another type', new File(['a'], 'a.txt', { type: 'text/plain' }), 'FileType'],
    ['an empty input', listOf(), 'required'],
    ['two for one', listOf(png(), png()), 'typeMismatch'],
    ['JSON that looks like an upload', { ...upload, size: 3, buffer: 'abc' }, 'typeMismatch'],
  ])('refuses %s', async (_name, coverPhoto, code) => {
    expect(await outcomeOf(Post, { coverPhoto })).toEqual([`coverPhoto ${code}`]);
  });

  it('keeps to the limits', async () => {
    expect(await outcomeOf(Post, { coverPhoto: png() }, { limits: { fileBytes: 2 } })).toEqual([
      'bodyTooLarge',
    ]);
  });
});

describe('the option', () => {
  const Strict = db.group('Strict');
  const Note = dtoOf('Note', {
    text: optional(String, db.Size({ min: 2 }), db.Size({ max: 3, groups: [Strict] })),
    day: optional(db.LocalDate, db.Past()),
    stars: optional([Integer]),
  });
  const never = db.Validator.forInstanceOf(Note, async (_note, errors) =>
    errors.rejectValue('text', 'taken'),
  );

  it.each<[string, Options, object, unknown]>([
    ['groups', { groups: [Strict] }, { text: 'long' }, ['text Size']],
    ['groups, as a function', { groups: () => [Strict] }, { text: 'a' }, { text: 'a' }],
    ['validators', { validators: [never] }, { text: 'a' }, ['text Size', 'text taken']],
    ['emptyAsNull', { emptyAsNull: true }, { text: '' }, {}],
    ['trimStrings', { trimStrings: true }, { text: ' a ' }, ['text Size']],
    ['strict', { strict: true }, { stars: ['1'] }, ['stars.0 typeMismatch']],
    ['unknownFields', { unknownFields: 'reject' }, { other: 1 }, ['other unknownField']],
    [
      'limits',
      { limits: { errors: 1 } },
      { stars: ['a', 'b', 'c'] },
      expect.not.arrayContaining(['stars.2 typeMismatch']),
    ],
    ['clock', { clock: () => 0 }, { day: '2000-01-01' }, ['day Past']],
  ])('%s changes the verdict', async (_name, options, value, expected) => {
    expect(await outcomeOf(Note, value, options)).toEqual(expected);
    expect(await outcomeOf(Note, value)).not.toEqual(expected);
  });

  it('requiredByDefault asks for each field without a default', async () => {
    expect(await outcomeOf(Address, {})).toEqual({});
    expect(await outcomeOf(Address, {}, { requiredByDefault: true })).toEqual([
      'postCode required',
    ]);
  });

  it('resolve makes the validator of a constraint', async () => {
    class FreeName {
      constructor(readonly taken: string) {}
      isValid(name: string) {
        return name !== this.taken;
      }
    }
    const Free = db.defineConstraint({ name: 'Free', validatedBy: FreeName });
    const resolve = () => new FreeName('ada') as never;
    expect(
      await outcomeOf({ name: required(String, Free()) }, { name: 'ada' }, { resolve }),
    ).toEqual(['name Free']);
  });

  const own = db.createMessageSource({
    messages: { en: { 'NotBlank.member.displayName': 'Who are you?', custom: 'Say it' } },
  });
  const resolveMessageCodes = () => ['custom'];
  it.each<[string, Options, string]>([
    ['none', {}, 'must be filled in'],
    ['objectName', { messageSource: own, objectName: 'member' }, 'Who are you?'],
    [
      'messageCodesResolver',
      { messageSource: own, messageCodesResolver: { resolveMessageCodes } },
      'Say it',
    ],
    [
      'messageSource',
      { messageSource: db.createMessageSource({ messages: { en: { NotBlank: 'Fill it' } } }) },
      'Fill it',
    ],
    ['locales', { locales: { de }, locale: 'de-AT' }, 'muss ausgefüllt werden'],
    ['locales, without a locale', { locales: { de } }, 'must be filled in'],
    ['locale, without its file', { locale: 'de' }, 'must be filled in'],
  ])('%s decides the message', async (_name, options, message) => {
    expect(await messagesOf(toStandardSchema(SignUp, options), {})).toEqual([message]);
  });

  it('locale is asked each time if it is a function, and libraryOptions come first', async () => {
    let language = 'de';
    const schema = toStandardSchema(SignUp, { locales: { de }, locale: () => language });
    const german = await messagesOf(schema, {});
    language = 'en';
    expect([german, await messagesOf(schema, {}), await messagesOf(schema, {}, 'de')]).toEqual([
      ['muss ausgefüllt werden'],
      ['must be filled in'],
      german,
    ]);
  });

  it('locales is not needed with the main entry, and its messages are those of compile', async () => {
    const value = { displayName: 'Ada', age: 'old' };
    const expected = await messagesOf(
      db.compile(db.omitOf(SignUp, ['displayName']), {
        messageSource: db.createMessageSource({ locales: { de } }),
      }),
      { age: 'old' },
      'de',
    );
    expect(expected).not.toEqual(await messagesOf(toStandardSchema(SignUp), value));
    expect(await messagesOf(withAllLanguages(SignUp), value, 'de')).toEqual(expected);
    expect(await messagesOf(toStandardSchema(SignUp, { locales: { de } }), value, 'de')).toEqual(
      expected,
    );
  });

  it("locales resolves a {key} in a constraint's message", async () => {
    const Named = { name: required(String, db.NotBlank({ message: '{name.missing}' })) };
    const schema = toStandardSchema(Named, { locales: { en: { 'name.missing': 'Who?' } } });
    expect(await messagesOf(schema, { name: '' })).toEqual(['Who?']);
  });
});

describe('a mistake', () => {
  it.each<[object, RegExp]>([
    [{ initBinder() {} }, /initBinder/],
    [{ naming: 'snake_case' }, /naming/],
    [{ codegen: true }, /codegen/],
    [{ strict: 'yes' }, /strict must be a boolean/],
    [{ locales: de }, /language/],
    [
      { locales: { de }, messageSource: db.createMessageSource() },
      /give locales to the messageSource/,
    ],
    [{ validators: [{}] }, /validator/i],
    [{ validators: [db.Validator.forInstanceOf(Address, () => {})] }, /SignUp/],
  ])('in the options throws at set-up: %#', (options, message) => {
    expect(() => toStandardSchema(SignUp, options)).toThrow(message);
  });

  it('in a nested class throws at set-up', () => {
    class Untyped {
      @db.NotNull() when: unknown;
    }
    expect(() => toStandardSchema({ inner: [Untyped] })).toThrow(/Untyped\.when/);
  });

  it("of giving class-validator's rules brings a warning", () => {
    class Mixed {
      @Field(String) @IsEmail() email!: string;
    }
    const warnings = captureWarnings();
    toStandardSchema(Mixed);
    expect(warnings).toEqual([
      expect.stringContaining('class-validator rules, which are not checked'),
    ]);
  });

  it.each([new FormData(), new URLSearchParams()])('of giving a web form throws', (form) => {
    expect(() => toStandardSchema(SignUp)['~standard'].validate(form)).toThrow(
      /For a FormData, use compile/,
    );
  });
});

describe("react-hook-form's resolver", () => {
  async function submit(defaultValues: Partial<SignUp>) {
    const resolver = standardSchemaResolver(toStandardSchema(SignUp));
    const form = createFormControl<SignUp>({ resolver, defaultValues });
    return new Promise((resolve) => void form.handleSubmit(resolve, resolve)());
  }

  it('submits the bound values', async () => {
    const values = { displayName: 'Ada', home: { postCode: '0150' } };
    expect(await submit(values)).toEqual({ ...values, age: 18 });
  });

  it('puts each message at the field of the form', async () => {
    expect(await submit({ displayName: '', others: [{ postCode: '1' }] })).toMatchObject({
      displayName: { message: 'must be filled in' },
      others: [{ postCode: { message: 'must have at least 4 characters' } }],
    });
  });
});
