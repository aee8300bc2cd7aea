import {
  BindingResult,
  compile,
  createMessageSource,
  DecimalMin,
  Digits,
  type FieldType,
  Integer,
  Length,
  mapOf,
  type MessageSourceOptions,
  Min,
  NotNull,
  type ObjectError,
  Range,
  Size,
} from 'express-databinder';
import { describe, expect, it } from 'vitest';
import de from '../../locales/de.json';
import pl from '../../locales/pl.json';
import { dto } from '../support/dto';
import { captureWarnings } from '../support/results';

function errorOf(rule: unknown, name: unknown = 'x', type: FieldType = String) {
  const result = compile(dto({ name: { type, rules: [rule] } }), { objectName: 'user' }).bindSync({
    name,
  });
  return result.getAllErrors()[0] as ObjectError;
}
function rejection(code: string, args: unknown[] = [], message?: string) {
  const result = new BindingResult({ name: 'x' }, 'user');
  result.rejectValue('name', code, args, message);
  return result.getAllErrors()[0] as ObjectError;
}
const write = (error: ObjectError, options?: MessageSourceOptions, locale?: string) =>
  createMessageSource(options).getMessage(error, locale);

describe('the order of resolution', () => {
  const given = errorOf(NotNull({ message: 'given' }), null);
  const bare = errorOf(NotNull(), null);

  it("takes the app's message in the reader's language before the given message", () => {
    expect(write(given, { messages: { de: { NotNull: 'app' } } }, 'de')).toBe('app');
  });

  it("takes the given message, and then the bundled message, before the app's fallback message", () => {
    const messages = { en: { 'NotNull.user.name': 'fallback' } };
    expect([write(given, { messages }, 'de'), write(bare, { messages }, 'de')]).toEqual([
      'given',
      de.NotNull,
    ]);
  });

  it('takes the fallback language next, and a general message last', () => {
    const options = { messages: { fr: { taken: 'pris' } }, fallbackLanguage: 'fr' };
    expect([
      write(rejection('taken'), options, 'de'),
      write(rejection('other'), options, 'de'),
    ]).toEqual(['pris', de.invalid]);
  });

  it('looks up a message that names a key', () => {
    const error = errorOf(Size({ min: 2, message: '{name.short}' }));
    const messages = {
      en: { name: { short: 'under {{min}}' } },
      de: { 'name.short': 'unter {min}' },
    };
    expect(['de', 'en'].map((locale) => write(error, { messages }, locale))).toEqual([
      'unter 2',
      'under 2',
    ]);
  });

  it('warns once of a key with no message, and never shows it', () => {
    const warnings = captureWarnings();
    const source = createMessageSource({
      messages: { en: { outer: 'a $t(inner) b', loop: 'x$t(loop)' } },
    });
    const error = errorOf(NotNull({ message: '{name.missing}' }), null);
    expect([source.getMessage(error), source.getMessage(error)]).toEqual([
      'must have a value',
      'must have a value',
    ]);
    expect(['unknown', 'outer', 'loop'].map((code) => source.getMessage(code))).toEqual([
      'is invalid',
      'a  b',
      'xxxxxx',
    ]);
    expect(warnings.map((warning) => /"(.*)"/.exec(warning)?.[1])).toEqual([
      'name.missing',
      'unknown',
      'inner',
    ]);
  });

  it.each([
    { 'Size.user.name': 'hit' },
    { Size: { user: { name: 'hit' } } },
    { 'Size.user': { name: 'hit' } },
  ])('finds a message in %j', (en) => {
    expect(write(errorOf(Size({ min: 2 })), { messages: { en: en as never } })).toBe('hit');
  });

  it('takes no inherited property for a message', () => {
    expect(write(rejection('constructor'), { messages: { en: {} } })).toBe('is invalid');
  });

  it('does not use a bundled message whose attributes a validator has not given', () => {
    expect(write(rejection('Min'))).toBe('is invalid');
  });

  it('lets a locale file correct a bundled message or add a language', () => {
    const locales = { de: { NotNull: 'fehlt' }, is: { NotNull: 'vantar' } };
    expect([
      write(bare, { locales }, 'de'),
      write(bare, { locales }, 'is'),
      write(given, { locales }, 'de'),
    ]).toEqual(['fehlt', 'vantar', 'given']);
  });
});

describe('placeholders', () => {
  const fill = (text: string, args: unknown[] | Record<string, unknown>, locale = 'en') =>
    createMessageSource({ messages: { [locale]: { key: text } } }).getMessage('key', args, locale);

  it("fills i18next's and Java's, and leaves those with no value", () => {
    expect(fill('{{0}} {1} {{- 0}} {2} {x}', ['<a>', '{0}'])).toBe('<a> {0} <a> {2} {x}');
    expect(fill('{{user.name}} {min}', { user: { name: 'Ann' }, min: 0 })).toBe('Ann 0');
  });

  it("formats numbers in the reader's language", () => {
    expect(fill('{{0, number}}', [1234.5], 'de')).toBe('1.234,5');
  });

  it('translates an argument that has codes', () => {
    const error = rejection('same', [{ codes: ['user.email'], defaultMessage: 'email' }]);
    expect(write(error, { messages: { en: { same: 'like {0}', 'user.email': 'E-mail' } } })).toBe(
      'like E-mail',
    );
  });

  it.each([
    [{ 'user.name': 'Specific', name: 'General' }, 'Specific'],
    [{ name: 'General' }, 'General'],
    [{}, 'name'],
  ])('finds the label in %j', (labels, label) => {
    expect(write(rejection('bad'), { messages: { en: { bad: '{{field}}', ...labels } } })).toBe(
      label,
    );
  });

  it("lets nothing that a client sent fetch one of the app's messages", () => {
    const messages = {
      en: {
        secret: 'hidden',
        typeMismatch: '{{field}} {{validatedValue}}',
        unknownField: '{{field}}',
      },
    };
    const result = compile(dto({ map: mapOf(Integer) }), { unknownFields: 'reject' }).bindSync({
      map: { '$t(secret)': { codes: ['secret'] } },
      secret: 1,
    });
    expect(result.getAllErrors().map((error) => write(error, { messages }))).toEqual([
      'map[$t(secret)] {"codes":["secret"]}',
      'secret',
    ]);
    expect(write(rejection('bad', [], 'not $t(secret)'), { messages })).toBe('not $t(secret)');
  });
});

describe('plurals', () => {
  it('picks a form from messages that have no "other"', () => {
    const source = createMessageSource({
      messages: { pl: { left_one: 'one', left_few: 'few', left_many: 'many' } },
    });
    expect([1, 3, 5, 1.5].map((count) => source.getMessage('left', [count], 'pl'))).toEqual([
      'one',
      'few',
      'many',
      'many',
    ]);
  });

  it('uses a plain message beside the forms only when there is nothing to count', () => {
    const source = createMessageSource({
      messages: {
        en: { left: 'some', left_zero: 'none', left_one: 'one', left_other: '{{count}}' },
      },
    });
    expect(
      [{}, { count: 0 }, { count: 1 }, { count: 2 }].map((args) => source.getMessage('left', args)),
    ).toEqual(['some', 'none', 'one', '2']);
  });

  it('counts by the bound that a bundled message shows', () => {
    expect([2, 5].map((min) => write(errorOf(Size({ min })), {}, 'pl'))).toEqual([
      pl['Size.text.min_few'].replace('{{min}}', '2'),
      pl['Size.text.min_many'].replace('{{min}}', '5'),
    ]);
  });
});

it.each<[string, unknown, unknown, FieldType]>([
  ['must have at least 1 character', Size({ min: 1 }), '', String],
  ['must have at most 2 characters', Length({ max: 2 }), 'abc', String],
  ['must have exactly 2 characters', Size({ min: 2, max: 2 }), '', String],
  ['must have 1 to 3 items', Size({ min: 1, max: 3 }), [], [String]],
  ['must have at least 1 item', Size({ min: 1 }), {}, mapOf(String)],
  ['must be at least 5', Range({ min: 5 }), 1, Integer],
  ['must be more than 0', DecimalMin('0', { inclusive: false }), 0, Number],
  ['must be a whole number with at most 1 digit', Digits({ integer: 1, fraction: 0 }), 10, Number],
])('words a broken rule as "%s"', (message, rule, value, type) => {
  expect(write(errorOf(rule, value, type))).toBe(message);
});

describe('the language', () => {
  it.each([
    ['de-AT', 'de'],
    ['DE', 'de'],
    ['pt_br', 'pt-BR'],
    ['pt-PT', 'pt'],
    ['zh', 'zh-CN'],
    ['zh-HK', 'zh-TW'],
    ['zh-Hant', 'zh-TW'],
    ['zh-Hans-HK', 'zh-CN'],
    ['no', 'nb'],
    ['nn-NO', 'nb'],
    ['iw', 'he'],
    ['fr;q=0.3, de;q=0.8', 'de'],
    ['tlh, fr;q=0.1', 'fr'],
    ['de;q=0, fr;q=0.1', 'fr'],
    ['de-AT, de;q=0, it;q=0.5', 'it'],
    ['*', 'en'],
    ['', 'en'],
    [';;,=,../x,__proto__', 'en'],
    ['de;q=x', 'en'],
  ])('for "%s" is %s', async (header, language) => {
    expect(await createMessageSource().loadLanguage(header)).toBe(language);
  });

  it('is one of those that the app lists', async () => {
    const source = createMessageSource({ languages: ['de', 'fr'] });
    expect(
      await Promise.all(['ja, fr-CA;q=0.5', 'en'].map((header) => source.loadLanguage(header))),
    ).toEqual(['fr', 'de']);
  });

  it("takes a region's message before that of its language, and not another region's", () => {
    const source = createMessageSource({
      messages: { en: { a: 'en', b: 'en' }, 'en-GB': { a: 'gb' } },
    });
    expect([
      source.getMessage('a', [], 'en-GB'),
      source.getMessage('b', [], 'en-GB'),
      source.getMessage('a', [], 'en-US'),
    ]).toEqual(['gb', 'en', 'en']);
  });
});

it('keeps what it remembers bounded, however many headers, map keys and indices arrive', () => {
  const source = createMessageSource({ messages: { de: { Min: '{{field}}' } } });
  const binder = compile(mapOf(dto({ qty: { type: Integer, rules: [Min(1)] } })));
  const { set } = Map.prototype;
  let largest = 0;
  // A spy would hold on to every call, and uses maps itself.
  Map.prototype.set = function (key, value) {
    largest = Math.max(largest, this.size);
    return set.call(this, key, value);
  };
  try {
    for (let index = 0; index < 5000; index++) {
      const error = binder.bindSync({ [index]: { qty: 0 } }).getAllErrors()[0] as ObjectError;
      if (source.getMessage(error, `de-x-${index}`) !== `[${index}].qty`)
        expect.fail(`wrong at ${index}`);
    }
  } finally {
    Map.prototype.set = set;
  }
  expect(largest).toBeGreaterThan(0);
  expect(largest).toBeLessThan(2500);
});
