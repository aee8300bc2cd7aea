// scripts/lazy-imports.js makes Node load this package on first use.
import { parseLines } from 'dot-properties';
import type { QuotedMessage } from '../../src/messages/java-quotes';
import { lineAt } from './decode';

/** i18next's counterparts of the formats of Java's MessageFormat. */
const FORMATS: Readonly<Record<string, string>> = {
  number: 'number',
  'number,integer': 'number(maximumFractionDigits: 0)',
  'number,percent': 'number(style: percent)',
  'number,#': 'number(maximumFractionDigits: 0; useGrouping: false)',
  date: 'datetime(dateStyle: medium)',
  time: 'datetime(timeStyle: medium)',
};

const NUMBERED_ARGUMENT = /(?<!\{)\{\d+\s*[,}]/;
// `''` is an apostrophe and `'{'` a brace. Java would also drop any other `'`, which is rarely meant.
const QUOTED = /''|'([{}]+)'/g;
const FORMATTED_ARGUMENT = /(?<!\{)\{(\d+)\s*,([^{}]*)\}/g;
const CHOICE_OR_EXPRESSION = /\{\d+\s*,\s*choice|\$\{(?![\w.]+\}|\{)/;
// A backslash starts an escape only if an even number of backslashes comes before it.
const BAD_ESCAPE = /(?<!\\)(?:\\\\)*\\u(?![\da-fA-F]{4})/;

function formatFor(javaFormat: string): string | undefined {
  const [, kind, style] = /^(date|time),(short|medium|long|full)$/.exec(javaFormat) ?? [];
  if (kind) return `datetime(${kind}Style: ${style})`;
  const [, grouping, zeros, hashes = ''] =
    /^number,[#0]+(,[#0]+)?\.(0*)(#*)$/.exec(javaFormat) ?? [];
  if (zeros === undefined)
    return Object.hasOwn(FORMATS, javaFormat) ? FORMATS[javaFormat] : undefined;
  const digits = `minimumFractionDigits: ${zeros.length}; maximumFractionDigits: ${zeros.length + hashes.length}`;
  return `number(${digits}; useGrouping: ${grouping !== undefined})`;
}

function unquote(message: string): string {
  return message.replace(QUOTED, (_, braces?: string) => braces?.replace(/./g, '\\$&') ?? "'");
}

/** Rewrites what MessageFormat reads in its own way. */
function fromMessageFormat(message: string, unsupported: () => void): QuotedMessage {
  if (CHOICE_OR_EXPRESSION.test(message)) unsupported();
  if (!NUMBERED_ARGUMENT.test(message)) return { unquoted: unquote(message), written: message };
  const unquoted = unquote(message).replace(
    FORMATTED_ARGUMENT,
    (_, index: string, java: string) => {
      const format = formatFor(java.replace(/\s/g, ''));
      if (format) return `{{${index}, ${format}}}`;
      unsupported();
      return `{${index}}`;
    },
  );
  // A message that shows an argument is never meant for a caller without any.
  return { unquoted, written: unquoted };
}

/** Reads a Java `.properties` file. Throws for a mistake, and calls `warn` for what cannot be kept. */
export function parseProperties(
  text: string,
  warn: (problem: string) => void,
): [string, QuotedMessage][] {
  const messages = new Map<string, QuotedMessage>();
  for (const node of parseLines(text, true)) {
    if (!('key' in node && 'value' in node)) continue;
    const key = String(node.key);
    const [start, keyEnd, , end = keyEnd] = node.range;
    const line = (offset = 0): string => `line ${lineAt(text, start + offset)}`;
    const badEscape = text.slice(start, end).search(BAD_ESCAPE);
    if (badEscape !== -1) {
      throw new Error(
        `${line(badEscape)} has a \\u without four hex digits. Write a backslash as \\\\.`,
      );
    }
    if (key === '') throw new Error(`${line()} has a message but no key.`);
    if (end === keyEnd) warn(`${line()} has the key "${key}" but no "=", so it is ignored.`);
    let isSupported = true;
    const message = fromMessageFormat(String(node.value), () => (isSupported = false));
    if (!isSupported) {
      warn(
        `"${key}" on ${line()} has a Java format or expression that is not evaluated. Use i18next's formats and plurals.`,
      );
    }
    messages.set(key, message);
  }
  return [...messages];
}
