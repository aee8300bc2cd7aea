import type { ErrorRequestHandler, Request, Response } from 'express';
import { UNKNOWN } from '../../src/declare/value-type';
import { assertKnownKeys } from '../../src/diagnostics/declaration-errors';
import type { FieldError } from '../../src/errors/object-error';
import type { Problem } from '../../src/errors/response-bodies';
import {
  MESSAGE_SOURCE_OPTIONS,
  Messages,
  type MessageSourceOptions,
} from '../../src/messages/message-source';
import { messageRequestOf } from '../../src/messages/resolvable';
import type { Root } from '../../src/paths/root';
import { BindException, BindingResult, plainRoot } from '../../src/results/binding-result';
import { ConstraintViolationException } from '../../src/results/exceptions';
import { ALL_LANGUAGES } from '../bundled-languages';
import { refusedRun } from '../refused-run';
import { getBindingResult, stateOf } from '../request-state';
import { refusalFor } from '../sources/parser-errors';
import { problemOf, type Report, springBodyOf, wireFieldOf } from './error-bodies';
import { type LocaleResolver, setLanguageHeaders, writerFor } from './request-language';

/** What a `format` function can use beside the default body. */
export interface FormatContext {
  readonly request: Request;
  /** Its status is already set. The function can change that, and set a content type. */
  readonly response: Response;
  /** Its errors are in the same order as those of the problem. */
  readonly result: BindingResult;
  /** The language of the messages. */
  readonly language: string;
}

/** The options of {@link controllerAdvice}. */
export interface AdviceOptions extends MessageSourceOptions {
  /** The body: RFC 9457 (the default), Spring Boot's, or what a function returns, sent as JSON. */
  format?: 'problem' | 'spring' | ((problem: Problem, context: FormatContext) => unknown);
  /** Shows what was sent, for all fields or the chosen ones. Off, because it may be a password. */
  includeRejectedValue?: boolean | ((error: FieldError) => boolean);
  /** The language of a request, ahead of Accept-Language. One with no texts is passed over. */
  locale?: LocaleResolver;
}

/** The error handler, which also writes messages for handlers that answer errors themselves. */
export interface ControllerAdvice extends ErrorRequestHandler {
  /**
   * The messages of a request's errors in its language, by the field's wire name. Object errors
   * are under `''`. Also sets `Content-Language` and `Vary` on the response.
   * @example
   * const messages = await advice.messagesFor(req); // { 'address.city': ['must be filled in'] }
   */
  messagesFor(request: object, result?: BindingResult): Promise<Partial<Record<string, string[]>>>;
}

const UNBOUND_BODY: Root = { ...plainRoot(UNKNOWN, 'body'), part: 'body' };

/** The result and status of an error that the client caused. */
function clientErrorOf(error: unknown, request: Request): [BindingResult, number] | undefined {
  if (error === stateOf(request).serverError) return undefined;
  if (error instanceof BindException || error instanceof ConstraintViolationException) {
    return error.status < 500 ? [error.getBindingResult(), error.status] : undefined;
  }
  const refusal = refusalFor(error, request);
  return refusal && [new BindingResult(refusedRun(UNBOUND_BODY, refusal)), refusal.status];
}

/**
 * The error handler that answers binding errors, bad arguments of `@Validated` methods, and the
 * client errors of body-parser and multer. It passes all other errors on. Mount it after the routes.
 * @example
 * app.use(controllerAdvice({ messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } } }));
 */
export function controllerAdvice(options: AdviceOptions = {}): ControllerAdvice {
  if ('headers' in options && 'method' in options) {
    throw new TypeError(
      'controllerAdvice lacks its parentheses: write app.use(controllerAdvice()).',
    );
  }
  assertKnownKeys('controllerAdvice', options, [
    ...MESSAGE_SOURCE_OPTIONS,
    'format',
    'includeRejectedValue',
    'locale',
  ]);
  const { format = 'problem', includeRejectedValue = false, locale } = options;
  if (format !== 'problem' && format !== 'spring' && typeof format !== 'function') {
    throw new TypeError("controllerAdvice: format must be 'problem', 'spring' or a function.");
  }
  if (locale !== undefined && typeof locale !== 'function') {
    throw new TypeError(
      'controllerAdvice: locale must be a function. For one language, set languages.',
    );
  }
  if (typeof includeRejectedValue !== 'boolean' && typeof includeRejectedValue !== 'function') {
    throw new TypeError('controllerAdvice: includeRejectedValue must be a boolean or a function.');
  }
  const messages = new Messages(options, ALL_LANGUAGES);
  const showsValue =
    typeof includeRejectedValue === 'function'
      ? includeRejectedValue
      : (): boolean => includeRejectedValue;

  async function answer(
    request: Request,
    response: Response,
    result: BindingResult,
    status: number,
  ): Promise<void> {
    const writer = await writerFor(request, messages, locale);
    const [path = ''] = request.originalUrl.split('?', 1);
    const report: Report = { run: result.run, status, path, writer, showsValue };
    const standard = format === 'spring' ? springBodyOf(report) : problemOf(report);
    setLanguageHeaders(response.status(status), writer);
    const context = { request, response, result, language: writer.language };
    const earlierType = response.getHeader('Content-Type');
    const body =
      typeof format === 'function' ? await format(standard as Problem, context) : standard;
    if (response.headersSent) return;
    if (body === undefined)
      throw new TypeError("controllerAdvice's format function returned no body.");
    if (response.getHeader('Content-Type') === earlierType) {
      response.type(format === 'problem' ? 'application/problem+json' : 'application/json');
    }
    response.json(body);
  }

  const advice: ErrorRequestHandler = (error: unknown, request, response, next) => {
    const clientError = response.headersSent ? undefined : clientErrorOf(error, request);
    if (!clientError) return next(error);
    answer(request, response, ...clientError).catch((fault: unknown) => {
      if (!response.headersSent) response.status(500);
      next(fault || error);
    });
  };

  const messagesFor: ControllerAdvice['messagesFor'] = async (
    given,
    result = getBindingResult(given),
  ) => {
    const request = given as Request;
    const writer = await writerFor(request, messages, locale);
    if (request.res && !request.res.headersSent) setLanguageHeaders(request.res, writer);
    // No prototype, so that a field called `constructor` has no messages until it has an error.
    const byField = Object.create(null) as Partial<Record<string, string[]>>;
    for (const error of result.run.errors.all) {
      (byField[wireFieldOf(error)] ??= []).push(writer.write(messageRequestOf(error)));
    }
    return byField;
  };
  return Object.assign(advice, { messagesFor });
}
