import { assertKnownKeys } from '../diagnostics/declaration-errors';
import { localesCatalog } from './bundled-catalog';
import { assertByLanguage, type Catalog, type Texts } from './catalog';
import { CatalogSource, ENGLISH, type MessageSource } from './catalog-source';
import { InstanceCatalog, messagesCatalog } from './i18next/catalogs';
import { formatWith, type I18nextInstance, ownInstance } from './i18next/instance';
import { withJavaQuotes } from './java-quotes';
import { isLanguageTag, matchingLanguages, parsePreferences } from './languages';
import type { MessageWriter } from './message-writer';
import type { Wording } from './resolvable';
import type { Placeholder } from './template';

/** The options of {@link createMessageSource}. */
export interface MessageSourceOptions {
  /** The app's messages by language, flat or nested. They come before a constraint's `message`. */
  messages?: Readonly<Record<string, Texts>>;
  /**
   * The app's own i18next instance, as a second source of messages. Its settings are not changed.
   *
   * Its separators, fallback languages, `load`, backends, formats and post-processors apply. It is
   * not told of missing keys.
   *
   * - `$t(common:key)` reaches another namespace.
   * - List the namespace in `ns`, or `reloadResources()` does not refresh it.
   * - The advice loads languages from a lazy backend. With `createMessageSource`, first
   *   `await source.loadLanguage(locale)`.
   * - Neither waits for the backend longer than 0.7 seconds. If it is slow or fails, the messages
   *   that are loaded are used. The next request tries again, and further tries are up to 30
   *   seconds apart.
   *
   * It differs from a plain `t()` in these ways:
   *
   * - Values are inserted after `t()`, so they are never escaped or read as a template. Only
   *   numbers, booleans and plain words can be used in a nested key's options or reach a plug-in. A
   *   rejected string and a label never can.
   * - Without a value named `count`, the plural form follows the last number that the message
   *   shows, or else the first numeric argument. If that form is missing, another one of the same
   *   language is used.
   * - Java's `{min}` and `{key}` are filled after `t()`, so a post-processor gets them as they are
   *   written.
   * - The values `count`, `context` and `ordinal` choose a variant. A value that is named like one
   *   of i18next's other options, such as `lng`, is only a value.
   * - The built-in formats take `currency`, `timeZone`, `dateStyle`, `timeStyle` and the numbers of
   *   digits from the values. Give any other option in the message, or in a value named
   *   `formatParams`.
   * - `$t(key)` also reaches the bundled messages. A key that has no message gives nothing, and one
   *   warning. Keys that refer to each other stop after six levels.
   */
  i18n?: I18nextInstance;
  /** The namespace of the messages in `i18n`. By default, its default namespace. */
  namespace?: string;
  /** Locale files that add a language to the bundled ones, or correct one. */
  locales?: Readonly<Record<string, Texts>>;
  /** The only languages to answer in. By default, all that have messages. */
  languages?: readonly string[];
  /** The language to use when the wanted one has no message. By default that of `i18n`, or English. */
  fallbackLanguage?: string;
}

/** The names of {@link MessageSourceOptions}. */
export const MESSAGE_SOURCE_OPTIONS: readonly (keyof MessageSourceOptions)[] = [
  'messages',
  'i18n',
  'namespace',
  'locales',
  'languages',
  'fallbackLanguage',
];

// How long an answer waits for an i18next backend before it makes do with what is loaded.
const MAX_WAIT_MILLIS = 700;

/**
 * Makes a message source from the app's messages and the bundled ones.
 * @example
 * const source = createMessageSource({ messages: { de: { 'Size.user.name': 'zu kurz' } } });
 * source.getMessage(error, 'de-AT');
 */
export function createMessageSource(options: MessageSourceOptions = {}): MessageSource {
  return messageSourceWith(ENGLISH, options);
}

/** {@link createMessageSource} with other bundled languages than the core's. */
export function messageSourceWith(bundled: Catalog, options: MessageSourceOptions): MessageSource {
  assertKnownKeys('createMessageSource', options, MESSAGE_SOURCE_OPTIONS);
  return new Messages(options, bundled);
}

function assertOptions(options: MessageSourceOptions): void {
  const { languages, fallbackLanguage, namespace, i18n } = options;
  const areTags =
    Array.isArray(languages) && languages.length > 0 && languages.every(isLanguageTag);
  if (languages !== undefined && !areTags) {
    throw new TypeError("The option languages must list language tags, as in ['en', 'pt-BR'].");
  }
  if (fallbackLanguage !== undefined && !isLanguageTag(fallbackLanguage)) {
    throw new TypeError("The option fallbackLanguage must be a language tag, such as 'en'.");
  }
  if (namespace !== undefined && !i18n) {
    throw new TypeError('The option namespace belongs to an i18next instance. Give i18n too.');
  }
  assertByLanguage(options.messages ?? {});
  assertByLanguage(options.locales ?? {});
}

/** The message source of an app, whose messages i18next renders. */
export class Messages extends CatalogSource {
  readonly #options: MessageSourceOptions;
  readonly #instance: InstanceCatalog | undefined;
  #loadedLanguages: string | undefined;

  constructor(options: MessageSourceOptions, bundled: Catalog) {
    assertOptions(options);
    const fixed = withJavaQuotes(options.messages ?? {}, messagesCatalog);
    const instance = options.i18n && new InstanceCatalog(options.i18n, options.namespace);
    super(instance ? [fixed, instance] : [fixed], [localesCatalog(options.locales ?? {}), bundled]);
    this.#options = options;
    this.#instance = instance;
  }

  override async loadLanguage(locale = ''): Promise<string> {
    return (await this.loadWriter([locale])).language;
  }

  /** The writer for the first of the locales that a language can serve, once that is loaded. */
  async loadWriter(locales: readonly string[]): Promise<MessageWriter> {
    if (this.#instance?.hasBackend) {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const timeout = new Promise((resolve) => (timer = setTimeout(resolve, MAX_WAIT_MILLIS)));
      const loading = Promise.race([this.#load(this.#instance, locales), timeout]);
      await loading.finally(() => clearTimeout(timer));
    }
    const last = locales.length - 1;
    return this.writerFor(locales.find((locale, index) => index === last || this.choose(locale)));
  }

  async #load(instance: InstanceCatalog, locales: readonly string[]): Promise<void> {
    const load = instance.loader(this.#options.languages === undefined);
    const fallbacks = this.fallbackLanguages().map((language) => load(language, [language]));
    for (const language of locales.flatMap((locale) => parsePreferences(locale).wanted)) {
      if (language === '*') break;
      const candidates = [language, ...this.substitutesFor(language)];
      await Promise.all(candidates.map((candidate) => load(candidate, this.offered())));
      if (this.choose(language)) break;
    }
    await Promise.all(fallbacks);
  }

  override writerFor(locale: string | undefined): MessageWriter {
    // The app's instance can gain languages at any time.
    const loaded =
      this.#instance && [this.#instance.languages(), this.#instance.offered()].join(' ');
    if (loaded !== this.#loadedLanguages) {
      this.#loadedLanguages = loaded;
      this.forgetLanguages();
    }
    return super.writerFor(locale);
  }

  override format(
    value: unknown,
    placeholder: Placeholder,
    language: string,
    values: Wording['values'],
  ): unknown {
    const i18n = this.#instance?.i18n;
    return formatWith(
      i18n?.translator ? i18n : ownInstance(),
      value,
      placeholder,
      language,
      values,
    );
  }

  override defaultVariables(): object | undefined {
    return this.#instance?.i18n.options.interpolation?.defaultVariables;
  }

  protected override offered(): readonly string[] {
    return this.#options.languages ?? super.offered();
  }

  protected override fallbackLanguages(): readonly string[] {
    const { fallbackLanguage, languages } = this.#options;
    if (fallbackLanguage !== undefined) return [fallbackLanguage];
    const usual = this.#instance?.fallbacksFor(undefined) ?? [];
    const allowed = this.#allowed(usual.length > 0 ? usual : ['en']);
    return allowed.length > 0 ? allowed : (languages ?? []).slice(0, 1);
  }

  protected override substitutesFor(language: string): readonly string[] {
    if (!this.#instance) return [];
    const usual = this.#instance.fallbacksFor(undefined);
    const own = this.#instance.fallbacksFor(language);
    // A list that ends with the usual fallback languages must not rank them above a second choice.
    while (usual.includes(own.at(-1) ?? '')) own.pop();
    return this.#allowed(own);
  }

  /** Replaces each language with its best match in the option `languages`, or leaves it out. */
  #allowed(candidates: readonly string[]): readonly string[] {
    const { languages } = this.#options;
    if (!languages) return candidates;
    return candidates.flatMap((candidate) => matchingLanguages(candidate, languages).slice(0, 1));
  }
}
