import type { Placeholder } from '../template';
import { newInstance } from './library';

/** An i18next instance, release 23 to 27. It is typed loosely, as each release has its own types. */
export interface I18nextInstance {
  readonly options: object;
  readonly services: object;
  getDataByLanguage(language: string): unknown;
}

/** The options of one call of `t()`. They also hold the values of its placeholders. */
export type CallOptions = Readonly<Record<string, unknown>>;

/** The parts of an instance that this library uses. They are the same in releases 23 to 27. */
export interface Instance {
  readonly options: InstanceSettings;
  readonly services: {
    readonly resourceStore?: { readonly data: Record<string, Record<string, object | undefined>> };
    readonly languageUtils?: { getFallbackCodes(fallbacks: unknown, code?: string): unknown };
    readonly backendConnector?: Connector;
  };
  /** It is missing until `init()` is called. */
  readonly translator?: Translator;
}

/** The options that an instance was initialized with. */
export interface InstanceSettings {
  readonly ns?: string | readonly string[];
  readonly defaultNS?: string | readonly string[] | false;
  readonly fallbackNS?: string | readonly string[] | false;
  readonly fallbackLng?: unknown;
  readonly load?: 'all' | 'currentOnly' | 'languageOnly';
  readonly supportedLngs?: readonly string[] | false;
  readonly keySeparator?: string | false;
  readonly nsSeparator?: string | false;
  readonly pluralSeparator?: string;
  readonly contextSeparator?: string;
  readonly joinArrays?: string | false;
  readonly postProcess?: unknown;
  readonly parseMissingKeyHandler?: unknown;
  readonly interpolation?: {
    readonly prefix?: string;
    readonly suffix?: string;
    readonly nestingPrefix?: string;
    readonly nestingSuffix?: string;
    readonly defaultVariables?: object;
  };
}

/** The object behind an instance's `t()`, which calls `translate`. */
export interface Translator {
  readonly options: InstanceSettings;
  readonly interpolator: Interpolator;
  /** A plug-in with a syntax of its own, such as ICU. */
  readonly i18nFormat?: object;
  translate(key: string, options: CallOptions): unknown;
  resolve(key: string, options: CallOptions): { res: unknown };
  extractFromKey(key: string, options: CallOptions): { key: string; namespaces: string[] };
  getResource(language: string, namespace: string, key: string, options?: CallOptions): unknown;
}

/** The part of an instance that fills placeholders. */
export interface Interpolator {
  readonly alwaysFormat: boolean;
  readonly escapeValue: boolean;
  format(
    value: unknown,
    format: string | undefined,
    language: string,
    options: CallOptions,
  ): unknown;
}

/** The part of an instance that talks to its backend. */
export interface Connector {
  readonly backend?: unknown;
  read(
    language: string,
    namespace: string,
    method: 'read',
    triesSoFar: number,
    wait: undefined,
    done: (error: unknown, texts?: object) => void,
  ): void;
  /** Stores what was read. `name` is `language|namespace`. */
  loaded(name: string, error: null, texts: object | undefined): void;
  emit(event: string, ...details: unknown[]): void;
}

let own: Instance | undefined;

/** The instance that renders the option `messages`. It has the default settings and no resources. */
export function ownInstance(): Instance {
  if (own) return own;
  const instance = newInstance() as Instance & { logger: object; init(options: object): unknown };
  // Up to release 26 all instances share one logger, and `init` would undo the app's settings of it.
  const logger = { ...instance.logger };
  instance.init({ lng: 'en', fallbackLng: false, resources: {}, initAsync: false });
  Object.assign(instance.logger, logger);
  return (own = instance);
}

/** The names that `t()` reads as settings. A value of such a name must not be passed to it. */
export const SETTING_NAME =
  /^(lngs?|locale|ns|fallbackLng|replace|defaultValue.*|return[A-Z]\w+|joinArrays|postProcess|applyPostProcessor|interpolation|skipInterpolation|nest|keyPrefix|(key|ns)Separator|missing[A-Z]\w+|__proto__)$/;

const INTL_FORMAT = /^(number|currency|datetime|relativetime|list)\b/i;
const INTL_OPTION = /^(formatParams|currency|timeZone|(date|time)Style|m\w+mum\w+Digits)$/;

/** Applies one of an instance's formats, such as `number`. The error's `values` are its options. */
export function formatWith(
  { translator }: Instance,
  value: unknown,
  { name, format = '' }: Pick<Placeholder, 'name' | 'format'>,
  language: string,
  values: CallOptions | undefined,
): unknown {
  // i18next caches an Intl formatter for each set of options and never drops one. It also fails
  // on a value such as `unit: 'kg'`. So its own formats get only what is surely meant for Intl.
  const isOption = INTL_FORMAT.test(format)
    ? (key: string) => INTL_OPTION.test(key)
    : (key: string) => !SETTING_NAME.test(key);
  const options = Object.entries(values ?? {}).filter(([key]) => isOption(key));
  options.push(['interpolationkey', name]);
  return translator?.interpolator.format(
    value,
    format || undefined,
    language,
    Object.fromEntries(options),
  );
}
