import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type AdviceOptions, body, createMessageSource, Size } from 'express-databinder';
import { createInstance, type InitOptions } from 'i18next';
import Backend from 'i18next-fs-backend';
import { handle, LanguageDetector } from 'i18next-http-middleware';
import { afterAll, describe, expect, it, vi } from 'vitest';
import ja from '../../locales/ja.json';
import { dto } from '../support/dto';
import { serve } from '../support/http';

const folder = mkdtempSync(join(tmpdir(), 'texts-'));
afterAll(() => rmSync(folder, { recursive: true }));
for (const [language, errors] of Object.entries({
  en: { Size: 'en: {{validatedValue}}' },
  de: { Size: { name: 'de: {{min, number}}' } },
  'pt-BR': { Size: 'pt-BR' },
  is: { Size: 'is' },
  ru: { Size_one: '{{min}} one', Size_few: '{{min}} few', Size_many: '{{min}} many' },
})) {
  mkdirSync(join(folder, language));
  writeFileSync(join(folder, language, 'errors.json'), JSON.stringify(errors));
  writeFileSync(join(folder, language, 'translation.json'), '{"Size":"of another namespace"}');
}

async function instance(options: InitOptions = {}) {
  const i18n = createInstance().use(Backend).use(LanguageDetector);
  await i18n.init({
    lng: 'en',
    fallbackLng: 'en',
    backend: { loadPath: join(folder, '{{lng}}/{{ns}}.json') },
    ...options,
  });
  return i18n;
}

const User = dto({ name: { type: String, rules: [Size({ min: 1002 })] } });
async function ask(options: AdviceOptions, language: string, name = 'x') {
  const client = serve((app) => app.post('/', body(User)), { namespace: 'errors', ...options });
  const response = await client.post('/').set('Accept-Language', language).send({ name });
  return [response.headers['content-language'], response.body.errors[0].message];
}

describe("the app's instance", () => {
  it.each(['errors', 'translation'])(
    'loads languages on demand, with their plurals and formats, when it lists %s',
    async (ns) => {
      const i18n = await instance({ ns });
      expect(
        await Promise.all(
          ['de-AT', 'pt-BR', 'is', 'ru', 'tlh'].map((language) => ask({ i18n }, language)),
        ),
      ).toEqual([
        ['de', 'de: 1.002'],
        ['pt-BR', 'pt-BR'],
        ['is', 'is'],
        ['ru', '1002 few'],
        ['en', 'en: x'],
      ]);
    },
  );

  it('keeps its language and its settings', async () => {
    const i18n = await instance();
    const state = () => JSON.stringify([i18n.language, i18n.languages, i18n.options]);
    const before = state();
    await ask({ i18n }, 'de');
    expect(state()).toBe(before);
    expect([i18n.t('Size'), i18n.exists('NotNull')]).toEqual(['of another namespace', false]);
  });

  it('leaves a language that it lacks to the bundled messages', async () => {
    const i18n = await instance({ supportedLngs: ['en', 'de'] });
    expect(await ask({ i18n }, 'ja')).toEqual([
      'ja',
      ja['Size.text.min_other'].replace('{{min}}', '1002'),
    ]);
  });

  it('gives way to the option messages, and gives its fallback language', async () => {
    const i18n = await instance({ fallbackLng: 'de' });
    expect(await ask({ i18n }, 'tlh')).toEqual(['de', 'de: 1.002']);
    expect(await ask({ i18n, messages: { en: { Size: 'fixed' } } }, 'en')).toEqual(['en', 'fixed']);
  });

  it.each<InitOptions>([
    { interpolation: { escapeValue: true, skipOnVariables: false } },
    { returnObjects: true, returnDetails: true, keySeparator: false, nsSeparator: '.' },
    { lng: 'cimode', appendNamespaceToMissingKey: true, parseMissingKeyHandler: () => 'missing' },
    { interpolation: { defaultVariables: { validatedValue: 'default', min: 0 } } },
  ])('inserts values as text with the settings %j', async (settings) => {
    const sent = '<b> {{min}} $t(Size) a/b';
    expect(await ask({ i18n: await instance(settings) }, 'en', sent)).toEqual([
      'en',
      `en: ${sent}`,
    ]);
  });

  it('is never told of missing keys', async () => {
    const missingKeyHandler = vi.fn();
    await ask({ i18n: await instance({ saveMissing: true, missingKeyHandler }) }, 'fr');
    expect(missingKeyHandler).not.toHaveBeenCalled();
  });

  it('has its own delimiters, formats and later messages used', async () => {
    const i18n = createInstance();
    await i18n.init({ lng: 'en', resources: {}, interpolation: { prefix: '<%', suffix: '%>' } });
    i18n.services.formatter?.add('loud', (value: string) => value.toUpperCase());
    const source = createMessageSource({ i18n });
    expect(source.getMessage('NotNull')).toBe('must have a value');
    i18n.addResource(
      'en',
      'translation',
      'NotNull',
      '<%0, loud%> <%1, datetime(dateStyle: long; timeZone: UTC)%>',
    );
    expect(source.getMessage('NotNull', ['due', new Date(0)])).toBe('DUE January 1, 1970');
  });

  it('asks the backend a bounded number of times for invented languages', async () => {
    const read = vi.fn(
      (_language: string, _namespace: string, done: (error: null, texts: object) => void) =>
        done(null, {}),
    );
    const i18n = createInstance().use({ type: 'backend', init() {}, read });
    await i18n.init({ lng: 'en', fallbackLng: 'en' });
    const source = createMessageSource({ i18n });
    for (let index = 0; index < 400; index++)
      await source.loadLanguage(`../x, q${index}, de-v${10_000 + index}`);
    expect(read.mock.calls.length).toBeLessThan(110);
    expect(read.mock.calls.filter(([language]) => !/^(en|de)\b/.test(language))).toEqual([]);
  });
});

it("takes the language from locale(req), else from i18next's middleware, else from the header", async () => {
  const i18n = await instance({ supportedLngs: ['en', 'de', 'ru'], preload: ['en', 'de', 'ru'] });
  const client = serve(
    (app) => app.post('/detected', handle(i18n), body(User)).post('/plain', body(User)),
    { i18n, namespace: 'errors', locale: async (req) => req.get('X-Language') },
  );
  const languageOf = async (path: string, chosen = '') =>
    (
      await client
        .post(path)
        .set({ 'Accept-Language': 'fr', 'X-Language': chosen })
        .send({ name: '' })
    ).headers['content-language'];
  expect(await languageOf('/detected?lng=de', 'ru')).toBe('ru');
  expect(await languageOf('/detected?lng=de', 'tlh')).toBe('de');
  expect(await languageOf('/plain?lng=de')).toBe('fr');
});

describe('a message is what t() gives', () => {
  const regions = {
    en: { translation: { a: 'en', b: 'en' } },
    'en-GB': { translation: { c: 'en-GB' } },
    de: { translation: { a: 'de', b: 'de' } },
    'de-AT': { translation: { a: 'de-AT' } },
  };

  it.each(['all', 'languageOnly', 'currentOnly'] as const)('under load: %s', async (load) => {
    const i18n = createInstance();
    await i18n.init({ resources: regions, load, fallbackLng: ['en-GB', 'en'] });
    const source = createMessageSource({ i18n });
    for (const key of ['a', 'b', 'c']) {
      expect(source.getMessage(key, null, 'de-AT')).toBe(i18n.t(key, { lng: 'de-AT' }));
    }
  });

  it('with no region asked of the backend under languageOnly', async () => {
    const i18n = await instance({ load: 'languageOnly', ns: 'errors' });
    const read = vi.spyOn(i18n.services.backendConnector.backend, 'read');
    expect(await ask({ i18n }, 'de-AT')).toEqual(['de', 'de: 1.002']);
    expect(read.mock.calls.map(([language]) => language)).toEqual(['de']);
  });

  it.each([
    ['en', undefined],
    ['is', undefined],
    ['de', 'validation'],
  ])('for ns:key in %s, where the namespace %s is empty', async (lng, namespace) => {
    const i18n = createInstance();
    const resources = Object.fromEntries(
      ['en', 'is', 'de'].map((one) => [
        one,
        { errors: { taken: `${one} $t(errors:b)`, b: '{{n}}' } },
      ]),
    );
    await i18n.init({ resources, fallbackLng: 'en' });
    const message = createMessageSource({ i18n, namespace }).getMessage(
      'errors:taken',
      { n: 1 },
      lng,
    );
    expect([message, i18n.t('errors:taken', { n: 1, lng })]).toEqual([`${lng} 1`, `${lng} 1`]);
  });
});
