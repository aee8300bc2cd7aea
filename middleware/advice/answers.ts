import type { Request } from 'express';
import { ObjectError } from '../../src/errors/object-error';
import { isPartOfBound } from '../../src/errors/sent-values';
import type { MessageWriter } from '../../src/messages/message-writer';
import type { Wording } from '../../src/messages/resolvable';
import type { Root } from '../../src/paths/root';
import { BindException, BindingResult, plainRoot } from '../../src/results/binding-result';
import { ConstraintViolationException } from '../../src/results/exceptions';
import { isHeaderValue } from '../../src/results/response-headers';
import { headersOf, ResponseStatusException } from '../../src/results/response-status-exception';
import { Run } from '../../src/run/run';
import { UNKNOWN } from '../../src/types/unknown';
import { refusedRun } from '../refused-run';
import { stateOf } from '../request-state';
import { refusalFor } from '../sources/body/parser-errors';
import { codeOf, detailOf } from './statuses';

/** What the advice answers an error with: the errors of a result, or else one message. */
export interface Answer extends Partial<
  Pick<ResponseStatusException, 'code' | 'arguments' | 'defaultMessage'>
> {
  readonly status: number;
  readonly result?: BindingResult;
  /** A finished message, from an error that allows it to be shown. */
  readonly exposed?: string | undefined;
  readonly headers?: object | undefined;
  /** The exception, if it is a server error with a cause, which only the app's log can show. */
  readonly toReport?: Error | undefined;
}

const UNBOUND_BODY: Root = { ...plainRoot(UNKNOWN, 'body'), part: 'body' };
const REQUEST: Root = plainRoot(UNKNOWN, 'request');
// A 401 and a 405 must have the first two, by RFC 9110, and none of the three tells a secret.
const HEADER_OF_STATUS = /^(?:www-authenticate|allow|retry-after)$/i;

function carriesResult(error: unknown): error is BindException | ConstraintViolationException {
  return error instanceof BindException || error instanceof ConstraintViolationException;
}

/** The answer for one of the library's exceptions, unless it carries the errors of a server's own data. */
export function answerForException(error: unknown): Answer | undefined {
  if (error instanceof ResponseStatusException) {
    // Only these, because a subclass may have a `result` or `headers` of its own.
    const { status, code, defaultMessage } = error;
    const toReport = status >= 500 && error.cause !== undefined ? error : undefined;
    const headers = headersOf(error);
    return { status, code, arguments: error.arguments, defaultMessage, headers, toReport };
  }
  if (!carriesResult(error) || error.status >= 500) return undefined;
  return { status: error.status, result: error.getBindingResult() };
}

/** The answer for an error that the advice knows without a handler. */
export function ownAnswerFor(error: unknown, request: Request): Answer | undefined {
  // What else a validator throws is its own failure, however much it looks like the client's.
  if (error === stateOf(request).serverError) {
    return error instanceof ResponseStatusException ? answerForException(error) : undefined;
  }
  const answer = answerForException(error);
  const refusal = answer ? undefined : refusalFor(error, request);
  if (!refusal) return answer;
  const { status, headers } = refusal;
  return { status, headers, result: new BindingResult(refusedRun(new Run(UNBOUND_BODY), refusal)) };
}

/** The answer for any other error, by the convention of http-errors. */
export function answerForOther(error: unknown): Answer {
  const { status, expose, message, headers } = Object(error) as Record<string, unknown>;
  const isClientError = typeof status === 'number' && /^4\d\d$/.test(`${status}`);
  if (!isClientError || carriesResult(error)) return { status: 500 };
  if (expose !== true) {
    const safe = Object.entries(Object(headers) as object).filter(
      ([name, value]) => HEADER_OF_STATUS.test(name) && isHeaderValue(value),
    );
    return { status, headers: Object.fromEntries(safe) };
  }
  return {
    status,
    exposed: typeof message === 'string' ? message : '',
    headers: Object(headers) as object,
  };
}

/** Whether an answer is the usual 400 for invalid input, and not for a body that could not be read. */
export function isForInvalidInput({ status, result }: Answer, request: Request): boolean {
  if (status !== 400 || !result) return false;
  // A run also stops at the error limit, but then its input has been read.
  return ![result.run, ...stateOf(request).runs].some(
    ({ root, stopped, errors }) => root.part === 'body' && stopped && !errors.truncated,
  );
}

/** A result whose one error has the message of an answer. */
export function resultWithMessage(
  answer: Answer,
  request: Request,
  writer: MessageWriter,
): BindingResult {
  const { status, code, defaultMessage } = answer;
  const fallback = code ?? (answer.exposed || detailOf(status, writer));
  const isSent = (value: object): boolean =>
    isPartOfBound(value, [request.body, ...stateOf(request).runs.map(({ target }) => target)]);
  // A status's name is no key: `conflict` or `gone` may be the label of a field.
  const wording: Wording = { code: code ?? '', message: defaultMessage, fallback, isSent };
  const codes = code === undefined ? [] : [code];
  const message = writer.write({ codes, arguments: answer.arguments, wording });
  const run = new Run(REQUEST);
  const error = new ObjectError(REQUEST.objectName, codes, answer.arguments, message);
  const written = { code: code ?? codeOf(status), message, literal: true };
  const result = new BindingResult(run);
  result.addError(
    error.describe({ path: run.cursor.pathAt(0), origin: 'validator', wording: written }),
  );
  return result;
}
