import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { assertKnownKeys } from '../../src/diagnostics/declaration-errors';
import { warn } from '../../src/diagnostics/warnings';
import type { Texts } from '../../src/messages/catalog';
import { type QuotedMessage, quotedMessages } from '../../src/messages/java-quotes';
import { canonicalTag, covers, isLanguageTag } from '../../src/messages/languages';
import { isPlainObject } from '../../src/reflection/properties';
import { decodeFile, lineAt } from './decode';
import { filesOfBundle, type MessageFile, messageFilesIn } from './file-names';
import { withTypeKeys } from './java-types';
import { parseProperties } from './properties';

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

function readMessages(path: string, language: string): [string, QuotedMessage][] {
  try {
    const text = decodeFile(readFileSync(path), language);
    if (/\.json$/i.test(path))
      return parseJson(text).map(([key, written]) => [key, { unquoted: written, written }]);
    return parseProperties(text, (problem) => warn(`In ${path}, ${problem}`));
  } catch (cause) {
    throw new Error(`Cannot read the messages in ${path}: ${(cause as Error).message}`, { cause });
  }
}

type Bundle = Map<string, Map<string, QuotedMessage>>;

/** The messages of some files by language and key. A later file overrides an earlier one. */
function readBundle(folder: string, files: readonly MessageFile[]): Bundle {
  const bundle: Bundle = new Map();
  for (const { name, language } of files) {
    const messages = withTypeKeys(readMessages(join(folder, name), language));
    bundle.set(language, new Map([...(bundle.get(language) ?? []), ...messages]));
  }
  return bundle;
}

/** Adds what `first` lacks. As in Spring, its `de` also comes before the second's `de-AT`. */
function withLowerPriority(first: Bundle, second: Bundle): Bundle {
  const merged = new Map(first);
  for (const [language, messages] of second) {
    const above = [...first].filter(([other]) => covers(other, language));
    const added = [...messages].filter(([key]) => !above.some(([, known]) => known.has(key)));
    merged.set(language, new Map([...(first.get(language) ?? []), ...added]));
  }
  return merged;
}

function textsOf(messages: ReadonlyMap<string, QuotedMessage>): Texts {
  const entries = [...messages];
  const texts = Object.fromEntries(entries.map(([key, { unquoted }]) => [key, unquoted]));
  quotedMessages.set(texts, new Map(entries.filter(([, one]) => one.written !== one.unquoted)));
  return texts;
}

/**
 * Reads a folder of files such as `de.json`, `messages_de_AT.properties` and
 * `ValidationMessages_de.properties`, and gives the option `messages`. A file without a language
 * is in `defaultLanguage`, which is English by default. With `basenames`, it reads only the bundles
 * of those names, and the first has priority. Throws for a mistake in a file.
 *
 * Where two files have the same key, the other file wins over `ValidationMessages`. Settings such
 * as `application.properties` are skipped, and any other file whose name gives no language is
 * skipped with a warning. A missing folder throws.
 *
 * A file may be in UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. Save a file in any
 * other encoding as UTF-8 first.
 * @example
 * app.use(controllerAdvice({ messages: loadMessages(new URL('messages', import.meta.url)) }));
 */
export function loadMessages(
  folder: string | URL,
  options: { defaultLanguage?: string; basenames?: readonly string[] } = {},
): Record<string, Texts> {
  assertKnownKeys('loadMessages', options, ['defaultLanguage', 'basenames']);
  const { defaultLanguage = 'en', basenames } = options;
  if (!isLanguageTag(defaultLanguage)) {
    throw new TypeError("loadMessages: defaultLanguage must be a language tag, such as 'de'.");
  }
  const areNames =
    Array.isArray(basenames) &&
    basenames.length > 0 &&
    basenames.every((name) => typeof name === 'string' && name !== '');
  if (basenames !== undefined && !areNames) {
    throw new TypeError("loadMessages: basenames must list names, as in ['errors', 'messages'].");
  }
  const language = canonicalTag(defaultLanguage) ?? defaultLanguage;
  const isUrl = typeof folder !== 'string' || folder.startsWith('file:');
  const path = resolve(isUrl ? fileURLToPath(folder) : folder);
  let bundles: MessageFile[][];
  try {
    bundles = basenames?.map((name) => filesOfBundle(path, name, language)) ?? [
      messageFilesIn(path, language),
    ];
  } catch (cause) {
    const { code, message, path: failed = path } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'ENOENT'
        ? 'there is no such folder.'
        : code === 'ENOTDIR'
          ? 'it is not a folder.'
          : message;
    throw new Error(`Cannot read the messages in ${failed}: ${problem}`, { cause });
  }
  if (bundles.flat().length === 0) {
    throw new Error(`The folder ${path} has no file such as de.json or messages_de.properties.`);
  }
  const merged = bundles.map((files) => readBundle(path, files)).reduce(withLowerPriority);
  return Object.fromEntries([...merged].map(([tag, messages]) => [tag, textsOf(messages)]));
}
