import { BoundedCache } from '../cache/bounded-cache';
import { getOwn } from '../reflection/properties';
import { isLanguageTag } from './languages';
import { STANDARD_TEMPLATES, type Template } from './template';

/** One language's texts by key, flat or nested, as in an i18next JSON file. */
export interface Texts {
  readonly [key: string]: string | Texts;
}

/** A text in one language. Without plurals it has only the form `other`. */
export interface Text {
  readonly language: string;
  readonly plural: boolean;
  readonly forms: Partial<Record<Intl.LDMLPluralRule, Template>> & { readonly other: Template };
  /** The form for an error that has no number to count. */
  readonly uncounted: Template;
}

/** Texts in several languages. */
export interface Catalog {
  languages(): string[];
  find(language: string, key: string): Text | undefined;
}

const PLURAL_FORMS = ['zero', 'one', 'two', 'few', 'many'] as const;

// Codes hold map keys from requests, and no text has a key this long.
const MAX_KEY_LENGTH = 300;

/** Finds a string by a dotted key, however the key is divided between nesting levels. */
function findString(texts: unknown, key: string): string | undefined {
  if (typeof texts !== 'object' || texts === null) return undefined;
  const whole = getOwn(texts, key);
  if (typeof whole === 'string' && whole !== '') return whole;
  for (let dot = key.indexOf('.'); dot !== -1; dot = key.indexOf('.', dot + 1)) {
    const found = findString(getOwn(texts, key.slice(0, dot)), key.slice(dot + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Finds a text, or else its plural forms, in one language's JSON. */
export function findText(
  texts: unknown,
  language: string,
  key: string,
  templates: BoundedCache<Template> = STANDARD_TEMPLATES,
  pluralSeparator = '_',
): Text | undefined {
  if (key.length > MAX_KEY_LENGTH) return undefined;
  const plain = findString(texts, key);
  const formOf = (form: string): string | undefined =>
    findString(texts, `${key}${pluralSeparator}${form}`);
  // Polish and Russian use `other` for fractions alone, so their files often leave it out.
  const other =
    formOf('other') ??
    plain ??
    (formOf('one') && (formOf('many') ?? formOf('few') ?? formOf('one')));
  if (other === undefined) return undefined;
  const forms: Text['forms'] = { other: templates.get(other) };
  for (const form of PLURAL_FORMS) {
    const text = formOf(form);
    if (text !== undefined) forms[form] = templates.get(text);
  }
  const plural = other !== plain || Object.keys(forms).length > 1;
  return {
    language,
    plural,
    forms,
    uncounted: plain === undefined ? forms.other : templates.get(plain),
  };
}

/** A catalog of texts that do not change. */
export function fixedCatalog(byLanguage: Readonly<Record<string, Texts>>): Catalog {
  const caches = new Map(
    Object.entries(byLanguage).map(([language, texts]) => {
      if (typeof texts !== 'object' || texts === null || !isLanguageTag(language)) {
        throw new TypeError(`Texts go under their language, as in { en: { '${language}': … } }.`);
      }
      return [language, new BoundedCache((key) => findText(texts, language, key) ?? null)];
    }),
  );
  return {
    languages: () => [...caches.keys()],
    find: (language, key) => caches.get(language)?.get(key) ?? undefined,
  };
}
