import { readdirSync, readFileSync } from 'node:fs';
import * as library from 'express-databinder';
import { describe, expect, it } from 'vitest';

const root = new URL('../../', import.meta.url);
const read = (path: string) => readFileSync(new URL(path, root), 'utf8');
const textsOf = (language: string): Record<string, string> =>
  JSON.parse(read(`locales/${language}.json`));
const LANGUAGES =
  'ar cs da de en es fa fi fr he hi hu id it ja ko nb nl pl pt pt-BR ro ru sk sv th tr uk vi zh-CN zh-TW'.split(
    ' ',
  );
const PLURAL = /_(zero|one|two|few|many|other)$/;
const english = textsOf('en');
const placeholdersOf = (text = '') => [...new Set(text.match(/\{\{.*?\}\}/g))].sort();

it('has one file for each language', () => {
  expect(readdirSync(new URL('locales', root)).sort()).toEqual(
    LANGUAGES.map((name) => `${name}.json`).sort(),
  );
});

describe.each(LANGUAGES)('the messages in %s', (language) => {
  const texts = textsOf(language);

  it('have every key, in each plural form of the language', () => {
    const { pluralCategories } = new Intl.PluralRules(language).resolvedOptions();
    const expected = Object.keys(english).flatMap((key) =>
      PLURAL.test(key) ? pluralCategories.map((form) => key.replace(PLURAL, `_${form}`)) : [key],
    );
    expect(Object.keys(texts).sort()).toEqual([...new Set(expected)].sort());
  });

  it('have the placeholders of the English ones', () => {
    for (const [key, text] of Object.entries(texts)) {
      expect([key, placeholdersOf(text)]).toEqual([
        key,
        placeholdersOf(english[key.replace(PLURAL, '_other')]),
      ]);
      expect(text.trim()).not.toBe('');
    }
  });

  it('are what a reader of the language gets', () => {
    expect(library.createMessageSource().getMessage('NotNull', null, language)).toBe(texts.NotNull);
  });
});

describe('what the library can raise', () => {
  const keys = new Set(Object.keys(english).map((key) => key.replace(PLURAL, '')));
  const sourceOf = (folder: string) =>
    readdirSync(new URL(folder, root), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => read(`${folder}/${file}`))
      .join('\n');
  const matches = (source: string, pattern: RegExp) =>
    [...source.matchAll(pattern)].map((match) => match.slice(1).filter(Boolean).join('.'));

  it('has a message for each constraint', () => {
    const names = [...read('src/constraints/index.ts').matchAll(/\b[A-Z]\w+/g)].map(
      ([name]) => name,
    );
    expect(names.filter((name) => name in library)).toHaveLength(34);
    expect(names.filter((name) => !keys.has(name))).toEqual([]);
  });

  it('has a message for each error of binding and each refusal of a request', () => {
    const binding = ['src/read', 'src/compound-types', 'src/forms', 'src/update']
      .map(sourceOf)
      .join('\n');
    const raised = [
      ...matches(binding, /(?:code|key): '([a-z][\w.]*)'/g),
      ...matches(binding, /mismatch\('([\w.]+)'/g).map((key) => `typeMismatch.${key}`),
      ...matches(
        sourceOf('src/types') + sourceOf('src/compound-types'),
        /(?:key: |^ {2}name: )'([\w.]+)'/gm,
      ).map((key) => `typeMismatch.${key}`),
      ...matches(sourceOf('middleware/sources'), /wording\('(\w+)'(?:, '(\w+)')?/g),
      ...matches(sourceOf('middleware/sources'), /Refusal\(\s*(\d+)/g).map(
        (status) => `title.${status}`,
      ),
    ];
    expect(raised).toEqual(
      expect.arrayContaining([
        'required',
        'typeMismatch.single',
        'typeMismatch.Integer.range',
        'bodyTooLarge.bytes',
        'title.415',
      ]),
    );
    expect(raised.filter((key) => !keys.has(key))).toEqual([]);
  });
});
