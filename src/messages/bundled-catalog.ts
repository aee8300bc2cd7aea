import { BoundedCache } from '../cache/bounded-cache';
import {
  type Catalog,
  findEntry,
  findStrings,
  type Message,
  PLURAL_FORMS,
  type Strings,
  type Texts,
} from './catalog';
import { pluralFormOf } from './languages';
import { countFor } from './placeholder-values';
import { LOCALE_TEMPLATES } from './template';

function bundledMessage(strings: Strings, language: string): Message {
  const { plain, zero } = strings;
  const anyPlural = PLURAL_FORMS.map((form) => strings[form]).find(Boolean);
  const other = strings.other ?? plain ?? anyPlural ?? '';
  const uncounted = { template: LOCALE_TEMPLATES.get(plain ?? other) };
  if (anyPlural === undefined) return { formFor: () => uncounted };
  const otherTemplate = LOCALE_TEMPLATES.get(other);
  return {
    formFor(request) {
      const count = countFor(otherTemplate, request);
      if (count === undefined) return uncounted;
      const form = (count === 0 && zero) || (strings[pluralFormOf(language, count)] ?? other);
      return { template: LOCALE_TEMPLATES.get(form), count };
    },
  };
}

/** A catalog of locale files. A language's function is not called until that language is needed. */
export function bundledCatalog(byLanguage: Readonly<Record<string, () => Texts>>): Catalog {
  const caches = new Map(
    Object.entries(byLanguage).map(([language, load]) => [
      language,
      new BoundedCache((key) => {
        const texts = load();
        const strings = findStrings(key, (fullKey) => findEntry(texts, fullKey));
        return strings ? bundledMessage(strings, language) : null;
      }),
    ]),
  );
  return {
    isLive: false,
    languages: () => [...caches.keys()],
    find: (language, key) => caches.get(language)?.get(key) ?? undefined,
  };
}

/** The catalog for the option `locales`. */
export function localesCatalog(locales: Readonly<Record<string, Texts>>): Catalog {
  return bundledCatalog(
    Object.fromEntries(Object.entries(locales).map(([tag, texts]) => [tag, () => texts])),
  );
}
