import type { Request, Response } from 'express';
import { isExpress4App, type Route } from '../openapi/layers';
import type { ActiveResponses } from './active-responses';

type Send = (this: Response, ...given: unknown[]) => Response;
type Senders = Record<'json' | 'jsonp', Send>;

const JSON_SETTINGS = ['json escape', 'json replacer', 'json spaces'];

// Express itself drops the body of these.
const WITHOUT_BODY = [204, 205, 304];

let expressJson: Send | undefined;

/** Whether this is Express's own `res.json`, and not an override or a wrapper that expects data. */
function isExpressJson(json: Send, response: object): boolean {
  if (json === expressJson) return true;
  let base = response as Partial<Response> | null;
  while (base && !Object.hasOwn(base, 'sendStatus'))
    base = Object.getPrototypeOf(base) as typeof base;
  if (base === response || base?.json !== json || json.name !== 'json') return false;
  expressJson = json;
  return true;
}

/** The body among the arguments. Express 4 also takes a status, before or after it. */
function bodyIn(given: readonly unknown[], response: Response): unknown {
  const [first, second] = given;
  if (given.length !== 2 || !isExpress4App(response.app)) return first;
  const [status, body] = typeof second === 'number' ? [second, first] : [first, second];
  response.statusCode = status as number;
  return body;
}

function nameOfRoute(request: Request, { isAtRoute }: ActiveResponses): string {
  const { method, baseUrl, originalUrl } = request;
  const pattern = isAtRoute && (request.route as Route).path;
  return `${method} ${typeof pattern === 'string' ? baseUrl + pattern : originalUrl.split('?')[0]}`;
}

/** Only this library's own messages are sure to show no value. What a getter threw becomes the cause. */
function brokenResponse(thrown: unknown, subject: string): Error {
  const isOwn = thrown instanceof TypeError && thrown.message.startsWith(subject);
  const error = isOwn ? thrown : new Error(`${subject} could not be written.`, { cause: thrown });
  return Object.assign(error, { status: 500 });
}

/**
 * Gives the error to `next`. A handler that lacks a `return` goes on, and may be ahead of an error
 * handler that waits. It must neither report success nor send a row that nothing filters any more.
 */
function passOn(
  error: Error,
  request: Request,
  response: Response,
  responses: ActiveResponses,
): void {
  responses.end();
  if (!response.headersSent) response.statusCode = 500;
  const unmute = (): void => void (responses.isMuted = false);
  // Unmutes before an async error handler resumes, whether it waits for a tick or a promise.
  process.nextTick(unmute);
  queueMicrotask(unmute);
  (request.next ?? responses.next)(error);
  responses.isMuted = true;
}

function sendWritten(
  original: Send,
  data: unknown,
  response: Response,
  responses: ActiveResponses,
): Response {
  responses.isSending = true;
  try {
    return original.call(response, data);
  } finally {
    responses.isSending = false;
  }
}

function send(
  original: Send,
  given: unknown[],
  request: Request,
  response: Response,
  responses: ActiveResponses,
): Response {
  if (responses.isMuted) return response;
  if (responses.isSending) return original.apply(response, given);
  const value = bodyIn(given, response);
  const status = response.statusCode;
  const writer = responses.writerFor(status);
  const needsType = status >= 200 && status < 300 && value !== undefined;
  if (writer === undefined || (!writer && !needsType) || WITHOUT_BODY.includes(status))
    return original.apply(response, given);
  const subject = (): string => `The ${status} response of ${nameOfRoute(request, responses)}`;
  const { app } = response;
  // Text is quicker to write than data, but only Express's `json` is known to need no more than that.
  const asText = isExpressJson(original, response) && !JSON_SETTINGS.some((name) => app.get(name));
  let written: unknown;
  try {
    if (!writer) throw new TypeError(`${subject()} is JSON, but responds declares no type for it.`);
    written = asText ? writer.text(value, request, subject) : writer.data(value, request, subject);
  } catch (thrown) {
    passOn(brokenResponse(thrown, subject()), request, response, responses);
    return response;
  }
  if (!asText) return sendWritten(original, written, response, responses);
  if (!response.get('Content-Type')) response.set('Content-Type', 'application/json');
  return response.send(written);
}

/** Makes `res.json` and `res.jsonp` write only what `responds` declares. `res.send` calls the first. */
export function guardResponse(
  request: Request,
  response: Response,
  responses: ActiveResponses,
): void {
  const guarded = (name: keyof Senders): Send => {
    const own = Object.hasOwn(response, name) ? (response as Senders)[name] : undefined;
    // A sub-app swaps the prototype, and may have a method of its own.
    const original = (): Send => own ?? (Object.getPrototypeOf(response) as Senders)[name];
    return (...given) => send(original(), given, request, response, responses);
  };
  response.json = guarded('json');
  response.jsonp = guarded('jsonp');
}
