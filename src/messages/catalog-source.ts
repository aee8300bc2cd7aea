import en from '../../locales/en.json';
import { BoundedCache } from '../cache/bounded-cache';
import { bundledCatalog } from './bundled-catalog';
import type { Catalog } from './catalog';
import { formatWithIntl } from './intl-formats';
import { LanguageMessages } from './language-messages';
import { type LanguageChoice, negotiate } from './languages';
import { MessageWriter, type WriterHost } from './message-writer';
import { messageRequestOf, type MessageSourceResolvable, type Wording } from './resolvable';
import type { Placeholder } from './template';

type MessageArguments = readonly unknown[] | Readonly<Record<string, unknown>> | null;

/** Turns errors and codes into messages. A `locale` is a language tag or an Accept-Language header. */
export interface MessageSource {
  /** The message for an error. */
  getMessage(error: MessageSourceResolvable, locale?: string): string;
  /**
   * The app's message for a code, or else `defaultMessage` with the arguments filled in. Pass all
   * four, since a third argument alone is the locale.
   */
  getMessage<Default extends string | null | undefined>(
    code: string,
    args: MessageArguments | undefined,
    defaultMessage: Default,
    locale: string | undefined,
  ): string | Default;
  /** The message for a code, with positional or named arguments. */
  getMessage(code: string, args?: MessageArguments, locale?: string): string;
  /** Loads what a lazy i18next backend has for `locale`, and gives the language that will be used. */
  loadLanguage(locale?: string): Promise<string>;
}

/** The core bundles English only, to keep browser bundles small. */
export const ENGLISH: Catalog = bundledCatalog({ en: () => en });

/** A message source that reads catalogs. It imports no i18next, so a browser bundle needs none. */
export class CatalogSource implements MessageSource, WriterHost {
  readonly #app: readonly Catalog[];
  readonly #bundled: readonly Catalog[];
  /** Keyed by the reader's language and then its fallback languages, with spaces between them. */
  readonly #byLanguages = new BoundedCache((languages) => {
    const [first, ...rest] = languages
      .split(' ')
      .map((language) => new LanguageMessages(language, this.#app, this.#bundled));
    return new MessageWriter([first as LanguageMessages, ...rest], this);
  });
  readonly #byLocale = new BoundedCache((locale) => {
    const fallback = this.fallbackLanguages();
    const choice = this.choose(locale);
    const chosen = choice ? [choice.language, ...this.substitutesFor(choice.wanted)] : [];
    // English comes last because it is the one language that is sure to have every bundled message.
    return this.#byLanguages.get([...new Set([...chosen, ...fallback, 'en'])].join(' '));
  });
  #latest: { locale: string | undefined; writer: MessageWriter } | undefined;

  constructor(app: readonly Catalog[], bundled: readonly Catalog[]) {
    this.#app = app;
    this.#bundled = bundled;
  }

  getMessage(codeOrError: MessageSourceResolvable | string, ...rest: unknown[]): string;
  getMessage(
    codeOrError: MessageSourceResolvable | string,
    second?: unknown,
    ...rest: unknown[]
  ): string | null | undefined {
    if (typeof codeOrError !== 'string') {
      return this.writerFor(second as string | undefined).write(messageRequestOf(codeOrError));
    }
    const writer = this.writerFor(rest[rest.length > 1 ? 1 : 0] as string | undefined);
    const positional = Array.isArray(second) ? second : undefined;
    const values = positional ? undefined : (second as Wording['values']);
    const wording = { code: codeOrError, values };
    const request = { codes: [codeOrError], arguments: positional, wording };
    if (rest.length > 1) return writer.writeOr(request, rest[0] as string | null | undefined);
    writer.expectKey(codeOrError, values);
    return writer.write(request);
  }

  async loadLanguage(locale?: string): Promise<string> {
    return this.writerFor(locale).language;
  }

  /** The writer for the best language for `locale`. */
  writerFor(locale: string | undefined): MessageWriter {
    // The errors of one input are written one after another, for one locale.
    if (!this.#latest || this.#latest.locale !== locale) {
      this.#latest = { locale, writer: this.#byLocale.get(locale ?? '') };
    }
    return this.#latest.writer;
  }

  format(
    value: unknown,
    { format = '' }: Placeholder,
    language: string,
    _values: Wording['values'],
  ): unknown {
    return formatWithIntl(value, format, language);
  }

  defaultVariables(): object | undefined {
    return undefined;
  }

  /** The best language for `locale`, if any can serve it. */
  protected choose(locale: string): LanguageChoice | undefined {
    const [fallback = 'en'] = this.fallbackLanguages();
    return negotiate(locale, this.offered(), fallback, (wanted) => this.substitutesFor(wanted));
  }

  /** The languages that a request can be answered in. */
  protected offered(): readonly string[] {
    return [...this.#app, ...this.#bundled].flatMap(
      (catalog) => catalog.offered?.() ?? catalog.languages(),
    );
  }

  /** The languages to try, for any reader, when the reader's own has no message. */
  protected fallbackLanguages(): readonly string[] {
    return ['en'];
  }

  /** The languages to try before those, for readers of one language. */
  protected substitutesFor(_language: string): readonly string[] {
    return [];
  }

  /** Drops the writers, which were made for the languages that the catalogs had then. */
  protected forgetLanguages(): void {
    this.#latest = undefined;
    this.#byLocale.clear();
    this.#byLanguages.clear();
  }
}

let plain: CatalogSource | undefined;

/** The source that has only the bundled English messages. */
export function plainMessages(): CatalogSource {
  return (plain ??= new CatalogSource([], [ENGLISH]));
}
