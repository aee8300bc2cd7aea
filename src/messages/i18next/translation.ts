import { type Audience, findStrings, PLURAL_FORMS } from '../catalog';
import { canonicalTag } from '../languages';
import { ABSENT, lastNumberIn, printValue, valueOf } from '../placeholder-values';
import type { MessageRequest } from '../resolvable';
import { DECLARED_TEMPLATES, ESCAPE, isPlaceholder, type Template } from '../template';
import { FIRST_NUMBER, inputOf } from './inputs';
import { type CallOptions, formatWith, SETTING_NAME, type Translator } from './instance';
import { entryAt, type MessageLocation, type Resources } from './resources';
import { stemOf } from './variants';

// Unicode reserves these two characters for use inside programs, so no message contains them.
const MARKER = /\uFDD0(\d+)\uFDD1/;
const ESCAPES = /* @__PURE__ */ new RegExp(ESCAPE, 'g');
// Messages that nest each other in a circle are cut off here. i18next would overflow the stack.
const MAX_CIRCLE_DEPTH = 6;

/**
 * One call of `t()`. i18next gets a marker in place of each value that could be from a client, and
 * the result is a template with a placeholder for each marker. So i18next never reads or escapes
 * a client's string, and the template can serve the next error too.
 */
export class Translation {
  /** The names of the error's values that the message asks for. */
  readonly names: string[] = [];
  /** The names of the values that i18next has seen, and on which the result may thus depend. */
  readonly inputs = new Set<string>();
  /** What i18next found, or missed, under other keys: nested messages and other variants. */
  readonly otherEntries = new Map<string, [MessageLocation, unknown]>();
  /** Whether the result depends on nothing else. */
  isRepeatable = true;
  readonly #resources: Resources;
  readonly #location: MessageLocation;
  readonly #base: Translator;
  readonly #request: MessageRequest;
  readonly #hasPlugins: boolean;
  readonly #marked: Template[number][] = [];
  readonly #data: Record<string, unknown> = {};
  /** The keys that are being translated, outermost first, and their messages. */
  readonly #keys: string[] = [];
  readonly #messages: string[] = [];

  constructor(
    resources: Resources,
    location: MessageLocation,
    request: MessageRequest,
    hasPlugins: boolean,
  ) {
    this.#resources = resources;
    this.#location = location;
    this.#base = resources.i18n.translator as Translator;
    this.#request = request;
    this.#hasPlugins = hasPlugins;
  }

  /** Has i18next render the message. */
  run(audience: Audience, count: number | undefined): Template {
    const location = this.#location;
    const request = this.#request;
    const given = Object.keys({ ...request.arguments, ...request.wording.values });
    for (const name of ['field', 'validatedValue', ...given]) {
      if (SETTING_NAME.test(name)) continue;
      const value = valueOf(name, request);
      // A plug-in such as ICU formats dates itself.
      const input = value instanceof Date ? value : inputOf(name, request);
      const isOption = name === 'context' || name === 'ordinal';
      this.#data[name] = input ?? (isOption ? undefined : this.#mark({ name, source: '' }));
    }
    if (count !== undefined) this.#data.count = count;
    const options = {
      ...this.#data,
      lng: canonicalTag(audience.language) ?? audience.language,
      lngs: audience.appLanguages,
      ns: this.#resources.namespaces,
    };
    const translator = this.#translator();
    // `t()` chooses among a key's variants itself, unless it would find none of them.
    const stem = stemOf(location.key, this.#data, translator.options);
    const key = typeof translator.resolve(stem, options).res === 'string' ? stem : location.key;
    const text = translator.translate(key, options);
    // `split` puts the number of each marker at an odd index.
    return printValue(text)
      .split(MARKER)
      .flatMap((piece, index) =>
        index % 2 === 1 ? (this.#marked[Number(piece)] ?? []) : DECLARED_TEMPLATES.get(piece),
      );
  }

  #mark(part: Template[number]): string {
    return `\uFDD0${this.#marked.push(part) - 1}\uFDD1`;
  }

  /** Whether i18next needs a placeholder's real value: for a plug-in, or in or around a `$t(…)`. */
  #needsValue(name: string): boolean {
    if (this.#hasPlugins || this.#keys.length > 1) return true;
    const { nestingPrefix = '$t(', nestingSuffix = ')' } = this.#base.options.interpolation ?? {};
    const [message = ''] = this.#messages;
    const start = message.indexOf(nestingPrefix);
    return start !== -1 && message.slice(start, message.lastIndexOf(nestingSuffix)).includes(name);
  }

  /**
   * The object behind `t()`, with hooks that the options of `t()` do not offer: for nested keys, for
   * formats and for `saveMissing`. It inherits from the instance's, which is thus not changed.
   */
  #translator(): Translator {
    const base = this.#base;
    const location = this.#location;
    const isOutermost = (): boolean => this.#keys.length <= 1;
    const overrides: Partial<Translator> = {
      options: Object.assign({}, base.options, {
        saveMissing: false,
        updateMissing: false,
        returnDetails: false,
      }),
      interpolator: Object.assign(Object.create(base.interpolator) as Translator['interpolator'], {
        escapeValue: false,
        // This sends every placeholder through `format`, whether it has a format or not.
        alwaysFormat: true,
        format: this.#fill.bind(this),
      }),
      // The outermost message is chosen already, and a colon in its key may be part of a map key.
      extractFromKey: (key, options) =>
        isOutermost()
          ? { key, namespaces: [location.namespace] }
          : base.extractFromKey(key, options),
      getResource: (language, namespace, key, options) =>
        isOutermost() && (language !== location.language || namespace !== location.namespace)
          ? undefined
          : this.#read(language, namespace, key, options),
      translate: (key, options) => {
        if (this.#keys.length >= MAX_CIRCLE_DEPTH && this.#keys.includes(key)) return '';
        this.#keys.push(key);
        const text = this.#translate(translator, key, options);
        this.#keys.pop();
        return text;
      },
    };
    const translator = Object.assign(Object.create(base) as Translator, overrides);
    return translator;
  }

  #read(language: string, namespace: string, key: string, options?: CallOptions): unknown {
    const location = { language, namespace, key };
    const own = entryAt(this.#resources, location);
    // The catalog itself notices a change to the message that it has found, or to its plural forms.
    if (this.#keys.length > 1 || !key.startsWith(this.#location.key)) {
      this.otherEntries.set(`${language}|${namespace}|${key}`, [location, own]);
    }
    const entry = own ?? this.#base.getResource(language, namespace, key, options);
    if (typeof entry !== 'string') return entry;
    return entry.replace(ESCAPES, (_, character: string) => this.#mark(character));
  }

  /** Translates the outermost key or a nested one. It infers a missing `count`, as `t()` does not. */
  #translate(translator: Translator, key: string, given: CallOptions): unknown {
    const read = (fullKey: string, options: CallOptions): unknown =>
      translator.resolve(fullKey, options).res;
    const { pluralSeparator = '_', parseMissingKeyHandler } = translator.options;
    const uncounted = { ...given, count: undefined };
    const strings = findStrings(key, (fullKey) => read(fullKey, uncounted), pluralSeparator);
    const form = PLURAL_FORMS.find((name) => strings?.[name]);
    const message = strings?.[form ?? 'plain'] ?? '';
    const count =
      given.count ?? (form && this.#keys.length > 1 ? this.#nestedCount(message) : undefined);
    const options = count === undefined ? given : { ...given, count };
    const found = read(key, options);
    const isBranch = typeof found === 'object' && !Array.isArray(found) && !this.#base.i18nFormat;
    let usedKey = key;
    if (found === undefined || isBranch) {
      if (form) usedKey = key + pluralSeparator + form;
      // The key may be in the app's other source of messages, or among the bundled ones.
      else if (options.defaultValue === undefined && !parseMissingKeyHandler) {
        // i18next leaves options that are not JSON in the key.
        return this.#mark({ key: key.replace(/\s*,\s*\{.*/s, '') });
      }
    }
    this.#messages.push(
      typeof found === 'string' ? found : Array.isArray(found) ? found.join() : message,
    );
    const text = this.#base.translate.call(translator, usedKey, options);
    this.#messages.pop();
    return text;
  }

  /** The last number that a nested message shows, else one around it, else the first argument. */
  #nestedCount(message: string): number | undefined {
    const parts = [...this.#messages, message].flatMap((each) => this.#resources.parse(each));
    for (const { name } of parts.filter(isPlaceholder)) this.inputs.add(name);
    const shown = lastNumberIn(parts, this.#request);
    if (shown !== undefined) return shown;
    this.inputs.add(FIRST_NUMBER);
    return inputOf(FIRST_NUMBER, this.#request) as number | undefined;
  }

  /** What i18next inserts for one placeholder. `given` is the value that it found for the name. */
  #fill(
    given: unknown,
    format: string | undefined,
    language: string,
    options: CallOptions,
  ): unknown {
    const name = String(options.interpolationkey);
    const shownFormat = format ?? (this.#base.interpolator.alwaysFormat ? '' : undefined);
    const value = valueOf(name, this.#request);
    // The options of a nested message, as in `$t(key, {"min": 1})`, come before the error's values.
    const isReplaced =
      Object.hasOwn(options, name) && given !== this.#data[name] && !SETTING_NAME.test(name);
    if (value === ABSENT || isReplaced) {
      // The instance's default variables and its handler for missing values can change.
      if (!isReplaced && !Object.hasOwn(this.#data, name)) this.isRepeatable = false;
      if (given === undefined || shownFormat === undefined) return given;
      return formatWith(
        this.#resources.i18n,
        given,
        { name, format: shownFormat },
        language,
        options,
      );
    }
    this.names.push(name);
    const marker = this.#mark({ name, format: shownFormat, source: '' });
    if (shownFormat !== undefined || !this.#needsValue(name)) return marker;
    this.inputs.add(name);
    return inputOf(name, this.#request) ?? marker;
  }
}
