import { getOwn } from '../reflection/properties';
import { isLanguageTag } from './languages';
import type { MessageRequest, Wording } from './resolvable';
import type { Template } from './template';

/** One language's messages by key, flat or nested, as in an i18next JSON file. */
export interface Texts {
  readonly [key: string]: string | Texts;
}

/** Whom a message is written for. */
export interface Audience {
  readonly language: string;
  /** The languages in which the app's messages are looked up, best first. */
  readonly appLanguages: readonly string[];
}

/** The form of a message that fits one error. It still lacks the error's values. */
export interface MessageForm {
  readonly template: Template;
  /** The number that chose the form, which fills `{{count}}`. */
  readonly count?: number | undefined;
}

/** A message in one language, with all its plural forms. */
export interface Message {
  formFor(request: MessageRequest, audience: Audience): MessageForm;
}

/** Messages in several languages. */
export interface Catalog {
  /** Whether its messages can change while the app runs. */
  readonly isLive: boolean;
  /** Whether a reader gets only its best language, so that `de` fills no gaps in `de-AT`. */
  readonly hasNoParents?: boolean;
  languages(): string[];
  /** The languages that are a reason to answer in them, if those are not all. */
  offered?(): string[];
  /** `values` are the error's named values, of which `context` and `ordinal` choose a variant. */
  find(language: string, key: string, values?: Wording['values']): Message | undefined;
}

/** The strings that a message has: under its key itself, and under each plural suffix. */
export type Strings = Partial<Record<'plain' | Intl.LDMLPluralRule, string>>;

/** The plural suffixes, in the order in which they stand in for a missing one. */
export const PLURAL_FORMS = ['other', 'many', 'few', 'one', 'two', 'zero'] as const;

// Codes hold map keys that clients choose. No message has a key this long, so it is not looked up.
const MAX_KEY_LENGTH = 300;

/** Finds a string or a list by its key, however the key is divided between levels of nesting. */
export function findEntry(
  texts: unknown,
  key: string,
  separator: string | false = '.',
): string | unknown[] | undefined {
  if (typeof texts !== 'object' || texts === null) return undefined;
  const whole = getOwn(texts, key);
  if ((typeof whole === 'string' && whole !== '') || Array.isArray(whole)) return whole;
  if (!separator) return undefined;
  for (let at = key.indexOf(separator); at !== -1; at = key.indexOf(separator, at + 1)) {
    const branch = getOwn(texts, key.slice(0, at));
    const found = branch && findEntry(branch, key.slice(at + separator.length), separator);
    if (found) return found as string | unknown[];
  }
  return undefined;
}

/** Collects the strings of a key with `read`, or gives `undefined` if the key has no message. */
export function findStrings(
  key: string,
  read: (key: string) => unknown,
  pluralSeparator = '_',
): Strings | undefined {
  if (key.length > MAX_KEY_LENGTH) return undefined;
  const strings: Strings = {};
  const add = (form: keyof Strings): boolean => {
    const found = read(form === 'plain' ? key : key + pluralSeparator + form);
    if (typeof found === 'string' && found !== '') strings[form] = found;
    return form in strings;
  };
  // Polish and Russian use `other` only for fractions, so their files often have no such form.
  if (!add('plain') && !add('other') && !add('one')) return undefined;
  for (const form of PLURAL_FORMS) if (!(form in strings)) add(form);
  return strings;
}

/** Throws unless an option holds an object of messages under each language. */
export function assertByLanguage(byLanguage: Readonly<Record<string, Texts>>): void {
  if (typeof byLanguage === 'string' && byLanguage !== '') {
    throw new TypeError(`Give the messages, not their path: loadMessages('${byLanguage}').`);
  }
  for (const [language, texts] of Object.entries(byLanguage)) {
    if (typeof texts !== 'object' || texts === null || !isLanguageTag(language)) {
      throw new TypeError(`Messages go under their language, as in { en: { '${language}': … } }.`);
    }
  }
}
