import {
  BindingResult,
  compile,
  createMessageSource,
  defineConstraint,
  Each,
  Field,
  FieldsMatch,
  Json,
  mapOf,
  NotNull,
  type ObjectError,
  Size,
  type Texts,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';
import { captureWarnings } from '../support/results';

const errorOf = (rule: unknown, name: unknown = null) =>
  compile(dto({ name: { type: String, rules: [rule] } }))
    .bindSync({ name })
    .getAllErrors()[0] as ObjectError;
const write = (error: ObjectError | undefined, en: Texts = {}) =>
  createMessageSource({ messages: { en } }).getMessage(error as ObjectError);

describe('a {key}', () => {
  const en = { label: 'The name', 'a.b': '{label} ({min})', self: 'my {self}', min: 'not this' };

  describe.each([
    ['a declared message', (message: string) => write(errorOf(Size({ min: 2, message }), 'x'), en)],
    [
      "the app's message",
      (Size_: string) => write(errorOf(Size({ min: 2 }), 'x'), { ...en, Size: Size_ }),
    ],
  ])('in %s', (_, fill) => {
    it.each([
      ['{label} is required', 'The name is required'],
      ['{a.b}: {{validatedValue}}', 'The name (2): x'],
      ['a {self}', 'a my {self}'],
      ['a {word} and {9}', 'a {word} and {9}'],
      ['\\{label} \\{min\\} \\{{min}\\} \\${validatedValue} \\d', '{label} {min} {2} $x \\d'],
      [
        'Name {jakarta.validation.constraints.Size.message}',
        'Name must have at least 2 characters',
      ],
    ])('gives for %s', (message, expected) => {
      expect(fill(message)).toBe(expected);
    });
  });

  it("follows the reader's language", () => {
    const source = createMessageSource({ messages: { en, de: { label: 'Der Name' } } });
    const error = errorOf(NotNull({ message: '{label}?' }));
    expect(['de', 'fr'].map((locale) => source.getMessage(error, locale))).toEqual([
      'Der Name?',
      'The name?',
    ]);
  });

  it('gets a warning if it is dotted and has no message', () => {
    const warnings = captureWarnings();
    expect(write(errorOf(NotNull({ message: '{user.nmae} {word}' })), en)).toBe(
      '{user.nmae} {word}',
    );
    expect(warnings).toEqual([expect.stringContaining('"user.nmae"')]);
  });

  it('is plain text in a message that is made at run time, and in a value', () => {
    const message = 'no {label} \\{0}';
    const result = new BindingResult({}, 'user');
    result.reject('bad', ['{label}'], message);
    const Adds = defineConstraint({
      name: 'Adds',
      isValid: (_value, _attributes, context) => (
        context.addViolation({ message: 'no {label}' }),
        false
      ),
    });
    expect([write(result.getAllErrors()[0], en), write(errorOf(Adds(), 'x'), en)]).toEqual([
      'no {label} \\{label}',
      'no {label}',
    ]);
  });
});

describe('an attribute that names a field', () => {
  const OneOf = defineConstraint<object, { fields: string[]; hint: string }>({
    name: 'OneOf',
    isValid: () => false,
  });
  const After = defineConstraint<string, { other: string }>({
    name: 'After',
    isValid: () => false,
  });

  @FieldsMatch('password', 'confirm')
  @OneOf({ fields: ['password', 'confirm'], hint: 'other' })
  class Account {
    @Field(String) password?: string;
    @Field(String, { name: 'confirm_password' }) @After({ other: 'password' }) confirm?: string;
  }

  const errors = compile(Account).bindSync({ password: 'a', confirm_password: 'b' }).getAllErrors();
  const labels = { 'account.password': 'Passwort', other: 'not a field' };

  it.each([
    [
      'FieldsMatch',
      '{{first}}, {second}, {1}, {2}',
      'Passwort, confirm_password, Passwort, confirm_password',
    ],
    [
      'OneOf',
      '{{fields, list}}; {fields}; {hint}',
      'Passwort and confirm_password; Passwort, confirm_password; other',
    ],
    ['After', 'after {other}', 'after Passwort'],
  ])('of %s is shown by its label', (code, message, expected) => {
    const error = errors.find((each) => each.code === code);
    expect(write(error, { ...labels, [code]: message })).toBe(expected);
  });

  it("stays a string in the error's arguments", () => {
    expect(errors.find(({ code }) => code === 'After')?.arguments?.[1]).toBe('password');
  });
});

it.each([
  ['*, de;q=0.5', 'en'],
  ['*, de', 'de'],
  ['tlh, *;q=0.5, de;q=0.1', 'en'],
  ['en;q=0, *', 'fr'],
  ['en;q=0.1, fr;q=0, *;q=0.5', 'de'],
  ['de, *;q=0', 'de'],
  ['pt;q=0, en;q=0, fr;q=0, de;q=0, *', 'it'],
  ['pt;q=0, pt-BR', 'pt-BR'],
])('Accept-Language: %s gets %s', async (header, language) => {
  const source = createMessageSource({ languages: ['fr', 'en', 'de', 'pt-BR', 'it'] });
  expect(await source.loadLanguage(header)).toBe(language);
});

it.each(['{{0}}', '{{- 0}}', '{{field}}'])(
  "%s never shows an earlier input's map key",
  (message) => {
    const maps = compile(
      dto({ m: { type: mapOf(String), rules: [Each(Size({ min: 2, message }))] } }),
    );
    const labelOf = (key: string) =>
      maps.bindSync({ m: { [key]: 'x' } }).getFieldError()?.defaultMessage;
    expect([labelOf('ann'), labelOf('bob')]).toEqual(['m[ann]', 'm[bob]']);
  },
);

it.each([
  ['{{validatedValue}}', { codes: ['secret'] }],
  ['{{validatedValue.a}}', { a: { codes: ['secret'] } }],
  ['{0}', { codes: ['secret'] }],
])("%s does not look up the codes in a client's JSON", (message, data) => {
  const result = compile(dto({ data: { type: Json } })).bindSync({ data });
  result.rejectValue('data', 'bad', [result.getRawFieldValue('data')]);
  expect(write(result.getFieldError(), { bad: message, secret: 'hidden' })).toBe(
    '{"codes":["secret"]}',
  );
});

it("tells a client's codes from the app's, wherever in the input an argument comes from", () => {
  const Input = dto({
    name: String,
    data: Json,
    map: mapOf([String]),
    own: dto({ codes: [String] }),
  });
  const sent = { codes: ['secret'] };
  const result = compile(Input).bindSync({ data: { inner: [sent] }, map: sent, own: sent });
  const [map, own] = ['map', 'own'].map((field) => result.getRawFieldValue(field));
  result.rejectValue('name', 'bad', [sent, map, own, { codes: ['secret'] }]);
  expect(write(result.getFieldError(), { bad: '{0} {1} {2} {3}', secret: 'hidden' })).toBe(
    '{"codes":["secret"]} '.repeat(3) + 'hidden',
  );
});

it("does not look up a client's codes in the params of a violation", () => {
  const Known = defineConstraint({
    name: 'Known',
    isValid({ inner }: { inner: unknown }, _attributes, context) {
      context.addViolation({ params: { inner } });
      return false;
    },
  });
  const data = { inner: { codes: ['secret'] } };
  const result = compile(dto({ data: { type: Json, rules: [Known()] } })).bindSync({ data });
  expect(write(result.getFieldError(), { Known: '{{inner}}', secret: 'hidden' })).toBe(
    '{"codes":["secret"]}',
  );
});
