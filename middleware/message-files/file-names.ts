import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { warn } from '../../src/diagnostics/warnings';
import { canonicalTag, isLanguageTag } from '../../src/messages/languages';

/** A file of messages, by its path from the folder. */
export interface MessageFile {
  readonly name: string;
  readonly language: string;
  /** Where two files of one language have the same key, the one with the higher rank wins. */
  readonly rank: number;
}

const EXTENSION = /\.(json|properties)$/i;
const SPRING_BUNDLE = /^(validation)?messages(?:_|$)/i;
const LANGUAGE_SUFFIX = /(?:^|_)([a-z]{2,3}(?:[-_][A-Z][a-z]{3})?(?:[-_](?:[A-Za-z]{2}|\d{3}))?)$/;
// A Spring app keeps its settings in the folder of its messages.
const NOT_MESSAGES = /^(\.|(application|bootstrap|log4j2?|logging|package|tsconfig)\b)/;

/** The tag for `de_AT`, or `undefined` if the word is no known language, as with `app`. */
function knownLanguage(word: string): string | undefined {
  const tag = isLanguageTag(word) ? canonicalTag(word) : undefined;
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return tag !== undefined && names.of(new Intl.Locale(tag).language) ? tag : undefined;
}

/** Splits `errors_de_AT` into the name of its bundle and its language. */
function splitName(stem: string): { bundle: string; language: string } | undefined {
  const spring = SPRING_BUNDLE.exec(stem);
  const match = spring ? undefined : LANGUAGE_SUFFIX.exec(stem);
  const language = knownLanguage(spring ? stem.slice(spring[0].length) : (match?.[1] ?? ''));
  return language === undefined ? undefined : { bundle: stem.slice(0, match?.index), language };
}

const byRank = (a: MessageFile, b: MessageFile): number =>
  a.rank - b.rank || (a.name < b.name ? -1 : 1);

/** All message files of a folder, each after those that it overrides. */
export function messageFilesIn(folder: string, defaultLanguage: string): MessageFile[] {
  const names = readdirSync(folder).filter(
    (name) => EXTENSION.test(name) && !NOT_MESSAGES.test(name),
  );
  const stems = names.map((name) => name.replace(EXTENSION, ''));
  const parts = stems.map(splitName);
  const files = stems.flatMap((stem, index) => {
    const name = names[index] as string;
    const language = parts[index]?.language;
    const isBase =
      /^(validation)?messages$/i.test(stem) || parts.some((part) => part?.bundle === stem);
    if (language === undefined && !isBase) {
      const problem = `The name of ${join(folder, name)} gives no language. Name it like de.json or messages_de_AT.properties.`;
      if (SPRING_BUNDLE.test(stem)) throw new Error(problem);
      warn(`${problem} The file is ignored.`);
      return [];
    }
    // As in Spring Boot, messages come before ValidationMessages, and a language before its base file.
    const rank = (/^validation/i.test(stem) ? 0 : 2) + (language === undefined ? 0 : 1);
    return [{ name, language: language ?? defaultLanguage, rank }];
  });
  return files.sort(byRank);
}

/** The files of a bundle such as `errors` or `i18n/errors`, with its base file first. */
export function filesOfBundle(
  folder: string,
  bundle: string,
  defaultLanguage: string,
): MessageFile[] {
  const start = basename(bundle);
  const files = readdirSync(join(folder, dirname(bundle))).flatMap((file) => {
    if (!EXTENSION.test(file)) return [];
    const stem = file.replace(EXTENSION, '');
    const name = join(dirname(bundle), file);
    if (stem === start) return [{ name, language: defaultLanguage, rank: 0 }];
    // `errors_admin_de` belongs to another bundle than `errors`.
    const language = stem.startsWith(`${start}_`) && knownLanguage(stem.slice(start.length + 1));
    return language ? [{ name, language, rank: 1 }] : [];
  });
  if (files.length === 0) {
    throw new Error(`there is no file such as ${bundle}.properties or ${bundle}_de.properties.`);
  }
  return files.sort(byRank);
}
