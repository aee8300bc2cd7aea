import type { Request, Response } from 'express';
import { assertKnownKeys, explainAt } from '../../src/diagnostics/declaration-errors';
import type { FieldError } from '../../src/errors/object-error';
import type { Problem } from '../../src/errors/response-bodies';
import {
  MESSAGE_SOURCE_OPTIONS,
  type MessageSourceOptions,
} from '../../src/messages/message-source';
import type { MessageSourceResolvable } from '../../src/messages/resolvable';
import { resolveType } from '../../src/model/resolve-type';
import type { BindingResult } from '../../src/results/binding-result';
import type { FieldType } from '../../src/types/token';
import type { HandlerSource } from './exception-handlers';
import type { LocaleResolver } from './request-language';

/** What a `format` function can use beside the default body. */
export interface FormatContext {
  readonly request: Request;
  /** Its status is already set. The function can change that, and set a content type. */
  readonly response: Response;
  /** Its errors are in the same order as those of the problem. */
  readonly result: BindingResult;
  /** The language of the messages. */
  readonly language: string;
  /** The message of an error, or of any other resolvable, in that language. */
  readonly messageOf: (error: MessageSourceResolvable) => string;
}

/** The options of {@link controllerAdvice}. */
export interface AdviceOptions extends MessageSourceOptions {
  /** The status for input that was read but is invalid, such as 422. Default: 400. */
  status?: number;
  /** The body: RFC 9457 (the default), Spring Boot's, or what a function returns, sent as JSON. */
  format?: 'problem' | 'spring' | ((problem: Problem, context: FormatContext) => unknown);
  /** The type of what a `format` function returns, for `toOpenApi`. It changes no response. */
  errorType?: FieldType;
  /** Shows what was sent, for all fields or the chosen ones. Off, because it may be a password. */
  includeRejectedValue?: boolean | ((error: FieldError) => boolean);
  /** The language of a request, ahead of Accept-Language. One with no messages is passed over. */
  locale?: LocaleResolver;
  /** Objects with `@ExceptionHandler` methods, and pairs of an error class and its handler. */
  handlers?: readonly HandlerSource[];
  /** What becomes of all other errors: they `'pass'` on (the default), or get an `'answer'`. */
  otherErrors?: 'pass' | 'answer';
  /** Gets each error whose cause the client is not told. With `'answer'`, the default is `console.error`. */
  onServerError?: (error: unknown, request: Request) => unknown;
}

type OwnOption = Exclude<keyof AdviceOptions, keyof MessageSourceOptions | 'errorType'>;

const isFunction = (value: unknown): boolean => typeof value === 'function';

const EXPECTED: Record<OwnOption, readonly [string, (value: unknown) => boolean]> = {
  status: [
    'a status from 400 to 499',
    (value) => typeof value === 'number' && /^4\d\d$/.test(`${value}`),
  ],
  format: [
    "'problem', 'spring' or a function",
    (value) => value === 'problem' || value === 'spring' || isFunction(value),
  ],
  includeRejectedValue: [
    'a boolean or a function',
    (value) => typeof value === 'boolean' || isFunction(value),
  ],
  locale: ['a function. For one language, set languages', isFunction],
  handlers: ['a list', Array.isArray],
  otherErrors: ["'pass' or 'answer'", (value) => value === 'pass' || value === 'answer'],
  onServerError: ['a function', isFunction],
};

/** Throws for an unknown option, and for a wrong value of one that is not the message source's. */
export function assertAdviceOptions(options: AdviceOptions): void {
  const names = Object.keys(EXPECTED) as OwnOption[];
  assertKnownKeys('controllerAdvice', options, [...MESSAGE_SOURCE_OPTIONS, ...names, 'errorType']);
  for (const name of names) {
    const [expected, accepts] = EXPECTED[name];
    if (options[name] !== undefined && !accepts(options[name])) {
      throw new TypeError(`controllerAdvice: ${name} must be ${expected}.`);
    }
  }
  if (options.errorType === undefined) return;
  if (!isFunction(options.format)) {
    throw new TypeError(
      'controllerAdvice: errorType describes what a format function returns. Give one.',
    );
  }
  explainAt('controllerAdvice: errorType', () => resolveType(options.errorType));
}
