import { warnOnce } from '../diagnostics/warnings';
import type { Audience, Message, MessageForm } from './catalog';
import { codeOfJavaKey } from './java-keys';
import type { LanguageMessages } from './language-messages';
import { canonicalTag } from './languages';
import { ABSENT, ownValue, printValue, valueOf } from './placeholder-values';
import {
  isResolvable,
  KEY_REFERENCE,
  LabelList,
  type MessageRequest,
  type MessageSourceResolvable,
  type Wording,
} from './resolvable';
import {
  DECLARED_TEMPLATES,
  isPlaceholder,
  type Placeholder,
  RUN_TIME_TEMPLATES,
  type Template,
} from './template';

/** What a writer needs from its message source. */
export interface WriterHost {
  /** Applies a placeholder's format. The error's `values` may hold options for it. */
  format(
    value: unknown,
    placeholder: Placeholder,
    language: string,
    values: Wording['values'],
  ): unknown;
  /** The values of placeholders that an error does not fill. */
  defaultVariables(): object | undefined;
}

/** The messages that are being written, outermost first. */
type Nesting = readonly Message[];

const MAX_NESTING = 6;

/** Chooses the message for an error, and fills in the error's values. */
export class MessageWriter implements Audience {
  readonly language: string;
  readonly appLanguages: readonly string[];
  /** The reader's language, and then each fallback language. */
  readonly #levels: readonly LanguageMessages[];
  readonly #host: WriterHost;
  /** Finished messages that are the same for every error with that wording. */
  readonly #written = new WeakMap<Wording, string>();
  /** The same for the app's messages, with the form that each was written from. */
  readonly #writtenOwn = new WeakMap<Wording, [MessageForm, string]>();

  constructor(levels: readonly [LanguageMessages, ...LanguageMessages[]], host: WriterHost) {
    this.language = levels[0].language;
    this.appLanguages = [...new Set(levels.flatMap((level) => level.appLanguages))];
    this.#levels = levels;
    this.#host = host;
  }

  /** The app's message for an error, else its default message, the bundled one, or "is invalid". */
  write(request: MessageRequest): string {
    const { wording } = request;
    const known = this.appLanguages.length === 0 ? this.#written.get(wording) : undefined;
    if (known !== undefined) return known;
    for (const level of this.#levels) {
      const own = level.app(request.codes, wording.values);
      if (own) return this.#writeOwn(own, request);
      const text = this.#written.get(wording) ?? this.#writeDefault(level, request);
      if (text !== undefined) return text;
    }
    return wording.fallback ?? this.#render(this.#find('invalid') as Message, request);
  }

  /** The app's message in any language, as in Spring, before the default that the caller gives. */
  writeOr(request: MessageRequest, given: string | null | undefined): string | null | undefined {
    const { code, values } = request.wording;
    if (typeof given !== 'string') return this.#find(code, values) ? this.write(request) : given;
    const own = this.#levels.map((level) => level.app(request.codes, values)).find(Boolean);
    if (own) return this.#writeOwn(own, request);
    // Java's MessageFormat, which runs only if there are arguments, reads `''` as one apostrophe.
    const message = request.arguments?.length ? given.replaceAll("''", "'") : given;
    return this.write({ ...request, wording: { code: '', values, message, fallback: given } });
  }

  /** Warns if no language has a message for a key that the app named. */
  expectKey(key: string, values?: Wording['values']): void {
    if (this.#find(key, values)) return;
    warnOnce(this.#host, `The message key "${key}" has no text. Add one to the app's messages.`);
  }

  #find(key: string, values?: Wording['values']): Message | undefined {
    for (const level of this.#levels) {
      const message = findIn(level, key, values);
      if (message) return message;
    }
    return undefined;
  }

  /** Writes a message that the app has chosen for an error. */
  #writeOwn(message: Message, request: MessageRequest): string {
    const { wording } = request;
    const form = message.formFor(request, this);
    const known = this.#writtenOwn.get(wording);
    if (known?.[0] === form) return known[1];
    const text = this.#fill(form, request, [message]);
    if (wording.lasting && showsOnly(wording, form)) this.#writtenOwn.set(wording, [form, text]);
    return text;
  }

  /** Writes an error's message in a language in which the app has none for its codes. */
  #writeDefault(level: LanguageMessages, request: MessageRequest): string | undefined {
    const { message, literal, declared, code, key, broaderKey, values } = request.wording;
    if (message !== undefined) {
      if (literal) return message;
      const namedKey = this.#keyNamedBy(message, request);
      if (namedKey === undefined) {
        const template = (declared ? DECLARED_TEMPLATES : RUN_TIME_TEMPLATES).get(message);
        return this.#fillAndCache({ template }, level, request);
      }
      const isOwnDefault = codeOfJavaKey(namedKey) === code;
      const named = isOwnDefault ? undefined : findIn(level, namedKey, values);
      if (named) return this.#writeOwn(named, request);
    }
    const replaced = level.javaDefault(code);
    if (replaced) return this.#writeOwn(replaced, request);
    const specific = key === undefined ? undefined : level.bundled(key, broaderKey);
    const form =
      this.#fillableForm(specific, request) ?? this.#fillableForm(level.bundled(code), request);
    return form && this.#fillAndCache(form, level, request);
  }

  /** A value may be withheld, or a validator may use a constraint's code without giving its values. */
  #fillableForm(message: Message | undefined, request: MessageRequest): MessageForm | undefined {
    const form = message?.formFor(request, this);
    return form?.template.some((part) => this.#lacks(part, form, request)) ? undefined : form;
  }

  #keyNamedBy(message: string, request: MessageRequest): string | undefined {
    const key = KEY_REFERENCE.exec(message)?.[1];
    if (key === undefined || this.#valueOf(key, request) !== ABSENT) return undefined;
    const { values } = request.wording;
    if (!this.#levels.some((level) => level.app(request.codes, values)))
      this.expectKey(key, values);
    return key;
  }

  #lacks(part: Template[number], form: MessageForm, request: MessageRequest): boolean {
    if (!isPlaceholder(part) || (part.name === 'count' && form.count !== undefined)) return false;
    // Braces around anything but a word, as in `{2,5}`, are shown as they are.
    if (part.mayBeKey && /\W/.test(part.name)) return false;
    return (
      this.#valueOf(part.name, request) === ABSENT && !(part.mayBeKey && this.#find(part.name))
    );
  }

  #fillAndCache(form: MessageForm, level: LanguageMessages, request: MessageRequest): string {
    const { wording } = request;
    const text = this.#fill(form, request, []);
    // If the message names a key, the app may add a message for that key later.
    const namesKey = KEY_REFERENCE.test(wording.message ?? '');
    if (wording.lasting && level === this.#levels[0] && !namesKey && showsOnly(wording, form)) {
      this.#written.set(wording, text);
    }
    return text;
  }

  #render(message: Message, request: MessageRequest, outer: Nesting = []): string {
    return this.#fill(message.formFor(request, this), request, [...outer, message]);
  }

  #fill({ template, count }: MessageForm, request: MessageRequest, nesting: Nesting): string {
    let text = '';
    for (const part of template) {
      if (typeof part === 'string') {
        text += part;
      } else if ('key' in part) {
        this.expectKey(part.key, request.wording.values);
        text += this.#nested(part.key, request, nesting) ?? '';
      } else {
        const isCount = part.name === 'count' && count !== undefined;
        const value = isCount ? count : this.#valueOf(part.name, request);
        text +=
          value === ABSENT
            ? this.#withoutValue(part, request, nesting)
            : this.#print(value, part, request, nesting);
      }
    }
    return text;
  }

  #withoutValue(part: Placeholder, request: MessageRequest, nesting: Nesting): string {
    if (!part.mayBeKey) return part.source;
    // A single word in braces may be meant as it stands, but a dotted one is surely a key.
    if (this.appLanguages.length > 0 && /\w\.\w/.test(part.name)) this.expectKey(part.name);
    return this.#nested(part.name, request, nesting) ?? part.source;
  }

  #nested(key: string, request: MessageRequest, nesting: Nesting): string | undefined {
    const message = this.#find(key, request.wording.values);
    if (!message || nesting.includes(message) || nesting.length >= MAX_NESTING) return undefined;
    const { code } = request.wording;
    if (codeOfJavaKey(key) !== code) return this.#render(message, request, nesting);
    // With no codes, that default message is being written already, and it names itself.
    if (request.codes.length === 0) return undefined;
    // The key stands for this constraint's own default message, which depends on its attributes.
    const wording = { ...request.wording, message: undefined, lasting: false };
    const isReplaced = this.#levels.some((level) => level.javaDefault(code));
    return isReplaced
      ? this.#render(message, request, nesting)
      : this.write({ ...request, codes: [], wording });
  }

  #valueOf(name: string, request: MessageRequest): unknown {
    const value = valueOf(name, request);
    if (value !== ABSENT) return value;
    return name.split('.').reduce(ownValue, this.#host.defaultVariables());
  }

  #print(
    value: unknown,
    placeholder: Placeholder,
    { wording }: MessageRequest,
    nesting: Nesting,
  ): string {
    let shown = value;
    if (isResolvable(value)) shown = this.#label(value, nesting);
    if (value instanceof LabelList)
      shown = value.labels.map((label) => this.#label(label, nesting));
    if (placeholder.format === undefined) return printValue(shown);
    const language = canonicalTag(this.language) ?? 'en';
    return printValue(this.#host.format(shown, placeholder, language, wording.values));
  }

  #label(label: MessageSourceResolvable, nesting: Nesting): string {
    const isKey = (code: unknown): boolean => typeof code === 'string';
    const codes = label.codes.every(isKey) ? label.codes : label.codes.filter(isKey);
    for (const level of nesting.length < MAX_NESTING ? this.#levels : []) {
      const message = level.app(codes);
      const request = { codes, arguments: label.arguments, wording: { code: '' } };
      if (message) return this.#render(message, request, nesting);
    }
    // The default is a field's path, which may hold a client's map key, so it is not parsed.
    return printValue(label.defaultMessage ?? codes.at(-1));
  }
}

function findIn(
  level: LanguageMessages,
  key: string,
  values: Wording['values'],
): Message | undefined {
  const found = level.app([key], values) ?? level.javaDefault(key) ?? level.bundled(key);
  const code = found ? undefined : codeOfJavaKey(key);
  return code === undefined ? found : (level.javaDefault(code) ?? level.bundled(code));
}

/** Whether a message shows nothing but the wording's own strings and numbers. */
function showsOnly({ values }: Wording, { template }: MessageForm): boolean {
  return template.every((part) => {
    if (!isPlaceholder(part)) return typeof part === 'string';
    const value = ownValue(values, part.name);
    // A format of the app's own may depend on the time, for example.
    const isStable = part.format === undefined || /^(number|currency)(\(.*\))?$/.test(part.format);
    return isStable && (typeof value === 'string' || typeof value === 'number');
  });
}
