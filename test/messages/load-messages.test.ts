import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  body,
  createMessageSource,
  Field,
  Integer,
  loadMessages,
  NotBlank,
  NotNull,
  Size,
  Validator,
} from 'express-databinder';
import { afterAll, describe, expect, it } from 'vitest';
import { serve } from '../support/http';
import { captureWarnings } from '../support/results';

const base = mkdtempSync(join(tmpdir(), 'messages-'));
afterAll(() => rmSync(base, { recursive: true }));

function folderWith(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(base, 'app-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

describe("a Spring app's files", () => {
  class Owner {
    @NotBlank({ message: '{owner.name.required}' }) name!: string;
    @Size({ min: 3, message: '{owner.city} needs {min} letters' }) city?: string;
    @Field(Integer) pets?: number;
    @NotNull() @Field(String) phone!: string;
    @NotNull({ message: 'is for us to call you' }) @Field(String) hours!: string;
    @Field(String) email?: string;
  }
  const duplicate = Validator.forInstanceOf(Owner, ({ email }, errors) =>
    errors.rejectValue('email', 'duplicate', [email, 1200]),
  );
  const folder = folderWith({
    'application.properties': 'spring.datasource.password=secret',
    'messages.properties': [
      '# Shown on the owner form',
      'owner.city = The city',
      "duplicate=''{0}'' is in use, \\",
      '    like {1,number,integer} others',
      "typeMismatch.java.lang.Integer: {0} isn''t a number",
    ].join('\n'),
    'messages_de.properties': Buffer.from(
      'owner.city=Der Ort\r\npets=Die Größe\r\ntypeMismatch.int={0} ist ung\\u00fcltig\r\n',
      'latin1',
    ),
    'messages_de_AT.properties': 'duplicate={0} ist schon vergeben, wie {1,number,#.00}',
    'ValidationMessages.properties':
      "owner.name.required=can't be blank\njavax.validation.constraints.NotNull.message=is needed",
    'ValidationMessages_de.properties':
      'owner.name.required=fehlt\njakarta.validation.constraints.NotNull.message=ist nötig',
  });

  it.each([
    [
      'en',
      {
        name: "can't be blank",
        city: 'The city needs 3 letters',
        pets: "pets isn't a number",
        phone: 'is needed',
        email: "'a@b.c' is in use, like 1,200 others",
      },
    ],
    [
      'de-AT',
      {
        name: 'fehlt',
        city: 'Der Ort needs 3 letters',
        pets: 'Die Größe ist ungültig',
        phone: 'ist nötig',
        email: 'a@b.c ist schon vergeben, wie 1200,00',
      },
    ],
  ])('answer in %s as they are', async (language, expected) => {
    const warnings = captureWarnings();
    const client = serve((app) => app.post('/', body(Owner, { validators: [duplicate] })), {
      messages: loadMessages(folder),
    });
    const response = await client
      .post('/')
      .set('Accept-Language', language)
      .send({ city: 'X', pets: 'two', email: 'a@b.c' });
    const errors: { field: string; message: string }[] = response.body.errors;
    expect(Object.fromEntries(errors.map(({ field, message }) => [field, message]))).toEqual({
      ...expected,
      hours: 'is for us to call you',
    });
    expect(warnings).toEqual([]);
  });

  it('do not include its settings', () => {
    expect(JSON.stringify(loadMessages(folder))).not.toContain('secret');
  });
});

it('takes the language from the name of each file', () => {
  const warnings = captureWarnings();
  const folder = folderWith({
    'pt-BR.json': '{ "a": { "b": "nested" } }',
    'messages_pt_BR.properties': 'a=flat',
    'messages_zh_Hant_TW.properties': 'a=zh',
    'form_errors_fr.properties': 'a=fr',
    'form_errors.properties': 'a=base\nb=base',
    'messages_nb.properties': 'b=nb',
    'ValidationMessages_nb.properties': 'b=lower\nc=kept',
    'app.json': '{}',
    'notes.txt': '',
  });
  expect(loadMessages(pathToFileURL(folder), { defaultLanguage: 'nb' })).toEqual({
    'pt-BR': { 'a.b': 'nested', a: 'flat' },
    'zh-Hant-TW': { a: 'zh' },
    fr: { a: 'fr' },
    nb: { a: 'base', b: 'nb', c: 'kept' },
  });
  expect(warnings).toEqual([expect.stringContaining('app.json gives no language')]);
});

describe.each([
  ['messages_de.properties', '# Größe\nsize = Grö\\\n  ße „5 €“\n'],
  ['de.json', '{\n  "size": "Größe „5 €“"\n}\n'],
])('%s reads the same', (name, text) => {
  const windows1252 = text.replace('„', '\x84').replace('“', '\x93').replace('€', '\x80');
  it.each<[string, string | Buffer]>([
    ['in UTF-8', text],
    ['with a byte-order mark and CRLF', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['with CR', text.replaceAll('\n', '\r')],
    ['in UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['in Windows-1252', Buffer.from(windows1252, 'latin1')],
  ])('%s', (_, content) => {
    expect(loadMessages(folderWith({ [name]: content }))).toEqual({ de: { size: 'Größe „5 €“' } });
  });
});

describe('an error names the file and the cause', () => {
  it.each<[string, string | Buffer, string]>([
    ['de.json', '{\n"a": "b",\n}', 'not valid JSON'],
    ['de.json', '["a"]', 'must hold one object'],
    ['de.json', '{ "a": { "b": 1 } }', '"a.b" must be a string'],
    ['messages.properties', 'a=\\\\users\nb=C:\\users', 'line 2 has a \\u without four hex digits'],
    ['messages.properties', '\n= lost', 'line 2 has a message but no key'],
    ['messages_german.properties', 'a=b', 'gives no language'],
    [
      'messages_ru.properties',
      Buffer.from('a=\xEE\xF8\xE8\xE1\xEA\xE0', 'latin1'),
      'Save it as UTF-8',
    ],
    ['messages_pl.properties', Buffer.from('a=b\xB3\xB9d', 'latin1'), 'Save it as UTF-8'],
    ['messages_de.properties', Buffer.from('a=\xF6\nb=\xC3\xB6', 'latin1'), 'see line 2'],
  ])('for %s with %j', (name, content, cause) => {
    const folder = folderWith({ [name]: content });
    expect(() => loadMessages(folder)).toThrow(join(folder, name));
    expect(() => loadMessages(folder)).toThrow(cause);
  });

  it('for a folder that is missing or has no messages', () => {
    expect(() => loadMessages(join(base, 'none'))).toThrow(
      `${join(base, 'none')}: there is no such folder`,
    );
    const empty = folderWith({});
    expect(() => loadMessages(empty)).toThrow(`${empty} has no file`);
  });
});

it('warns of what only Java can evaluate', () => {
  const warnings = captureWarnings();
  const messages = loadMessages(
    folderWith({
      'messages.properties':
        'a={0,choice,0#none|1#one}\nb=${min > 1 ? "s" : ""}\nc=${validatedValue} ${min}\nstray',
    }),
  );
  expect(warnings.map((warning) => /line \d/.exec(warning)?.[0])).toEqual([
    'line 1',
    'line 2',
    'line 4',
  ]);
  expect(createMessageSource({ messages }).getMessage('a', [1])).toBe('1');
});

it("reads '{' as a brace in a message with numbered arguments", () => {
  const messages = loadMessages(
    folderWith({ 'messages.properties': "a=Write '{'b'}' for ''{0}'', not '{{'0'}}'\nb=other" }),
  );
  expect(createMessageSource({ messages }).getMessage('a', ['x'])).toBe(
    "Write {b} for 'x', not {{0}}",
  );
});

it('skips settings, but not a bundle whose name starts like theirs', () => {
  const folder = folderWith({
    'application.properties': 'password=secret',
    'application-de.properties': 'password=secret',
    'log4j2.properties': 'status=warn',
    'applicationMessages.properties': 'a=base',
    'applicationMessages_de.properties': 'a=de',
    'package_fr.properties': 'a=fr',
  });
  expect(loadMessages(folder)).toEqual({ en: { a: 'base' }, de: { a: 'de' }, fr: { a: 'fr' } });
});

it('gives a key with a Java type to its field type in JSON too', () => {
  const messages = loadMessages(
    folderWith({ 'de.json': '{ "typeMismatch.java.lang.Integer": "keine Zahl" }' }),
  );
  expect(messages.de?.['typeMismatch.Integer']).toBe('keine Zahl');
});

describe('a doubled apostrophe', () => {
  const folder = folderWith({
    'messages.properties': "NotBlank.user.name=L''adresse '{'x'}'\nempty=is not ''",
    'de.json': `{ "empty": "ist nicht ''" }`,
  });

  it('is one for an error or a call that has arguments, as in Spring', async () => {
    class User {
      @NotBlank() name!: string;
    }
    const messages = loadMessages(folder);
    const client = serve((app) => app.post('/', body(User)), { messages });
    expect((await client.post('/').send({})).body.errors[0].message).toBe("L'adresse {x}");
    const source = createMessageSource({ messages });
    expect([[1], [], null].map((args) => source.getMessage('empty', args))).toEqual([
      "is not '",
      "is not ''",
      "is not ''",
    ]);
    expect(source.getMessage('empty', [1], 'de')).toBe("ist nicht ''");
  });

  it('does not bring back a message that the app has replaced', () => {
    const messages = loadMessages(folder);
    Object.assign(messages.en!, { empty: 'mine' });
    expect(createMessageSource({ messages }).getMessage('empty')).toBe('mine');
  });
});

describe('basenames', () => {
  const folder = folderWith({
    'errors.properties': 'a=errors',
    'errors_de.properties': 'a=Fehler',
    'errors_admin_de.properties': 'c=admin',
    'labels.properties': 'a=labels\nb=labels',
    'labels_de_AT.json': '{ "a": "Etikett", "b": "Pickerl" }',
    'application.properties': 'c=named',
    'messages.properties': 'd=unread',
  });

  it('reads only those bundles, and the first wins, also over a region of the second', () => {
    const warnings = captureWarnings();
    expect(loadMessages(folder, { basenames: ['errors', 'labels'] })).toEqual({
      en: { a: 'errors', b: 'labels' },
      de: { a: 'Fehler' },
      'de-AT': { b: 'Pickerl' },
    });
    expect(loadMessages(folder, { basenames: ['labels', 'application', 'errors'] })).toEqual({
      en: { a: 'labels', b: 'labels', c: 'named' },
      de: { a: 'Fehler' },
      'de-AT': { a: 'Etikett', b: 'Pickerl' },
    });
    expect(warnings).toEqual([]);
  });

  it('may lead into a folder', () => {
    const basenames = [`${basename(folder)}/errors_admin`];
    expect(loadMessages(base, { basenames })).toEqual({ de: { c: 'admin' } });
  });

  it.each([
    [['errors', 'lables'], 'no file such as lables.properties'],
    [['i18n/errors'], 'i18n: there is no such folder'],
    [[], 'basenames must list names'],
    ['errors', 'basenames must list names'],
  ])('throws for %j', (basenames, cause) => {
    expect(() => loadMessages(folder, { basenames } as never)).toThrow(cause);
  });
});
