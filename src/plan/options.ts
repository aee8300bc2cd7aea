import { isNaming, type Naming, NAMINGS } from '../access/naming';
import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { MessageSource } from '../messages/catalog-source';
import type { MessageCodesResolver } from '../messages/message-codes';
import type { ValidationContext } from '../model/context';
import { checkedGroups, type Group } from '../model/groups';
import type { UnknownFields } from '../read/reader';
import type { Resolve } from '../rules/class-rules';
import type { AnyValidator } from '../validators/validator';
import type { Adapter } from './adapter';

/** Limits on the work that one input can cause. */
export interface Limits {
  /** The size of a body after decompression, without the files of a form. Default: 1 MiB. */
  bodyBytes?: number;
  /** How deeply objects and lists may nest, up to 1000. Default: 64. */
  depth?: number;
  /** The number of errors at which work stops. Default: 100. */
  errors?: number;
  /** The number of keys in a form that the library parses itself. Default: 1000. */
  formKeys?: number;
  /** The size of all files of a multipart form together. Default: 10 MiB. */
  fileBytes?: number;
  /** The number of files in a multipart form. Default: 20. */
  files?: number;
  /** What all uploads in progress may hold in the process. Default: 512 MiB, or `fileBytes` if larger. */
  totalFileBytes?: number;
}

/** The options of validation. */
export interface ValidationOptions {
  /** Validators to run after the bean validator, in order. */
  validators?: readonly AnyValidator[];
  /** The groups to check, or a function that chooses them each time. Default: `[Default]`. */
  groups?: readonly Group[] | ((context: ValidationContext) => readonly Group[]);
  limits?: Limits;
  /** The current time, for `Past` and `Future`. */
  clock?: () => Date | number;
  /** Gives the instance of a `validatedBy` class. It is called at set-up. */
  resolve?: Resolve;
  messageCodesResolver?: MessageCodesResolver;
  /** The root object's name in message codes. Default: the class's name, as in `orderLine`. */
  objectName?: string;
  /** `false` never generates code. Results are the same, and a CSP has nothing to report. */
  codegen?: boolean;
  /** Resolves a `{key}` in an error's default message. On a route, in the request's language. */
  messageSource?: MessageSource;
}

/** The options of binding and validation, except `initBinder`. */
export interface Settings extends ValidationOptions {
  /** What to do with keys that no field is declared for. Default: `'reject-misspelled'`. */
  unknownFields?: UnknownFields;
  /** Refuses strings for JSON numbers and booleans. Forms, queries and headers are not affected. */
  strict?: boolean;
  /** Takes the white space off both ends of every string field. */
  trimStrings?: boolean;
  /** An empty string counts as `null`, after `trimStrings` or `@Trim`. For optional inputs. */
  emptyAsNull?: boolean;
  /** A field must be sent unless it has a default, says `required: false` or is from `partialOf`. */
  requiredByDefault?: boolean;
  /** Gives each field that has no `name` its wire name, in bodies, forms, queries and responses. */
  naming?: Naming;
  /** Also takes classes that another library declares, as in `adapter: classValidator()`. */
  adapter?: Adapter;
  /** @internal The language for `messageSource` where there is no request. */
  locale?: string | (() => string | undefined);
}

/** Options once they are merged, with every limit. */
export type MergedSettings = Settings & { readonly limits: Required<Limits> };

/** The limits, with their defaults. */
export const DEFAULT_LIMITS: Required<Limits> = {
  bodyBytes: 1024 * 1024,
  depth: 64,
  errors: 100,
  formKeys: 1000,
  fileBytes: 10 * 1024 * 1024,
  files: 20,
  totalFileBytes: 512 * 1024 * 1024,
};

/** The default of an `options` parameter, which needs no checking or merging. */
export const NO_OPTIONS: Readonly<Settings> = {};

/** What {@link NO_OPTIONS} stands for. */
export const DEFAULT_SETTINGS: MergedSettings = {
  limits: DEFAULT_LIMITS,
};

// Binding is recursive, so a higher limit could overflow the call stack.
const MAX_DEPTH = 1000;

type Expectation = readonly [description: string, holds: (value: unknown) => boolean];

const ofType = (type: string): Expectation => [`a ${type}`, (value) => typeof value === type];
const oneOf = (...values: unknown[]): Expectation => [
  `one of '${values.join("', '")}'`,
  (value) => values.includes(value),
];

const EXPECTED: Readonly<Record<string, Expectation>> = {
  validators: ['a list of validators', Array.isArray],
  limits: ofType('object'),
  clock: ofType('function'),
  resolve: ofType('function'),
  initBinder: ofType('function'),
  objectName: ofType('string'),
  strict: ofType('boolean'),
  trimStrings: ofType('boolean'),
  emptyAsNull: ofType('boolean'),
  requiredByDefault: ofType('boolean'),
  codegen: ofType('boolean'),
  unknownFields: oneOf('ignore', 'reject', 'reject-misspelled'),
  naming: [NAMINGS, isNaming],
  validateResponses: ofType('boolean'),
  onError: oneOf('reject', 'continue'),
  adapter: [
    'an adapter, such as classValidator()',
    (value) => typeof (value as Partial<Adapter> | null)?.appliesTo === 'function',
  ],
  messageSource: [
    'a message source, as createMessageSource() makes',
    (value) => typeof (value as Partial<MessageSource> | null)?.getMessage === 'function',
  ],
  messageCodesResolver: [
    'an object with resolveMessageCodes',
    (value) =>
      typeof (value as Partial<MessageCodesResolver> | null)?.resolveMessageCodes === 'function',
  ],
};

/** The names of {@link ValidationOptions}. */
export const VALIDATION_OPTIONS: readonly string[] = [
  'validators',
  'groups',
  'limits',
  'clock',
  'resolve',
  'messageCodesResolver',
  'objectName',
  'codegen',
  'messageSource',
];

/** The names of the options that a binder takes. */
export const BINDER_OPTIONS: readonly string[] = [
  ...VALIDATION_OPTIONS,
  'initBinder',
  'unknownFields',
  'strict',
  'trimStrings',
  'emptyAsNull',
  'requiredByDefault',
  'naming',
  'adapter',
];

/** Throws for an option that is unknown, or has a value that makes no sense. */
export function assertOptions(owner: string, options: Settings, known: readonly string[]): void {
  if (options === NO_OPTIONS) return;
  assertKnownKeys(owner, options, known);
  for (const [name, value] of Object.entries(options)) {
    const [description, holds] = EXPECTED[name] ?? [];
    if (value === undefined || !holds || holds(value)) continue;
    throw new TypeError(`${owner}: the option ${name} must be ${description}.`);
  }
  const { groups, limits = {} } = options;
  if (groups !== undefined && typeof groups !== 'function')
    checkedGroups(`${owner}: groups`, groups);
  assertKnownKeys(`${owner}: limits`, limits, Object.keys(DEFAULT_LIMITS));
  for (const [name, value = 1] of Object.entries(limits) as [string, number | undefined][]) {
    const max = name === 'depth' ? MAX_DEPTH : Infinity;
    if ((Number.isInteger(value) || value === Infinity) && value >= 1 && value <= max) continue;
    throw new TypeError(`${owner}: limits.${name} must be a whole number from 1 to ${max}.`);
  }
}

/** The options that have a value. */
export const definedOptions = <T extends object>(given: T | undefined): Partial<T> =>
  Object.fromEntries(
    Object.entries(given ?? {}).filter(([, value]) => value !== undefined),
  ) as Partial<T>;

/** Merges options, given outermost first. The innermost value of each option and limit wins. */
export function mergeSettings(levels: readonly Settings[]): MergedSettings {
  let merged: Settings = {};
  let limits = DEFAULT_LIMITS;
  for (const level of levels) {
    merged = { ...merged, ...definedOptions(level) };
    limits = { ...limits, ...definedOptions(level.limits) };
  }
  return { ...merged, limits };
}
