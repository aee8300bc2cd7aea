import type { MessageSource } from '../messages/catalog-source';
import {
  KEY_REFERENCE,
  MESSAGE_REQUEST,
  messageRequestOf,
  type MessageSourceResolvable,
} from '../messages/resolvable';
import type { ValidationContext } from '../model/context';
import type { ObjectError } from './object-error';

/** As much of a request as tells its language. `language` is i18next-http-middleware's. */
interface LocalizedRequest {
  readonly language?: unknown;
  readonly headers?: { readonly 'accept-language'?: string };
}

// Matches `{date.empty}` and `{name}`, but not the argument `{0}`.
const KEY_IN_MESSAGE = /\{(?!\d+\})[^{}\s]+\}/;

/** Whether an error's default message may hold a `{key}` that has not been resolved. */
export function namesKey({ defaultMessage = '' }: ObjectError): boolean {
  return KEY_IN_MESSAGE.test(defaultMessage);
}

/** An error's own message. It has none of the error's codes, whose messages would replace it. */
function ownMessageOf(error: ObjectError): MessageSourceResolvable {
  const request = { ...messageRequestOf(error), codes: [] };
  const defaultMessage = request.wording.message;
  // For a message source that the app has written, which knows only the public properties.
  const codes = KEY_REFERENCE.exec(defaultMessage ?? '')?.slice(1) ?? [];
  const message = { codes, arguments: error.arguments, defaultMessage };
  return Object.assign(message, { [MESSAGE_REQUEST]: () => request });
}

/**
 * Has `write` give an error's default message. It is called when the message is read, since an
 * error may be reported before the request's language is known.
 */
export function resolveKeys(
  error: ObjectError,
  write: (message: MessageSourceResolvable) => string,
): void {
  const message = ownMessageOf(error);
  Object.defineProperty(error, 'defaultMessage', {
    get: () => write(message),
    set: (value: unknown) =>
      Object.defineProperty(error, 'defaultMessage', { value, writable: true }),
  });
}

/** Writes messages in the language of the context's request, or else in `locale`. */
export function messagesFrom(
  source: MessageSource,
  locale: string | (() => string | undefined) | undefined,
): (message: MessageSourceResolvable, context: ValidationContext) => string {
  return (message, context) => {
    const { request } = context as { request?: LocalizedRequest };
    const given = typeof locale === 'function' ? locale() : locale;
    const asked =
      typeof request?.language === 'string'
        ? request.language
        : request?.headers?.['accept-language'];
    return source.getMessage(message, asked ?? given);
  };
}
