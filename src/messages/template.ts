import { BoundedCache } from '../cache/bounded-cache';

/** A `{{name, format}}` or `{name}` in a text. */
export interface Placeholder {
  readonly name: string;
  readonly format: string | undefined;
  /** As it was written, to leave in place when there is no such value. */
  readonly source: string;
}

/** A `$t(key)` in a text. */
export interface Reference {
  readonly key: string;
  readonly source: string;
}

/** A text cut up once, so that inserted values are never read as part of it. */
export type Template = readonly (string | Placeholder | Reference)[];

/** Parses texts whose placeholders have the given delimiters. */
export function templateParser(prefix: string, suffix: string): BoundedCache<Template> {
  const escape = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');
  // Bounded repeats keep the scan linear: a default message may quote what a client sent.
  const token = new RegExp(
    `${escape(prefix)}-?([^{}]{1,200}?)${escape(suffix)}` +
      // Java writes `${validatedValue}`, while the `$` before an attribute is a currency sign.
      String.raw`|(?:\$(?=\{validatedValue\}))?\{(\w{1,100})\}|\$t\(([^(),]{1,200})(?:,[^()]{0,200})?\)`,
    'g',
  );
  return new BoundedCache((text) => {
    const parts: Template[number][] = [];
    let end = 0;
    for (const match of text.matchAll(token)) {
      const [source, i18next, java, key] = match;
      parts.push(text.slice(end, match.index));
      end = match.index + source.length;
      if (key !== undefined) {
        parts.push({ key: key.trim(), source });
      } else {
        const [name = '', ...format] = (i18next ?? java ?? '').split(',');
        parts.push({ name: name.trim(), format: format.join(',').trim() || undefined, source });
      }
    }
    return [...parts, text.slice(end)].filter((part) => part !== '');
  });
}

/** Parses texts with i18next's usual `{{` and `}}`. */
export const STANDARD_TEMPLATES: BoundedCache<Template> = templateParser('{{', '}}');

/** A value as it appears in a message. */
export function printValue(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  if (value === Infinity) return '∞';
  if (typeof value !== 'object') return (value as number | bigint | boolean).toString();
  if (value instanceof RegExp) return value.source;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if ('originalname' in value && 'mimetype' in value) return printValue(value.originalname);
  try {
    if (Array.isArray(value)) return value.map(printValue).join(', ');
    const { toString } = value as { toString?: unknown };
    const hasOwnWords = typeof toString === 'function' && toString !== Object.prototype.toString;
    return hasOwnWords ? String(toString.call(value)) : JSON.stringify(value);
  } catch {
    // Cyclic, or holding a BigInt: the message matters more than the value in it.
    return '…';
  }
}
