import { BoundedCache } from '../../cache/bounded-cache';
import {
  type Catalog,
  findEntry,
  findStrings,
  type Message,
  PLURAL_FORMS,
  type Strings,
  type Texts,
} from '../catalog';
import type { Wording } from '../resolvable';
import { DECLARED_TEMPLATES, type Template, templatesWith } from '../template';
import { AppMessage } from './app-message';
import { BackendLoader } from './backend-loader';
import { type I18nextInstance, type Instance, ownInstance } from './instance';
import type { Resources } from './resources';
import { findVariant } from './variants';

/** The catalog for the option `messages`. It does not load i18next until it finds a message. */
export function messagesCatalog(byLanguage: Readonly<Record<string, Texts>>): Catalog {
  const namespace = 'translation';
  const texts = new Map(Object.entries(byLanguage));
  const resources: Resources = {
    get i18n() {
      return ownInstance();
    },
    namespaces: [namespace],
    bundle: (language, name) => (name === namespace ? texts.get(language) : undefined),
    parse: (message) => DECLARED_TEMPLATES.get(message),
  };
  const finders = new Map(
    [...texts].map(([language, bundle]) => {
      const cache = new BoundedCache((key) => {
        const strings = findStrings(key, (fullKey) => findEntry(bundle, fullKey));
        return strings
          ? new AppMessage(resources, { language, namespace, key }, strings, false)
          : null;
      });
      return [language, (key: string) => cache.get(key)];
    }),
  );
  return {
    isLive: false,
    languages: () => [...texts.keys()],
    find(language, key, values) {
      const find = finders.get(language);
      return find && findVariant(key, values, {}, find);
    },
  };
}

function hasKeys(texts: object | undefined): boolean {
  for (const _key in texts) return true;
  return false;
}

function areEqual(a: Strings, b: Strings): boolean {
  return a.plain === b.plain && PLURAL_FORMS.every((form) => a[form] === b[form]);
}

/** The catalog for the option `i18n`. It reads the instance anew each time, to see its changes. */
export class InstanceCatalog implements Catalog, Resources {
  readonly isLive = true;
  readonly i18n: Instance;
  readonly #namespace: string | undefined;
  readonly #loader: BackendLoader;
  /** Holds, for each language, namespace and key, the message that was last found there. */
  readonly #found = new BoundedCache<{ message?: AppMessage }>(() => ({}));
  #templates: BoundedCache<Template> | undefined;

  constructor(i18n: I18nextInstance, namespace: string | undefined) {
    if (typeof i18n.getDataByLanguage !== 'function') {
      throw new TypeError('The option i18n must be an i18next instance. Call its init() first.');
    }
    this.i18n = i18n as Instance;
    this.#namespace = namespace;
    this.#loader = new BackendLoader(this.i18n);
  }

  get namespaces(): readonly string[] {
    const { defaultNS, fallbackNS } = this.i18n.options;
    const own = this.#namespace ?? (defaultNS || 'translation');
    const names = typeof own === 'string' ? [own] : own;
    return fallbackNS ? names.concat(fallbackNS) : names;
  }

  get hasBackend(): boolean {
    return Boolean(this.i18n.services.backendConnector?.backend);
  }

  get hasNoParents(): boolean {
    return this.i18n.options.load === 'currentOnly';
  }

  /** The languages with messages in any namespace, since a code such as `errors:taken` may name it. */
  languages(): string[] {
    const stored = this.i18n.services.resourceStore?.data ?? {};
    const { unlisted } = this.#loader;
    return [...new Set([...Object.keys(stored), ...unlisted.keys()])].filter(
      (language) =>
        this.#isUsed(language) &&
        [
          ...Object.values(stored[language] ?? {}),
          ...(unlisted.get(language)?.values() ?? []),
        ].some(hasKeys),
    );
  }

  offered(): string[] {
    if (this.#namespace === undefined) return this.languages();
    const { namespaces } = this;
    return this.languages().filter((language) =>
      namespaces.some((namespace) => hasKeys(this.bundle(language, namespace))),
    );
  }

  /** Under `load: 'languageOnly'`, `t()` reads a region such as `de-AT` only as a fallback language. */
  #isUsed(language: string): boolean {
    const { load, fallbackLng } = this.i18n.options;
    if (load !== 'languageOnly' || !/[-_]/.test(language)) return true;
    const isMap = typeof fallbackLng === 'object' && fallbackLng !== null;
    return (isMap ? Object.values(fallbackLng).flat() : this.fallbacksFor(undefined)).includes(
      language,
    );
  }

  /** What the setting `fallbackLng` gives for a language, or for none in particular. */
  fallbacksFor(language: string | undefined): string[] {
    const { options, services } = this.i18n;
    try {
      const codes = [
        services.languageUtils?.getFallbackCodes(options.fallbackLng, language),
      ].flat();
      return codes.filter((code): code is string => typeof code === 'string' && code !== 'dev');
    } catch (error) {
      // The setting may be a function that expects always to get a language.
      if (language === undefined) return [];
      throw error;
    }
  }

  bundle(language: string, namespace: string): object | undefined {
    const stored = this.i18n.services.resourceStore?.data[language]?.[namespace];
    return stored ?? this.#loader.unlisted.get(language)?.get(namespace);
  }

  parse(message: string): Template {
    const { prefix = '{{', suffix = '}}' } = this.i18n.options.interpolation ?? {};
    return (this.#templates ??= templatesWith(prefix, suffix)).get(message);
  }

  find(language: string, code: string, values?: Wording['values']): Message | undefined {
    const { options } = this.i18n;
    // `errors:taken` names a namespace only if there is one, since a map key may hold a colon too.
    const separator = options.nsSeparator ?? ':';
    const end = separator && separator !== options.keySeparator ? code.indexOf(separator) : -1;
    const named = end > 0 && hasKeys(this.bundle(language, code.slice(0, end)));
    const key = named ? code.slice(end + String(separator).length) : code;
    for (const namespace of named ? [code.slice(0, end)] : this.namespaces) {
      const find = (variant: string): Message | undefined =>
        this.#findIn(language, namespace, variant);
      const message = findVariant(key, values, options, find);
      if (message) return message;
    }
    return undefined;
  }

  #findIn(language: string, namespace: string, key: string): Message | undefined {
    const { keySeparator, pluralSeparator, joinArrays } = this.i18n.options;
    const bundle = this.bundle(language, namespace);
    const read = (fullKey: string): unknown => {
      const entry = findEntry(bundle, fullKey, keySeparator);
      return Array.isArray(entry) && typeof joinArrays === 'string'
        ? entry.join(joinArrays)
        : entry;
    };
    const strings = findStrings(key, read, pluralSeparator);
    if (!strings) return undefined;
    const found = this.#found.get(`${language}|${namespace}|${key}`);
    if (!found.message || !areEqual(found.message.strings, strings)) {
      found.message = new AppMessage(this, { language, namespace, key }, strings, true);
    }
    return found.message;
  }

  /**
   * Makes the function that loads languages for one request, and asks for each at most once.
   * With `mayGuess`, it also asks for languages that are not among those offered.
   */
  loader(mayGuess: boolean): (language: string, offered: readonly string[]) => Promise<unknown> {
    // A message may nest one from any namespace that the instance lists.
    const namespaces = new Set(this.namespaces.concat(this.i18n.options.ns ?? []));
    const loads = new Map<string, Promise<unknown>>();
    const load = (language: string): Promise<unknown> => {
      const loading =
        loads.get(language) ??
        Promise.all([...namespaces].map((namespace) => this.#loader.load(language, namespace)));
      loads.set(language, loading);
      return loading;
    };
    return (language, offered) =>
      Promise.all(
        this.#loader
          .candidates(language, offered, mayGuess)
          .filter((one) => this.#isUsed(one))
          .map(load),
      );
  }
}
