import { BoundedCache } from '../cache/bounded-cache';
import type { Catalog, Message } from './catalog';
import { javaKeysOf } from './java-keys';
import { covers, matchingLanguages } from './languages';
import type { Wording } from './resolvable';

/** One language of one catalog. */
type Section = readonly [catalog: Catalog, language: string];

function sectionsFor(language: string, catalogs: readonly Catalog[]): Section[] {
  const available = [...new Set(catalogs.flatMap((catalog) => catalog.languages()))];
  // Another region is used only if it is the best match, so `en-GB` does not fill gaps in `en`.
  return matchingLanguages(language, available)
    .filter((name, rank) => rank === 0 || covers(name, language) || !name.includes('-'))
    .flatMap((name) => catalogs.map((catalog): Section => [catalog, name]))
    .filter(([catalog, name]) => catalog.languages().includes(name))
    .filter(
      ([catalog], index, all) =>
        !catalog.hasNoParents || index === all.findIndex(([other]) => other === catalog),
    );
}

function findIn(
  sections: readonly Section[],
  keys: readonly string[],
  values?: Wording['values'],
): Message | undefined {
  for (const key of keys) {
    for (const [catalog, language] of sections) {
      const message = catalog.find(language, key, values);
      if (message) return message;
    }
  }
  return undefined;
}

/** The messages that can serve a reader of one language: those of `de-AT` and `de`, for example. */
export class LanguageMessages {
  readonly language: string;
  readonly #app: readonly Section[];
  readonly #bundled: readonly Section[];
  /** The results of {@link app}, unless the app's messages can change. */
  readonly #byCodes: WeakMap<readonly string[], Message | null> | undefined;
  readonly #javaDefaults: BoundedCache<Message | null> | undefined;

  constructor(language: string, app: readonly Catalog[], bundled: readonly Catalog[]) {
    this.language = language;
    this.#app = sectionsFor(language, app);
    this.#bundled = sectionsFor(language, bundled);
    const fixed = this.#app.filter(([catalog]) => !catalog.isLive);
    if (fixed.length === this.#app.length) this.#byCodes = new WeakMap();
    if (fixed.length > 0) {
      this.#javaDefaults = new BoundedCache((code) => findIn(fixed, javaKeysOf(code)) ?? null);
    }
  }

  /** The languages of the app's that this reader gets, best first. */
  get appLanguages(): string[] {
    return this.#app.map(([, language]) => language);
  }

  /** The app's message for the first of the keys that has one. */
  app(keys: readonly string[], values?: Wording['values']): Message | undefined {
    if (this.#app.length === 0) return undefined;
    const hasVariants = values?.context !== undefined || values?.ordinal !== undefined;
    const cache = hasVariants ? undefined : this.#byCodes;
    const known = cache?.get(keys);
    if (known !== undefined) return known ?? undefined;
    const message = findIn(this.#app, keys, values);
    // The errors of one field share a frozen list of codes. Any other list could change.
    if (Object.isFrozen(keys)) cache?.set(keys, message ?? null);
    return message;
  }

  /** The app's replacement for a constraint's default message, under the key that Java uses. */
  javaDefault(code: string): Message | undefined {
    return this.#javaDefaults?.get(code) ?? undefined;
  }

  /** The message from the first of the locale files that has either key. */
  bundled(key: string, broaderKey?: string): Message | undefined {
    for (const [catalog, language] of this.#bundled) {
      const message =
        catalog.find(language, key) ?? (broaderKey && catalog.find(language, broaderKey));
      if (message) return message;
    }
    return undefined;
  }
}
