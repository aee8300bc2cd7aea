import {
  compile,
  createMessageSource,
  defineConstraint,
  Integer,
  mapOf,
  Min,
  type ObjectError,
  Size,
  type Texts,
} from 'express-databinder';
import fc from 'fast-check';
import { createInstance, type InitOptions, type Module, type Resource } from 'i18next';
import { describe, expect, it } from 'vitest';
import { dto } from '../support/dto';

type Values = Record<string, unknown>;

async function instance(resources: Resource, options: InitOptions = {}, ...plugins: object[]) {
  const i18n = createInstance();
  for (const plugin of plugins) i18n.use(plugin as Module);
  const interpolation = { escapeValue: false, ...options.interpolation };
  await i18n.init({ lng: 'en', fallbackLng: 'en', resources, ...options, interpolation });
  return i18n;
}

const errorOf = (rule: unknown, name: unknown) =>
  compile(dto({ name: { type: String, rules: [rule] } }))
    .bindSync({ name })
    .getAllErrors()[0] as ObjectError;

const counts = (...numbers: number[]) => numbers.map((count) => ({ count }));
const chars = { chars_one: 'one character', chars_other: '{{count}} characters' };
const day = new Date(Date.UTC(2031, 2, 4, 12));

/** Each feature, with messages that use it under `key`, and the values to try one after another. */
const FEATURES: [string, Texts, Values[]][] = [
  [
    'interpolation',
    { key: '{{a}}, {{ b }} and {{- a}}' },
    [
      { a: '<i>', b: 1 },
      { a: 'x/y', b: false },
    ],
  ],
  ['a data model', { key: 'by {{author.name}}' }, [{ author: { name: 'Jan' } }, { author: {} }]],
  ['a missing value', { key: 'a {{b}}' }, [{}, { b: 1 }, {}]],
  [
    'plurals',
    { key_zero: 'none', key_one: 'one', key_few: 'few', key_many: 'many', key_other: '{{count}}' },
    counts(0, 1, 2, 5, 1.5, 22),
  ],
  [
    'a plain key with an _other twin',
    { key: 'plain', key_other: '{{count}} others' },
    [{}, ...counts(1, 1.5)],
  ],
  [
    'ordinals',
    {
      key_ordinal_one: '{{count}}st',
      key_ordinal_two: '{{count}}nd',
      key_ordinal_few: '{{count}}rd',
      key_ordinal_other: '{{count}}th',
    },
    counts(1, 2, 3, 11, 21).map((values) => ({ ...values, ordinal: true })),
  ],
  [
    'context',
    { key: 'friend', key_male: 'he', key_female: 'she' },
    [{}, { context: 'male' }, { context: 'female' }, { context: 'other' }],
  ],
  [
    'context with plurals',
    { key_male_one: 'a man', key_male_other: '{{count}} men', key_one: 'one', key_other: 'some' },
    [{ context: 'male', count: 1 }, { context: 'male', count: 2.5 }, { count: 1 }],
  ],
  ['nesting', { key: '1 $t(b)', b: '2 $t(c.d)', c: { d: '3 {{x}}' } }, [{ x: 'a' }, { x: 'b!' }]],
  [
    'nesting with a count',
    { key: '$t(chars, {"count": {{min}} }) to $t(chars, {"count": {{max}} })', ...chars },
    [
      { min: 1, max: 2.5 },
      { min: 0.5, max: 1 },
    ],
  ],
  [
    'nesting with a count from a data model',
    { key: '$t(chars, {"count": {{a.b}} })', ...chars },
    [{ a: { b: 1 } }, { a: { b: 2.5 } }],
  ],
  ['nesting that inherits the count', { key: 'needs $t(chars)', ...chars }, counts(1, 2.5)],
  [
    'nesting with context',
    { key: '$t(who, {"context": "{{sex}}"})', who: 'they', who_f: 'she' },
    [{ sex: 'f' }, { sex: 'x' }],
  ],
  [
    'nesting with values',
    { key: '$t(b, {"x": "own", "y": "{{x}}"})', b: '{{x}} {{y}}' },
    [{ x: 'word' }, { x: 'two, words' }],
  ],
  ['nesting with a default', { key: '$t(none, {"defaultValue": "instead"})' }, [{}]],
  [
    'a nested key from a value',
    { key: '$t(state.{{s}})', state: { in_stock: 'here', sold: 'gone' } },
    [{ s: 'in_stock' }, { s: 'sold' }],
  ],
  ['nesting with a namespace', { key: '$t(translation:b)', b: 'found' }, [{}]],
  [
    'numbers',
    { key: '{{n, number}} {{n, number(minimumFractionDigits: 2)}}' },
    [{ n: 1234.5 }, { n: 7 }],
  ],
  [
    'options of a format',
    { key: '{{n, number}} {{m, currency}}' },
    [
      { n: 1, m: 2, currency: 'EUR', minimumFractionDigits: 1 },
      { n: 1, m: 2, formatParams: { m: { currency: 'USD' } } },
    ],
  ],
  [
    'currencies, dates and lists',
    {
      key: '{{n, currency(USD)}} {{d, datetime(dateStyle: long)}} {{n, relativetime(quarter)}} {{l, list}}',
    },
    [{ n: -3, d: day, l: ['a', 'b', 'c'] }],
  ],
  ['a formatted count', { key_one: 'one', key_other: '{{count, number}}' }, counts(1, 1234.5)],
];

describe.each(['en', 'de', 'pl'])('in %s, a message is what t() gives for', (lng) => {
  it.each(FEATURES)('%s', async (_, texts, calls) => {
    const i18n = await instance({ [lng]: { translation: texts } });
    const expected = calls.map((values) => i18n.t('key', { ...values, lng }));
    expect(expected).not.toContain('key');
    for (const options of [{ i18n }, { messages: { [lng]: texts } }]) {
      const source = createMessageSource(options);
      // The second round is served from the cache.
      const written = [...calls, ...calls].map((values) => source.getMessage('key', values, lng));
      expect(written).toEqual([...expected, ...expected]);
    }
  });
});

describe("with the instance's settings, a message is what t() gives for", () => {
  const en = (translation: object, more = {}) => ({ en: { translation, ...more } }) as Resource;
  const byLanguage = Object.fromEntries(
    ['en', 'fr', 'it', 'es'].map((language) => [language, { translation: { key: language } }]),
  );
  const map = { 'de-CH': ['fr', 'it'], gl: ['es'], default: ['en'] };

  it.each<[string, Resource, InitOptions, string?, string?]>([
    [
      'keySeparator',
      en({ a: { b: '$t(c/d.e)' }, c: { 'd.e': 'deep' } }),
      { keySeparator: '/' },
      'a/b',
    ],
    [
      'no keySeparator',
      en({ 'a.b': '$t(c.d)', 'c.d': 'flat', c: { d: 'deep' } }),
      { keySeparator: false },
      'a.b',
    ],
    ['a namespace in the key', en({ key: 'here' }, { other: { key: 'there' } }), {}, 'other:key'],
    ['nsSeparator', en({ key: '$t(other|a)' }, { other: { a: 'there' } }), { nsSeparator: '|' }],
    ['fallbackNS', en({ key: '$t(a)' }, { common: { a: 'shared' } }), { fallbackNS: 'common' }],
    ['pluralSeparator', en({ 'key#one': 'one', 'key#other': 'more' }), { pluralSeparator: '#' }],
    ['contextSeparator', en({ key: 'plain', 'key@f': 'she' }), { contextSeparator: '@' }],
    ['joinArrays', en({ key: ['a {{count}}', 'b'] }), { joinArrays: ' + ' }],
    [
      'delimiters',
      en({ key: '__count__ #(a)', a: 'x' }),
      { interpolation: { prefix: '__', suffix: '__', nestingPrefix: '#(' } },
    ],
    [
      'defaultVariables',
      en({ key: '{{shop.name}} {{count}}' }),
      { interpolation: { defaultVariables: { shop: { name: 'Acme' }, count: 9 } } },
    ],
    [
      'missingInterpolationHandler',
      en({ key: 'a {{b}}' }),
      { missingInterpolationHandler: () => '?' },
    ],
    [
      'parseMissingKeyHandler',
      en({ key: 'a $t(b)' }),
      { parseMissingKeyHandler: (key) => `[${key}]` },
    ],
    ['a list of fallbacks', byLanguage, { fallbackLng: ['nl', 'it', 'en'] }, 'key', 'de'],
    ['a map of fallbacks, by region', byLanguage, { fallbackLng: map }, 'key', 'de-CH'],
    ['a map of fallbacks, by language', byLanguage, { fallbackLng: map }, 'key', 'gl-ES'],
    ['a map of fallbacks, by default', byLanguage, { fallbackLng: map }, 'key', 'de-AT'],
    [
      'a function for fallbacks',
      byLanguage,
      { fallbackLng: (code) => (code.startsWith('ca') ? 'es' : 'en') },
      'key',
      'ca',
    ],
    [
      'a nested key of the fallback language',
      { ...en({ a: 'en' }), de: { translation: { key: 'de $t(a)' } } },
      {},
      'key',
      'de',
    ],
  ])('%s', async (_, resources, options, key = 'key', lng = 'en') => {
    const i18n = await instance(resources, options);
    const values = { count: 2, context: 'f' };
    const expected = i18n.t(key, { ...values, lng });
    expect(key).not.toContain(expected);
    expect(createMessageSource({ i18n }).getMessage(key, values, lng)).toBe(expected);
  });

  it('formats of its own, also chained and on a nested message', async () => {
    const i18n = await instance(en({ key: '{{a, upper, wrap}} $t(b, upper)', b: 'b {{n}}' }));
    i18n.services.formatter?.add('upper', (value: string) => value.toUpperCase());
    i18n.services.formatter?.add('wrap', (value, _, { mark }) => `${mark}${value}${mark}`);
    const values = { a: 'x{y}', n: 'z', mark: '*' };
    expect(createMessageSource({ i18n }).getMessage('key', values)).toBe(i18n.t('key', values));
  });

  it('a post-processor, which runs each time', async () => {
    let calls = 0;
    const process = (text: string) => `${text.toUpperCase()} ${calls++ % 2}`;
    const plugin = { type: 'postProcessor', name: 'loud', process };
    const i18n = await instance(en({ key: 'hi {{a}}' }), { postProcess: 'loud' }, plugin);
    const source = createMessageSource({ i18n });
    expect([1, 2].map(() => source.getMessage('key', { a: 'ann' }))).toEqual(
      [1, 2].map(() => i18n.t('key', { a: 'ann' })),
    );
  });

  it('a plug-in with a syntax of its own', async () => {
    const parse = (text: string, values: Values) =>
      text.replace(/<(\w+)>/g, (_, name: string) => String(values[name]));
    const plugin = { type: 'i18nFormat', parse, addLookupKeys() {} };
    const i18n = await instance(en({ key: '<a> and <n>' }), {}, plugin);
    const values = { a: '<n>', n: 2 };
    expect(createMessageSource({ i18n }).getMessage('key', values)).toBe(i18n.t('key', values));
  });
});

it('gives what t() gives, whichever values came before', async () => {
  const translation = {
    key: '$t(chars, {"count": {{n}} }) $t(who, {"context": "{{sex}}"}) {{word}}',
    key_f_one: 'she {{word}}',
    key_other: '{{count}} $t(chars) {{n, number}}',
    who: 'they {{word}}',
    who_f: 'she',
    ...chars,
  };
  const i18n = await instance({ en: { translation } });
  const sources = [{ i18n }, { messages: { en: translation } }].map((options) =>
    createMessageSource(options),
  );
  const number = fc.constantFrom(0, 1, 2, 1500);
  const sex = fc.constantFrom('f', 'm');
  const word = fc.constantFrom('a', 'b c', '<&>', '', 1, true);
  const values = fc.record(
    { n: number, sex, word, count: number, context: sex },
    { requiredKeys: ['n', 'sex', 'count'] },
  );
  fc.assert(
    fc.property(values, (given) => {
      const expected = i18n.t('key', { ...given });
      expect(sources.map((source) => source.getMessage('key', given))).toEqual([
        expected,
        expected,
      ]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

describe('beyond t()', () => {
  it.each([
    ['needs $t(chars, {"count": {{min}} })', 'needs 3 characters'],
    ['needs {{min}}: $t(chars)', 'needs 3: 3 characters'],
    ['$t(NotNull), {1} or {min}', 'must have a value, 20 or 3'],
  ])('a constraint fills %s', (message, expected) => {
    const source = createMessageSource({ messages: { en: { Size: message, ...chars } } });
    expect(source.getMessage(errorOf(Size({ min: 3, max: 20 }), 'x'))).toBe(expected);
  });

  it.each([
    '$t(secret)',
    '{{min}} {min} {secret} \\{',
    '", "lng": "de',
    '\uFDD00\uFDD1',
    '%s <&>',
    'secret',
  ])("a client's %s is never shown to i18next or its plug-ins", async (sent) => {
    const seen: string[] = [];
    const process = (text: string) => (seen.push(text), text);
    const translation = {
      Size: '{{validatedValue}}|{{- validatedValue}}|$t(inner, {"v": "{{validatedValue}}"})',
      inner: '{{v}}',
      secret: 'hidden',
    };
    const i18n = await instance(
      { en: { translation } },
      { postProcess: 'spy', interpolation: { escapeValue: true, skipOnVariables: false } },
      { type: 'postProcessor', name: 'spy', process },
    );
    expect(createMessageSource({ i18n }).getMessage(errorOf(Size({ max: 1 }), sent))).toBe(
      [sent, sent, sent].join('|'),
    );
    expect(seen).toEqual([expect.stringMatching(/^[\uFDD0\uFDD1\d|]+$/)]);
  });

  it('a colon in a map key names no namespace', async () => {
    const i18n = await instance({ en: { translation: { 'Min.map[a:b].n': 'whole' } } });
    const type = dto({ map: mapOf(dto({ n: { type: Integer, rules: [Min(1)] } })) });
    const [error] = compile(type)
      .bindSync({ map: { 'a:b': { n: 0 } } })
      .getAllErrors();
    expect(createMessageSource({ i18n }).getMessage(error as ObjectError)).toBe('whole');
  });

  it("an attribute named like one of Intl's options does not break a format", () => {
    const Weight = defineConstraint({
      name: 'Weight',
      defaults: { max: 1500, unit: 'kg' },
      isValid: () => false,
    });
    const source = createMessageSource({
      messages: { en: { Weight: '{{max, number}} {{unit}}' } },
    });
    expect(source.getMessage(errorOf(Weight(), 'x'))).toBe('1,500 kg');
  });

  it('a change is seen in the plural form that stands in for that of a context', async () => {
    const i18n = await instance({ en: { translation: { a_m_one: 'a man', a_other: 'old' } } });
    const source = createMessageSource({ i18n });
    const write = () => source.getMessage('a', { context: 'm', count: 2 });
    expect(write()).toBe('old');
    i18n.addResourceBundle('en', 'translation', { a_other: 'new' }, true, true);
    expect(write()).toBe('new');
  });

  it('a message that the app changes is seen at once, also where it is nested', async () => {
    const i18n = await instance({ en: { translation: { a: 'old', b: '$t(a)' } } });
    const source = createMessageSource({ i18n });
    const both = () => [source.getMessage('a'), source.getMessage('b')];
    expect(both()).toEqual(['old', 'old']);
    i18n.addResource('en', 'translation', 'a', 'new', { silent: true });
    expect(both()).toEqual(['new', 'new']);
  });
});

it.each([
  'number',
  'number(minimumFractionDigits: 2)',
  'currency(EUR)',
  'relativetime(quarter)',
  'datetime(dateStyle: long; timeZone: UTC)',
  'unknown',
])(
  'a default message, which is written without i18next, has the same format %s',
  async (format) => {
    const message = `{{min, ${format}}}`;
    const i18n = await instance({ en: { translation: { key: message } } });
    expect(errorOf(Size({ min: 1500, message }), 'x').defaultMessage).toBe(
      i18n.t('key', { min: 1500 }),
    );
  },
);
