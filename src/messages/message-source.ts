import en from '../../locales/en.json';
import { BoundedCache } from '../cache/bounded-cache';
import { assertKnownKeys } from '../diagnostics/declaration-errors';
import { type Catalog, fixedCatalog, type Text, type Texts } from './catalog';
import { formatValue, I18nextCatalog, type I18nextInstance } from './i18next-catalog';
import { isLanguageTag, matchingLanguages, negotiate, parsePreferences } from './languages';
import { type LanguageTexts, MessageWriter, type WriterHost } from './message-writer';
import { messageRequestOf, type MessageSourceResolvable } from './resolvable';

/** The options of {@link createMessageSource}. */
export interface MessageSourceOptions {
  /** The app's texts by language, flat or nested. They come before a constraint's `message`. */
  messages?: Readonly<Record<string, Texts>>;
  /** The app's own i18next instance, as a second source of such texts. It is never modified. */
  i18n?: I18nextInstance;
  /** The namespace of the texts in `i18n`. By default, its default namespace. */
  namespace?: string;
  /** Locale files that add a language to the bundled ones, or correct one. */
  locales?: Readonly<Record<string, Texts>>;
  /** The only languages to answer in. By default, all that have texts. */
  languages?: readonly string[];
  /** The language to use when the wanted one has no text. By default that of `i18n`, or English. */
  fallbackLanguage?: string;
}

/** Turns errors and codes into text. A `locale` is a language tag or an Accept-Language header. */
export interface MessageSource {
  /** The message for an error. */
  getMessage(error: MessageSourceResolvable, locale?: string): string;
  /** The text for a code, with positional or named arguments. */
  getMessage(
    code: string,
    args?: readonly unknown[] | Readonly<Record<string, unknown>> | null,
    locale?: string,
  ): string;
  /** Loads what a lazy i18next backend has for `locale`, and gives the language that will be used. */
  loadLanguage(locale?: string): Promise<string>;
}

// The core bundles English only, to keep browser bundles small.
const ENGLISH: Catalog = fixedCatalog({ en });

/** The names of {@link MessageSourceOptions}. */
export const MESSAGE_SOURCE_OPTIONS: readonly (keyof MessageSourceOptions)[] = [
  'messages',
  'i18n',
  'namespace',
  'locales',
  'languages',
  'fallbackLanguage',
];

/**
 * Makes a message source from the app's texts and the bundled ones.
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

function assertLanguageOptions(options: MessageSourceOptions): void {
  const { languages = ['en'], fallbackLanguage = 'en', namespace, i18n } = options;
  if (!Array.isArray(languages) || languages.length === 0 || !languages.every(isLanguageTag)) {
    throw new TypeError("The option languages must list language tags, as in ['en', 'pt-BR'].");
  }
  if (!isLanguageTag(fallbackLanguage)) {
    throw new TypeError("The option fallbackLanguage must be a language tag, such as 'en'.");
  }
  if (namespace !== undefined && !i18n) {
    throw new TypeError('The option namespace belongs to an i18next instance. Give i18n too.');
  }
}

/** The message source, with what the library itself needs of it. */
export class Messages implements MessageSource, WriterHost {
  readonly #options: MessageSourceOptions;
  readonly #i18next: I18nextCatalog | undefined;
  readonly #app: readonly Catalog[];
  readonly #locales: Catalog;
  readonly #bundled: Catalog;
  readonly #byLanguage = new BoundedCache((language) => this.#createWriter(language));
  readonly #byLocale = new BoundedCache((locale) =>
    this.#byLanguage.get(negotiate(locale, this.#offered()) ?? this.#fallbackLanguage),
  );
  #loadedLanguages = '';

  constructor(options: MessageSourceOptions, bundled: Catalog) {
    assertLanguageOptions(options);
    this.#bundled = bundled;
    this.#options = options;
    this.#i18next = options.i18n && new I18nextCatalog(options.i18n, options.namespace);
    const fixed = fixedCatalog(options.messages ?? {});
    this.#app = this.#i18next ? [fixed, this.#i18next] : [fixed];
    this.#locales = fixedCatalog(options.locales ?? {});
  }

  getMessage(
    codeOrError: MessageSourceResolvable | string,
    second?: unknown,
    locale?: string,
  ): string {
    if (typeof codeOrError !== 'string') {
      return this.writerFor(second as string | undefined).write(messageRequestOf(codeOrError));
    }
    const writer = this.writerFor(locale);
    writer.expectKey(codeOrError);
    const positional = Array.isArray(second) ? second : undefined;
    const values = positional ? undefined : (second as Record<string, unknown> | undefined);
    const wording = { code: codeOrError, values };
    return writer.write({ codes: [codeOrError], arguments: positional, wording });
  }

  async loadLanguage(locale = ''): Promise<string> {
    if (this.#i18next) {
      const mayGuess = this.#options.languages === undefined;
      await this.#i18next.load(this.#fallbackLanguage, this.#offered(), true);
      for (const language of parsePreferences(locale).wanted) {
        const isOffered = (): boolean => matchingLanguages(language, this.#offered()).length > 0;
        if (mayGuess || isOffered()) await this.#i18next.load(language, this.#offered(), mayGuess);
        if (isOffered()) break;
      }
    }
    return this.writerFor(locale).language;
  }

  /** Whether any language can serve `locale`. */
  serves(locale: string): boolean {
    return negotiate(locale, this.#offered()) !== undefined;
  }

  /** The writer for the best language for `locale`. */
  writerFor(locale: string | undefined): MessageWriter {
    // The app's instance can gain languages at any time.
    const loaded = this.#i18next?.languages().join() ?? '';
    if (loaded !== this.#loadedLanguages) {
      this.#loadedLanguages = loaded;
      this.#byLocale.clear();
      this.#byLanguage.clear();
    }
    return this.#byLocale.get(locale ?? '');
  }

  format(value: unknown, format: string, language: string): unknown {
    return this.#i18next
      ? this.#i18next.format(value, format, language)
      : formatValue(value, format, language);
  }

  defaultVariables(): object | undefined {
    return this.#i18next?.defaultVariables;
  }

  get #fallbackLanguage(): string {
    const { fallbackLanguage, languages } = this.#options;
    if (fallbackLanguage !== undefined) return fallbackLanguage;
    const usual = this.#i18next?.fallbackLanguage ?? 'en';
    return languages ? (matchingLanguages(usual, languages)[0] ?? languages[0] ?? usual) : usual;
  }

  #offered(): readonly string[] {
    const catalogs = [...this.#app, this.#locales, this.#bundled];
    return this.#options.languages ?? catalogs.flatMap((catalog) => catalog.languages());
  }

  #createWriter(language: string): MessageWriter {
    // English comes last because it is the one language that is sure to have every bundled text.
    const others = new Set([this.#fallbackLanguage, 'en']);
    others.delete(language);
    const fallbacks = [...others].map((other) => this.#textsIn(other));
    return new MessageWriter([this.#textsIn(language), ...fallbacks], this);
  }

  #textsIn(language: string): LanguageTexts {
    const app = shelvesFor(language, this.#app);
    const bundled = shelvesFor(language, [this.#locales, this.#bundled]);
    return {
      language,
      app: (keys) => {
        for (const key of app.length > 0 ? keys : []) {
          const text = findOnShelves(app, key);
          if (text) return text;
        }
        return undefined;
      },
      bundled: (key) => findOnShelves(bundled, key),
    };
  }
}

/** One language of one catalog. */
type Shelf = readonly [catalog: Catalog, language: string];

function shelvesFor(language: string, catalogs: readonly Catalog[]): Shelf[] {
  const available = [...new Set(catalogs.flatMap((catalog) => catalog.languages()))];
  const matches = matchingLanguages(language, available);
  // Another region's texts stand in only where the language itself has none: en-GB is not for en.
  const isParent = (name: string): boolean => `${language}-`.startsWith(`${name}-`);
  return matches
    .filter((name, rank) => rank === 0 || isParent(name) || !name.includes('-'))
    .flatMap((name) => catalogs.map((catalog): Shelf => [catalog, name]))
    .filter(([catalog, name]) => catalog.languages().includes(name));
}

function findOnShelves(shelves: readonly Shelf[], key: string): Text | undefined {
  for (const [catalog, language] of shelves) {
    const text = catalog.find(language, key);
    if (text) return text;
  }
  return undefined;
}

let plain: Messages | undefined;

/** The source with no texts of the app's. */
export function plainMessages(): Messages {
  return (plain ??= new Messages({}, ENGLISH));
}
