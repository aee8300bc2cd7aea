import type { JsonSchema } from '../model/constraint';
import type { ValueType } from '../types/value-type';
import { keepsText } from '../values/measure';
import { badAttribute } from './attribute-checks';

// Property escapes, code point escapes and surrogates mean something else under the u flag.
const UNICODE_SYNTAX = /\\[pP]|\\u\{|\\u[dD][89a-fA-F]|[\ud800-\udfff]/;
const ATOM = /(\\.|\[(?:\\.|[^\]\\])*\]|.)([*+]|\{[01],)?/gs;
const MATCHES_SURROGATES = /^\.$|^\[\^|\\[SWD]|^\[.*-(?:\\u[e-fE-F]|[\ue000-\uffff])/;

/** Throws unless the `regexp` attribute is a RegExp. */
export function assertRegExp(given: unknown): void {
  if (Object.prototype.toString.call(given) === '[object RegExp]') return;
  throw badAttribute('regexp', 'a RegExp such as /[a-z]+/', given);
}

/** A RegExp that keeps no state and matches only a whole string, as Java's `matches()` does. */
export function wholeMatch({ source, flags, multiline }: RegExp): RegExp {
  // With the m flag, ^ and $ also match at line breaks.
  const anchored = multiline ? `(?<![\\s\\S])(?:${source})(?![\\s\\S])` : `^(?:${source})$`;
  return new RegExp(anchored, flags.replace(/[dgy]/g, ''));
}

/**
 * Adds an optional `regexp` to a format's test. As in Java, every format accepts the empty string.
 */
export function formatTest(
  hasFormat: (text: string) => boolean,
  regexp: RegExp | undefined,
): (text: string) => boolean {
  if (!regexp) return (text) => text === '' || hasFormat(text);
  const whole = wholeMatch(regexp);
  return (text) => (text === '' || hasFormat(text)) && whole.test(text);
}

/**
 * The JSON Schema keyword `pattern` for a RegExp. Schema validators run it with the u flag and no
 * other, so it is left out if that would change what matches.
 */
export function patternKeyword(regexp: RegExp | undefined, type: ValueType): JsonSchema {
  if (!regexp || !keepsText(type)) return {};
  const { source, flags } = wholeMatch(regexp);
  return flags === 'u' || (flags === '' && survivesUnicodeFlag(source)) ? { pattern: source } : {};
}

function survivesUnicodeFlag(source: string): boolean {
  if (UNICODE_SYNTAX.test(source)) return false;
  // `.{8,}` counts an emoji twice without the flag and once with it. `.+` matches either way.
  for (const [, atom = '', openRepeat] of source.matchAll(ATOM)) {
    if (openRepeat === undefined && MATCHES_SURROGATES.test(atom)) return false;
  }
  try {
    return new RegExp(source, 'u').unicode;
  } catch {
    return false;
  }
}
