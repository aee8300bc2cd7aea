import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assertKnownKeys } from '../../src/diagnostics/declaration-errors';
import { warn } from '../../src/diagnostics/warnings';
import type { Texts } from '../../src/messages/catalog';
import { canonicalTag, isLanguageTag } from '../../src/messages/languages';
import { isPlainObject } from '../../src/reflection/properties';
import { decodeFile, lineAt } from './decode';
import { withTypeKeys } from './java-types';
import { parseProperties } from './properties';

interface MessageFile {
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

function messageFilesIn(folder: string, defaultLanguage: string): MessageFile[] {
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
  return files.sort((a, b) => a.rank - b.rank || (a.name < b.name ? -1 : 1));
}

/** The messages of a nested object, under dotted keys. Throws for a value that is no message. */
function flatten(texts: object, prefix = ''): [string, string][] {
  return Object.entries(texts).flatMap(([name, value]: [string, unknown]): [string, string][] => {
    if (typeof value === 'string') return [[prefix + name, value]];
    if (isPlainObject(value)) return flatten(value, `${prefix}${name}.`);
    throw new Error(`"${prefix}${name}" must be a string, or an object of strings.`);
  });
}

function parseJson(text: string): [string, string][] {
  let texts: unknown;
  try {
    texts = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)$/.exec(message)?.[1];
    const line = position === undefined ? '' : ` (line ${lineAt(text, Number(position))})`;
    throw new Error(`it is not valid JSON. ${message}${line}.`, { cause: error });
  }
  if (!isPlainObject(texts))
    throw new Error('it must hold one object, with a message for each key.');
  return flatten(texts);
}

function readMessages(path: string, language: string): [string, string][] {
  try {
    const text = decodeFile(readFileSync(path), language);
    if (/\.json$/i.test(path)) return parseJson(text);
    return parseProperties(text, (problem) => warn(`In ${path}, ${problem}`));
  } catch (cause) {
    throw new Error(`Cannot read the messages in ${path}: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Reads a folder of files such as `de.json`, `messages_de_AT.properties` and
 * `ValidationMessages_de.properties`, and gives the option `messages`. A file without a language
 * is in `defaultLanguage`, which is English by default. Throws for a mistake in a file.
 * @example
 * app.use(controllerAdvice({ messages: loadMessages(new URL('messages', import.meta.url)) }));
 */
export function loadMessages(
  folder: string | URL,
  options: { defaultLanguage?: string } = {},
): Record<string, Texts> {
  assertKnownKeys('loadMessages', options, ['defaultLanguage']);
  const { defaultLanguage = 'en' } = options;
  if (!isLanguageTag(defaultLanguage)) {
    throw new TypeError("loadMessages: defaultLanguage must be a language tag, such as 'de'.");
  }
  const isUrl = typeof folder !== 'string' || folder.startsWith('file:');
  const path = resolve(isUrl ? fileURLToPath(folder) : folder);
  let files: MessageFile[];
  try {
    files = messageFilesIn(path, canonicalTag(defaultLanguage) ?? defaultLanguage);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'ENOENT'
        ? 'there is no such folder.'
        : code === 'ENOTDIR'
          ? 'it is not a folder.'
          : message;
    throw new Error(`Cannot read the messages in ${path}: ${problem}`, { cause });
  }
  if (files.length === 0) {
    throw new Error(`The folder ${path} has no file such as de.json or messages_de.properties.`);
  }
  const byLanguage: Record<string, Texts> = {};
  for (const { name, language } of files) {
    const messages = withTypeKeys(readMessages(join(path, name), language));
    byLanguage[language] = { ...byLanguage[language], ...messages };
  }
  return byLanguage;
}
