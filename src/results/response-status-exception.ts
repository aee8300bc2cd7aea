import { isPlainObject } from '../reflection/properties';
import { type HeaderValue, isHeaderName, isHeaderValue } from './response-headers';

type Headers = Readonly<Record<string, HeaderValue>>;

// Not a property: a subclass may have `headers` of its own, such as those of an upstream response.
const responseHeaders = new WeakMap<ResponseStatusException, Headers>();

/** The headers that an exception has got from `withHeaders`, with names as they were given. */
export function headersOf(exception: ResponseStatusException): Headers | undefined {
  return responseHeaders.get(exception);
}

/**
 * An error of the app's with an HTTP status. `controllerAdvice` answers it with the message of its
 * code, in the language of the request. A code that has no message is itself the message.
 *
 * - A code that is the message is not read as a template.
 * - Without a code, the message is a general one for the status, and the code is its name, such as
 *   `notFound`.
 * - An `Error` in place of `args` becomes the `cause`, which no response shows. An exception with a
 *   cause and a 5xx status goes to `onServerError`.
 * - The advice sets the body's type, length and language itself, whatever `withHeaders` says.
 *
 * The common statuses have a title in every bundled language. A rare one, such as 451, has its name
 * in English, and "Client Error" or "Server Error" translated in the others. Your messages
 * `Problem.title.451` and `Problem.detail.451` replace the bundled ones, for any status.
 * @example
 * throw new ResponseStatusException(404, 'product.missing', [id]);
 */
export class ResponseStatusException extends Error {
  override readonly name: string = 'ResponseStatusException';
  /** The HTTP status, from 400 to 599. */
  readonly status: number;
  /** The key of the message, or the message itself. Without it, the status has a general message. */
  readonly code: string | undefined;
  /** The values of `{{0}}`, `{{1}}` and so on. */
  readonly arguments: readonly unknown[] | undefined;
  /** The template to use when the app has no message for the code. */
  readonly defaultMessage: string | undefined;

  constructor(
    status: number,
    code?: string | null,
    args?: readonly unknown[] | null,
    defaultMessage?: string | null,
  );
  /** Takes a default message without arguments, or a `cause`, which no response shows. */
  constructor(status: number, code: string | null, defaultMessageOrCause: string | Error);
  constructor(status: number, code?: string | null, third?: unknown, last?: string | null) {
    super(code ? `${status} ${code}` : `${status}`, third instanceof Error ? { cause: third } : {});
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new TypeError(`ResponseStatusException needs a status from 400 to 599, not ${status}.`);
    }
    const args = typeof third === 'string' || third instanceof Error ? undefined : third;
    if (typeof (code ?? '') !== 'string' || !Array.isArray(args ?? [])) {
      throw new TypeError(
        "ResponseStatusException takes a code and a list of arguments: (404, 'missing', [id]).",
      );
    }
    this.status = status;
    this.code = code || undefined;
    this.arguments = (args ?? undefined) as readonly unknown[] | undefined;
    this.defaultMessage = typeof third === 'string' ? third : (last ?? undefined);
  }

  /**
   * Adds headers for the advice to send, and returns this exception.
   * @example
   * throw new ResponseStatusException(401).withHeaders({ 'WWW-Authenticate': 'Bearer' });
   */
  withHeaders(headers: Headers): this {
    if (!isPlainObject(headers as unknown)) {
      throw new TypeError("withHeaders takes an object, such as { 'Retry-After': 30 }.");
    }
    for (const [name, value] of Object.entries(headers)) {
      if (!isHeaderName(name)) {
        throw new TypeError(`withHeaders: ${JSON.stringify(name)} is not a header's name.`);
      }
      if (!isHeaderValue(value)) {
        throw new TypeError(
          `withHeaders: ${name} must be a number, one line of Latin-1 text, or a list of such lines.`,
        );
      }
    }
    responseHeaders.set(this, { ...headersOf(this), ...headers });
    return this;
  }

  getStatusCode(): number {
    return this.status;
  }

  /** The code, under Spring's name for it. */
  getReason(): string | undefined {
    return this.code;
  }
}
