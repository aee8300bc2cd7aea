import { BoundedCache } from '../cache/bounded-cache';

/** A `{{name, format}}` or a `{name}` in a message. */
export interface Placeholder {
  readonly name: string;
  readonly format?: string | undefined;
  /** If the error has no value of this name, the name is looked up as a message key. */
  readonly mayBeKey?: boolean;
  /** The placeholder as it was written, which is shown if nothing fills it. */
  readonly source: string;
}

/** A `$t(key)`, which stands for another message. */
export interface Reference {
  readonly key: string;
}

/** A parsed message. Values are put between its parts, so they are never parsed themselves. */
export type Template = readonly (string | Placeholder | Reference)[];

/** Whether a part of a template is a placeholder. */
export function isPlaceholder(part: Template[number]): part is Placeholder {
  return typeof part !== 'string' && 'name' in part;
}

// Every repeat has a limit, so that parsing a message that quotes a client takes linear time.
// Java writes `${validatedValue}`. Before any other name, a `$` is a currency sign.
const JAVA_DOLLAR = String.raw`(?:\$(?=\{validatedValue\}))?`;
const JAVA_VALUE = String.raw`${JAVA_DOLLAR}\{(?<value>\w{1,100})\}`;
const JAVA_VALUE_OR_KEY = String.raw`${JAVA_DOLLAR}\{(?<valueOrKey>[^{}\s]{1,200})\}`;
const REFERENCE = String.raw`\$t\((?<key>[^(),]{1,200})(?:,[^()]{0,200})?\)`;

/** Matches `\{`, `\}` and the `\$` before a brace, each of which stands for its character. */
export const ESCAPE = String.raw`\\(?<escaped>[{}]|\$(?=\\?\{))`;

function placeholderBetween(prefix: string, suffix: string): string {
  const quote = (delimiter: string): string => delimiter.replace(/[^\w\s]/g, '\\$&');
  return `${quote(prefix)}-?(?<i18next>[^{}]{1,200}?)${quote(suffix)}`;
}

function partOf({ 0: source, groups = {} }: RegExpMatchArray): Template[number] {
  const { escaped, key, value, valueOrKey, i18next = '' } = groups;
  if (escaped) return escaped;
  if (key) return { key: key.trim() };
  if (valueOrKey) return { name: valueOrKey, mayBeKey: !/^\d+$/.test(valueOrKey), source };
  const [name = '', ...format] = (value ?? i18next).split(',');
  return { name: name.trim(), format: format.join(',').trim() || undefined, source };
}

function parserOf(...patterns: string[]): BoundedCache<Template> {
  const token = new RegExp(patterns.join('|'), 'g');
  return new BoundedCache((message) => {
    const parts: Template[number][] = [];
    let end = 0;
    for (const match of message.matchAll(token)) {
      parts.push(message.slice(end, match.index), partOf(match));
      end = match.index + match[0].length;
    }
    return [...parts, message.slice(end)].filter((part) => part !== '');
  });
}

/** Parses messages whose placeholders have the given delimiters, and which may name keys. */
export function templatesWith(prefix: string, suffix: string): BoundedCache<Template> {
  return parserOf(ESCAPE, placeholderBetween(prefix, suffix), JAVA_VALUE_OR_KEY);
}

const PLACEHOLDER = placeholderBetween('{{', '}}');

/** Parses the messages that a validator makes. They may quote a client, so they cannot name keys. */
export const RUN_TIME_TEMPLATES: BoundedCache<Template> = parserOf(PLACEHOLDER, JAVA_VALUE);

/** Parses the messages that are written in declarations. */
export const DECLARED_TEMPLATES: BoundedCache<Template> = templatesWith('{{', '}}');

/** Parses the messages of locale files. */
export const LOCALE_TEMPLATES: BoundedCache<Template> = parserOf(
  ESCAPE,
  PLACEHOLDER,
  JAVA_VALUE_OR_KEY,
  REFERENCE,
);
