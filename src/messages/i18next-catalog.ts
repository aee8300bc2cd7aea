import { createInstance } from 'i18next';
import { type Catalog, findText, type Text } from './catalog';
import { canonicalTag, matchingLanguages } from './languages';
import { templateParser } from './template';

/** An i18next instance, release 23 to 27. Loosely typed, as each release has its own types. */
export interface I18nextInstance {
  readonly options: object;
  readonly services: object;
  getDataByLanguage(language: string): unknown;
}

/** The parts of an instance that are read. None is ever written. */
interface Internals {
  readonly options: {
    readonly ns?: string | readonly string[];
    readonly defaultNS?: string | readonly string[] | false;
    readonly fallbackNS?: string | readonly string[] | false;
    readonly fallbackLng?: unknown;
    readonly supportedLngs?: readonly string[] | false;
    readonly pluralSeparator?: string;
    readonly interpolation?: { prefix?: string; suffix?: string; defaultVariables?: object };
  };
  readonly services: {
    readonly resourceStore?: { readonly data: Record<string, Record<string, object | undefined>> };
    readonly interpolator?: { format: Format };
    readonly backendConnector?: Connector;
  };
}

interface Connector {
  readonly backend?: unknown;
  load(languages: string[], namespaces: string[], done: () => void): void;
  read(
    language: string,
    namespace: string,
    method: 'read',
    tried: undefined,
    wait: undefined,
    done: (error: unknown, texts?: object) => void,
  ): void;
}

type Format = (value: unknown, format: string, language: string, options: object) => unknown;

// The backend remembers every language it was asked for, and clients can invent regions forever.
const MAX_GUESSED_REGIONS = 100;

let ownInstance: Internals | undefined;

/** Applies an i18next format, such as `number` or `datetime`, without an instance of the app's. */
export function formatValue(value: unknown, format: string, language: string): unknown {
  if (!ownInstance) {
    const instance = createInstance();
    void instance.init({ lng: 'en', fallbackLng: false, resources: {}, initAsync: false });
    ownInstance = instance as unknown as Internals;
  }
  return ownInstance.services.interpolator?.format(value, format, language, {});
}

/**
 * The texts of the app's i18next instance. They are read from its store rather than through `t()`,
 * where the instance's settings could escape a value, read it as a template or switch the language.
 */
export class I18nextCatalog implements Catalog {
  readonly #i18n: Internals;
  readonly #namespace: string | undefined;
  readonly #loads = new Map<string, Promise<unknown>>();
  /** By language, the namespaces that were read past the instance's store. */
  readonly #unlisted = new Map<string, Map<string, object>>();
  #guessedRegions = 0;
  #templates: ReturnType<typeof templateParser> | undefined;

  constructor(i18n: I18nextInstance, namespace: string | undefined) {
    if (typeof i18n.getDataByLanguage !== 'function') {
      throw new TypeError('The option i18n must be an i18next instance.');
    }
    this.#i18n = i18n as Internals;
    this.#namespace = namespace;
  }

  get #namespaces(): string[] {
    const { defaultNS, fallbackNS } = this.#i18n.options;
    return [this.#namespace ?? (defaultNS || 'translation'), fallbackNS || []].flat();
  }

  /** The instance's first fallback language. */
  get fallbackLanguage(): string | undefined {
    const { fallbackLng } = this.#i18n.options;
    const [first] = [
      (fallbackLng as { default?: unknown } | undefined)?.default ?? fallbackLng,
    ].flat();
    return typeof first === 'string' && first !== 'dev' ? first : undefined;
  }

  /** The instance's values for placeholders that an error does not fill. */
  get defaultVariables(): object | undefined {
    return this.#i18n.options.interpolation?.defaultVariables;
  }

  languages(): string[] {
    const namespaces = this.#namespaces;
    const hasTexts = (texts: object | undefined): boolean => {
      for (const _key in texts) return true;
      return false;
    };
    const stored = Object.keys(this.#i18n.services.resourceStore?.data ?? {});
    return [...new Set([...stored, ...this.#unlisted.keys()])].filter((language) =>
      namespaces.some((namespace) => hasTexts(this.#bundle(language, namespace))),
    );
  }

  #bundle(language: string, namespace: string): object | undefined {
    const stored = this.#i18n.services.resourceStore?.data[language]?.[namespace];
    return stored ?? this.#unlisted.get(language)?.get(namespace);
  }

  find(language: string, key: string): Text | undefined {
    const { interpolation, pluralSeparator } = this.#i18n.options;
    this.#templates ??= templateParser(
      interpolation?.prefix ?? '{{',
      interpolation?.suffix ?? '}}',
    );
    for (const namespace of this.#namespaces) {
      const texts = this.#bundle(language, namespace);
      const text = findText(texts, language, key, this.#templates, pluralSeparator);
      if (text) return text;
    }
    return undefined;
  }

  /** Applies one of the instance's formats. */
  format(value: unknown, format: string, language: string): unknown {
    const { interpolator } = this.#i18n.services;
    return interpolator
      ? interpolator.format(value, format, language, {})
      : formatValue(value, format, language);
  }

  /**
   * Has the backend load what may serve a reader of `language`. `loadLanguages` is not used,
   * because it adds to the instance's `preload` setting.
   */
  async load(language: string, offered: readonly string[], mayGuess: boolean): Promise<void> {
    const connector = this.#i18n.services.backendConnector;
    if (!connector?.backend) return;
    const { supportedLngs } = this.#i18n.options;
    const candidates = supportedLngs
      ? matchingLanguages(language, supportedLngs)
      : [...matchingLanguages(language, offered), ...this.#guesses(language, mayGuess)];
    const loads = candidates.map((candidate) => {
      const load =
        this.#loads.get(candidate) ??
        Promise.all(this.#namespaces.map((name) => this.#fetch(connector, candidate, name)));
      this.#loads.set(candidate, load);
      return load;
    });
    await Promise.all(loads);
  }

  /** Storing a namespace that the instance does not list would add it to the `ns` setting. */
  #fetch(connector: Connector, language: string, namespace: string): Promise<void> {
    return new Promise((resolve) => {
      if ([this.#i18n.options.ns].flat().includes(namespace)) {
        return connector.load([language], [namespace], () => resolve());
      }
      connector.read(language, namespace, 'read', undefined, undefined, (error, texts) => {
        const bundles = this.#unlisted.get(language) ?? new Map<string, object>();
        if (!error && texts) this.#unlisted.set(language, bundles.set(namespace, texts));
        resolve();
      });
    });
  }

  /** A backend cannot list its languages, so the only way to find one is to ask for it. */
  #guesses(language: string, mayGuess: boolean): string[] {
    const [base = ''] = (canonicalTag(language) ?? '').split('-');
    if (!this.#loads.has(base) && !(base && Intl.PluralRules.supportedLocalesOf(base).length))
      return [];
    if (language === base || this.#loads.has(language)) return [language, base];
    if (!mayGuess || this.#guessedRegions >= MAX_GUESSED_REGIONS) return [base];
    this.#guessedRegions++;
    return [language, base];
  }
}
