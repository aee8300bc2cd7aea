import type { ErrorRequestHandler, NextFunction, Request, Response } from 'express';
import { warnOnce } from '../../src/diagnostics/warnings';
import { Messages } from '../../src/messages/message-source';
import { messageRequestOf } from '../../src/messages/resolvable';
import type { BindingResult } from '../../src/results/binding-result';
import { ALL_LANGUAGES } from '../bundled-languages';
import { getBindingResult, stateOf } from '../request-state';
import { type AdviceOptions, assertAdviceOptions } from './advice-options';
import { type Answer, answerForOther, isForInvalidInput, ownAnswerFor } from './answers';
import { resolveMessagesOf } from './default-messages';
import { wireFieldOf } from './error-bodies';
import { ExceptionHandlers, firstAnswer } from './exception-handlers';
import { setLanguageHeaders, writerFor } from './request-language';
import { senderFor } from './send-answer';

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

const givenOptions = new WeakMap<object, AdviceOptions>();

/** The options of an advice, and `undefined` for any other value. */
export function optionsOfAdvice(advice: object): AdviceOptions | undefined {
  return givenOptions.get(advice);
}

const logError = (error: unknown): void => console.error(error);

const failureWithCause = (cause: unknown): Error =>
  new Error('Answering an error has failed.', { cause });

/** What Express is given for a failure. It would obey a `status`, and take `'route'` for a signal. */
function asServerError(fault: unknown): unknown {
  const isPlainError = fault instanceof Error && !('status' in fault) && !('statusCode' in fault);
  return isPlainError ? fault : failureWithCause(fault);
}

/**
 * The error handler that answers binding errors, bad arguments of `@Validated` methods, the client
 * errors of body-parser and multer, a `ResponseStatusException`, and what its `handlers` turn into
 * one. It passes all other errors on, unless `otherErrors` is `'answer'`. Mount it after the routes.
 * @example
 * app.use(controllerAdvice({ messages: { en: { 'stock.tooHigh': 'at most 99 at this price' } } }));
 */
export function controllerAdvice(options?: AdviceOptions): ControllerAdvice;
// With fewer than four parameters, Express would skip `app.use(controllerAdvice)` for every error.
export function controllerAdvice(
  first: unknown,
  request?: Request,
  response?: Response,
  next?: NextFunction,
): unknown {
  if (!request || !response || !next) return createAdvice(first as AdviceOptions | undefined);
  warnOnce(
    request.app,
    'controllerAdvice lacks its parentheses: write app.use(controllerAdvice()).',
  );
  return createAdvice()(first, request, response, next);
}

function createAdvice(options: AdviceOptions = {}): ControllerAdvice {
  assertAdviceOptions(options);
  const { locale, format, status = 400 } = options;
  const answersAll = options.otherErrors === 'answer';
  const onServerError = options.onServerError ?? (answersAll ? logError : undefined);
  const handlers = new ExceptionHandlers(options.handlers ?? []);
  const messages = new Messages(options, ALL_LANGUAGES);
  const send = senderFor(options, messages);

  /** The response does not wait for the app's logger, and does not fail with it. */
  function report(error: unknown, request: Request): void {
    new Promise((resolve) => resolve(onServerError?.(error, request))).catch(logError);
  }

  function otherAnswer(error: unknown, request: Request): Answer | undefined {
    const answer = answerForOther(error);
    if (answer.exposed === undefined) report(error, request);
    return answersAll ? answer : undefined;
  }

  /** Answers without the app's functions and messages, since one of them has just failed. */
  async function fail(fault: unknown, request: Request, response: Response): Promise<void> {
    report(fault, request);
    if (!response.headersSent) response.status(500);
    if (!answersAll || response.headersSent) throw fault;
    const plain = format === 'spring' ? { format } : {};
    await senderFor(plain, new Messages({}, ALL_LANGUAGES))({ status: 500 }, request, response);
  }

  const advice: ErrorRequestHandler = (error: unknown, request, response, next) => {
    stateOf(request).responses?.end();
    if (response.headersSent) {
      report(error, request);
      return next(error);
    }
    const own = ownAnswerFor(error, request);
    const nearest = handlers.nearest(error, own !== undefined);
    const finish = async (handled?: Answer): Promise<void> => {
      if (response.headersSent) return;
      const answer = handled ?? own ?? otherAnswer(error, request);
      if (!answer) return next(error);
      if (answer.toReport) report(answer.toReport, request);
      await send(
        isForInvalidInput(answer, request) ? { ...answer, status } : answer,
        request,
        response,
      );
    };
    const handlerFailed = (fault: unknown): never => {
      if (answersAll) throw fault;
      // Outside production, Express shows the client an error's stack. It never shows or logs a cause.
      if (!onServerError) logError(fault);
      throw failureWithCause(fault);
    };
    const handle = async (): Promise<void> => {
      await resolveMessagesOf(error, () => writerFor(request, messages, locale));
      return firstAnswer(nearest, error, request).then(finish, handlerFailed);
    };
    (nearest.length > 0 ? handle() : finish())
      .catch((fault: unknown) => fail(fault, request, response))
      .catch((fault: unknown) => next(asServerError(fault)));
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
  givenOptions.set(advice, { ...options });
  return Object.assign(advice, { messagesFor });
}
