import {
  type Audience,
  type Message,
  type MessageForm,
  PLURAL_FORMS,
  type Strings,
} from '../catalog';
import { ABSENT, countFor, isCount, valueOf } from '../placeholder-values';
import type { MessageRequest } from '../resolvable';
import type { Template } from '../template';
import { inputOf } from './inputs';
import { entryAt, type MessageLocation, type Resources } from './resources';
import { Translation } from './translation';

interface CachedForm extends MessageForm {
  /** The values that an error must have for this form to fit it. */
  readonly names: readonly string[];
  /** The other messages that it was made from, if the app can change them. */
  readonly otherEntries: readonly [MessageLocation, unknown][];
}

// Clients choose some of the numbers that a form is cached by.
const MAX_CACHED_FORMS = 100;

/** One of the app's messages. It caches what i18next renders, since a call of `t()` is slow. */
export class AppMessage implements Message {
  readonly strings: Strings;
  readonly #location: MessageLocation;
  readonly #resources: Resources;
  /** The form that is searched for a number to count, if the message has plural forms. */
  readonly #plural: Template | undefined;
  readonly #isLive: boolean;
  /** The names of the values, apart from the count, on which a form has been seen to depend. */
  readonly #inputs = new Set<string>();
  #forms = new WeakMap<Audience, Map<unknown, CachedForm>>();

  constructor(resources: Resources, location: MessageLocation, strings: Strings, isLive: boolean) {
    this.strings = strings;
    this.#location = location;
    this.#resources = resources;
    this.#isLive = isLive;
    const plural = PLURAL_FORMS.map((form) => strings[form]).find(Boolean);
    this.#plural =
      plural === undefined ? undefined : resources.parse(strings.other ?? strings.plain ?? plural);
  }

  formFor(request: MessageRequest, audience: Audience): MessageForm {
    const resources = this.#resources;
    const { values } = request.wording;
    const stated = isCount(values?.count) ? values.count : undefined;
    const count = this.#plural ? countFor(this.#plural, request) : stated;
    if (values?.context !== undefined) this.#dependOn('context');
    if (values?.ordinal !== undefined) this.#dependOn('ordinal');
    const known = this.#forms.get(audience)?.get(this.#cacheKey(request, count));
    if (known && this.#fits(known, request)) return known;

    const { options, translator } = resources.i18n;
    const hasPlugins = Boolean(options.postProcess || translator?.i18nFormat);
    const translation = new Translation(resources, this.#location, request, hasPlugins);
    const template = translation.run(audience, count);
    const otherEntries = this.#isLive ? [...translation.otherEntries.values()] : [];
    const form = { template, count, names: translation.names, otherEntries };
    // A plug-in may give another result each time.
    if (hasPlugins || !translation.isRepeatable) return form;
    for (const name of translation.inputs) this.#dependOn(name);
    let forms = this.#forms.get(audience);
    if (!forms || forms.size >= MAX_CACHED_FORMS) this.#forms.set(audience, (forms = new Map()));
    forms.set(this.#cacheKey(request, count), form);
    return form;
  }

  #dependOn(name: string): void {
    if (this.#inputs.has(name)) return;
    this.#inputs.add(name);
    // The cached forms are under keys that lack this input.
    this.#forms = new WeakMap();
  }

  #cacheKey(request: MessageRequest, count: number | undefined): unknown {
    if (this.#inputs.size === 0) return count;
    let key = `${count}`;
    for (const name of this.#inputs) {
      const input = inputOf(name, request);
      key += typeof input === 'string' ? `"${input}` : `|${input}`;
    }
    return key;
  }

  #fits({ names, otherEntries }: CachedForm, request: MessageRequest): boolean {
    return (
      names.every((name) => valueOf(name, request) !== ABSENT) &&
      otherEntries.every(([location, entry]) => entryAt(this.#resources, location) === entry)
    );
  }
}
