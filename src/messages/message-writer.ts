import { warnOnce } from '../diagnostics/warnings';
import type { Text } from './catalog';
import { canonicalTag, pluralFormOf } from './languages';
import {
  isResolvable,
  KEY_REFERENCE,
  type MessageRequest,
  type MessageSourceResolvable,
  type Wording,
} from './resolvable';
import { type Placeholder, printValue, STANDARD_TEMPLATES, type Template } from './template';

/** The texts that can serve a reader of one language. */
export interface LanguageTexts {
  readonly language: string;
  /** The app's text for the first of the keys that has one. */
  app(keys: readonly string[]): Text | undefined;
  /** The text from the locale files. */
  bundled(key: string): Text | undefined;
}

/** What a writer needs from its message source. */
export interface WriterHost {
  format(value: unknown, format: string, language: string): unknown;
  defaultVariables(): object | undefined;
}

const MAX_NESTING = 5;
// A default message may quote what a client sent, so a `$t(key)` in it is plain text.
const NO_REFERENCES = Infinity;
const ABSENT = Symbol('absent');

function ownValue(holder: unknown, name: string): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, name);
  return has ? (holder as Record<string, unknown>)[name] : ABSENT;
}

/** Writes messages in one language. */
export class MessageWriter {
  readonly language: string;
  /** The reader's language, and then the fallback language. */
  readonly #levels: readonly LanguageTexts[];
  readonly #host: WriterHost;
  /** Bundled messages that are the same for every error with that wording. */
  readonly #written = new WeakMap<Wording, string>();

  constructor(levels: readonly [LanguageTexts, ...LanguageTexts[]], host: WriterHost) {
    this.language = levels[0].language;
    this.#levels = levels;
    this.#host = host;
  }

  /** The message for an error: the app's text, the given message, the bundled text, "is invalid". */
  write(request: MessageRequest): string {
    const { message, literal } = request.wording;
    const key = message === undefined || literal ? undefined : this.#keyNamedBy(message, request);
    for (const texts of this.#levels) {
      const own = texts.app(request.codes);
      if (own) return this.#render(own, request);
      if (key !== undefined) {
        const named = texts.app([key]) ?? texts.bundled(key);
        if (named) return this.#render(named, request);
      } else if (message !== undefined) {
        return literal
          ? message
          : this.#fill(STANDARD_TEMPLATES.get(message), request, NO_REFERENCES);
      }
      const bundled = this.#bundled(texts, request);
      if (bundled !== undefined) return bundled;
    }
    return request.wording.fallback ?? this.#render(this.#find('invalid') as Text, request);
  }

  /** Warns if no language has a text for a key that the app named. */
  expectKey(key: string): void {
    if (this.#find(key)) return;
    warnOnce(this.#host, `The message key "${key}" has no text. Add one to the app's messages.`);
  }

  #find(key: string): Text | undefined {
    for (const texts of this.#levels) {
      const text = texts.app([key]) ?? texts.bundled(key);
      if (text) return text;
    }
    return undefined;
  }

  #keyNamedBy(message: string, request: MessageRequest): string | undefined {
    const key = KEY_REFERENCE.exec(message)?.[1];
    if (key === undefined || this.#valueOf(key, request) !== ABSENT) return undefined;
    if (!this.#levels.some((texts) => texts.app(request.codes))) this.expectKey(key);
    return key;
  }

  /** A validator may use a constraint's code without its attributes; then the text does not fit. */
  #bundled(texts: LanguageTexts, request: MessageRequest): string | undefined {
    const { wording } = request;
    const isFirst = texts === this.#levels[0];
    const written = isFirst ? this.#written.get(wording) : undefined;
    if (written !== undefined) return written;
    const { key, code, values } = wording;
    const text = (key === undefined ? undefined : texts.bundled(key)) ?? texts.bundled(code);
    if (!text) return undefined;
    for (const part of text.forms.other) {
      if (isPlaceholder(part) && this.#valueOf(part.name, request) === ABSENT) return undefined;
    }
    const message = this.#render(text, request);
    if (isFirst && wording.lasting && isFixedBy(text, values)) this.#written.set(wording, message);
    return message;
  }

  #render(text: Text, request: MessageRequest, depth = 0): string {
    if (!text.plural) return this.#fill(text.forms.other, request, depth);
    const count = this.#countFor(text, request);
    if (count === undefined) return this.#fill(text.uncounted, request, depth);
    const { forms, language } = text;
    const form =
      (count === 0 && forms.zero) || (forms[pluralFormOf(language, count)] ?? forms.other);
    return this.#fill(form, request, depth, count);
  }

  /** The `count` value, else the last number that the text shows, else the error's own number. */
  #countFor(text: Text, request: MessageRequest): number | undefined {
    const isCount = (value: unknown): value is number => Number.isFinite(value);
    const stated = ownValue(request.wording.values, 'count');
    if (isCount(stated)) return stated;
    let shown: number | undefined;
    for (const part of text.forms.other) {
      const value = isPlaceholder(part) ? this.#valueOf(part.name, request) : undefined;
      if (isCount(value)) shown = value;
    }
    return shown ?? request.arguments?.find(isCount);
  }

  #fill(template: Template, request: MessageRequest, depth: number, count?: number): string {
    let result = '';
    for (const part of template) {
      if (typeof part === 'string') {
        result += part;
      } else if ('key' in part) {
        result += depth === NO_REFERENCES ? part.source : this.#nested(part.key, request, depth);
      } else {
        const isCount = part.name === 'count' && count !== undefined;
        const value = isCount ? count : this.#valueOf(part.name, request);
        result +=
          value === ABSENT
            ? part.source
            : this.#print(value, part, depth === NO_REFERENCES ? 0 : depth);
      }
    }
    return result;
  }

  #nested(key: string, request: MessageRequest, depth: number): string {
    const text = this.#find(key);
    if (!text) this.expectKey(key);
    return text && depth < MAX_NESTING ? this.#render(text, request, depth + 1) : '';
  }

  #valueOf(name: string, request: MessageRequest): unknown {
    const named = ownValue(request.wording.values, name);
    if (named !== ABSENT) return named;
    if (name === 'field') return request.label ?? '';
    // Printed at once, so that a client's object is never taken for a key to look up.
    if (name === 'validatedValue') {
      return isResolvable(request.value) ? printValue(request.value) : request.value;
    }
    const dot = name.lastIndexOf('.');
    if (dot > 0) return ownValue(this.#valueOf(name.slice(0, dot), request), name.slice(dot + 1));
    if (/^\d+$/.test(name)) return ownValue(request.arguments, name);
    return ownValue(this.#host.defaultVariables(), name);
  }

  #print(value: unknown, { format }: Placeholder, depth: number): string {
    const plain = isResolvable(value) ? this.#label(value, depth) : value;
    if (format === undefined) return printValue(plain);
    return printValue(this.#host.format(plain, format, canonicalTag(this.language) ?? 'en'));
  }

  /** A label's default is a field's name, which may hold a client's map key: it is no template. */
  #label(label: MessageSourceResolvable, depth: number): string {
    const codes = label.codes.filter((code) => typeof code === 'string');
    for (const texts of depth < MAX_NESTING ? this.#levels : []) {
      const text = texts.app(codes);
      const request = { codes, arguments: label.arguments, wording: { code: '' } };
      if (text) return this.#render(text, request, depth + 1);
    }
    return printValue(label.defaultMessage ?? codes.at(-1));
  }
}

function isPlaceholder(part: Template[number]): part is Placeholder {
  return typeof part !== 'string' && 'name' in part;
}

/** Whether a text shows nothing but these values, as they are. */
function isFixedBy(text: Text, values: Wording['values']): boolean {
  const isFixed = (part: Template[number]): boolean => {
    if (!isPlaceholder(part)) return typeof part === 'string';
    const value = ownValue(values, part.name);
    return !part.format && (typeof value === 'string' || typeof value === 'number');
  };
  return Object.values(text.forms).every((form) => form.every(isFixed));
}
