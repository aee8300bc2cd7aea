import {
  type Audience,
  type Message,
  type MessageForm,
  PLURAL_FORMS,
  type Strings,
} from '../catalog';
import type { MessageRequest } from '../resolvable';
import type { Template } from '../template';
import { ABSENT, countFor, isCount, valueOf } from '../values';
import {
  isInert,
  type MessageLocation,
  type Resources,
  Translation,
  valuesOf,
} from './translation';

interface CachedForm extends MessageForm {
  /** The values that an error must have for this form to fit it. */
  readonly names: readonly string[];
}

// Clients choose some of the numbers that a form is cached by.
const MAX_CACHED_FORMS = 100;

/** A string that is equal for two errors if they give i18next the same values. */
function fingerprintOf(request: MessageRequest): string {
  const { value } = request;
  let fingerprint = typeof value !== 'string' && isInert(value) ? String(value) : '';
  for (const [name, each] of valuesOf(request)) {
    fingerprint += isInert(each) ? `|${name}:${typeof each}:${String(each)}` : `|${name}`;
  }
  return fingerprint;
}

/** One of the app's messages. It caches what i18next renders, since a call of `t()` is slow. */
export class AppMessage implements Message {
  readonly strings: Strings;
  readonly #location: MessageLocation;
  readonly #resources: Resources;
  /** The form that is searched for a number to count, if the message has plural forms. */
  readonly #plural: Template | undefined;
  readonly #nests: boolean;
  readonly #isLive: boolean;
  readonly #forms = new WeakMap<Audience, Map<unknown, CachedForm>>();

  constructor(resources: Resources, location: MessageLocation, strings: Strings, isLive: boolean) {
    this.strings = strings;
    this.#location = location;
    this.#resources = resources;
    this.#isLive = isLive;
    const plural = PLURAL_FORMS.map((form) => strings[form]).find(Boolean);
    this.#plural =
      plural === undefined ? undefined : resources.parse(strings.other ?? strings.plain ?? plural);
    const { nestingPrefix = '$t(' } = resources.i18n.options.interpolation ?? {};
    this.#nests = Object.values(strings).some((string) => string.includes(nestingPrefix));
  }

  formFor(request: MessageRequest, audience: Audience): MessageForm {
    const { options, translator } = this.#resources.i18n;
    const hasPlugins = Boolean(options.postProcess || translator?.i18nFormat);
    const { values } = request.wording;
    const stated = isCount(values?.count) ? values.count : undefined;
    const count = this.#plural ? countFor(this.#plural, request) : stated;
    const hasVariants = values?.context !== undefined || values?.ordinal !== undefined;
    const cacheKey = this.#nests || hasVariants ? `${count}|${fingerprintOf(request)}` : count;

    let forms = this.#forms.get(audience);
    const known = hasPlugins ? undefined : forms?.get(cacheKey);
    if (known?.names.every((name) => valueOf(name, request) !== ABSENT)) return known;

    const translation = new Translation(this.#resources, request, this.#nests || hasPlugins);
    const template = translation.run(this.#location, audience, count);
    const form = { template, count, names: translation.names };
    // A plug-in may give another result each time, and the app may change a nested message.
    if (!hasPlugins && translation.isRepeatable && !(this.#isLive && this.#nests)) {
      if (!forms || forms.size >= MAX_CACHED_FORMS) this.#forms.set(audience, (forms = new Map()));
      forms.set(cacheKey, form);
    }
    return form;
  }
}
