/** Something that a {@link MessageSource} can turn into a message: an error, a label or an argument. */
export interface MessageSourceResolvable {
  /** The keys to try in the app's messages, most specific first. */
  readonly codes: readonly string[];
  /** The values of `{{0}}`, `{{1}}` and so on. */
  readonly arguments?: readonly unknown[] | undefined;
  /** The message to use when the app has none. */
  readonly defaultMessage?: string | undefined;
}

/** What an error's message is written from, apart from its codes and arguments. */
export interface Wording {
  readonly code: string;
  /** The key in the locale files, where it is not the code. */
  readonly key?: string | undefined;
  /** A key that says the same with less detail, for an app's locale file that has only that one. */
  readonly broaderKey?: string | undefined;
  /** The message that the constraint or the validator gave. */
  readonly message?: string | undefined;
  /** `message` is written in a declaration, so it holds nothing from a client and may name keys. */
  readonly declared?: boolean | undefined;
  /** `message` comes from another library, and is shown as it is. */
  readonly literal?: boolean | undefined;
  /** A finished string to give in place of "is invalid" when no language has a message. */
  readonly fallback?: string | undefined;
  /** Many errors share this object, so their message is worth caching. */
  readonly lasting?: boolean;
  /** The values of named placeholders. One whose name is a number replaces that argument. */
  readonly values?: Readonly<Record<string, unknown>> | undefined;
  /** Whether an object came from a client, so that it is printed even if it looks like a resolvable. */
  readonly isSent?: ((value: object) => boolean) | undefined;
}

/** All that goes into one message. */
export interface MessageRequest extends Pick<MessageSourceResolvable, 'codes' | 'arguments'> {
  readonly wording: Wording;
  readonly label?: MessageSourceResolvable | undefined;
  readonly value?: unknown;
}

/** The labels of several fields, as the value of one placeholder. */
export class LabelList {
  constructor(readonly labels: readonly MessageSourceResolvable[]) {}
}

/** Matches a message that is just `{key}`, and so names one of the app's messages. */
export const KEY_REFERENCE = /^\{([^{}\s]+)\}$/;

/** The method by which an error hands over its {@link MessageRequest}. */
export const MESSAGE_REQUEST = Symbol('messageRequest');

/** Whether an argument is to be translated rather than printed. */
export function isResolvable(value: unknown): value is MessageSourceResolvable {
  return (
    typeof value === 'object' && value !== null && 'codes' in value && Array.isArray(value.codes)
  );
}

/** Collects what is needed to write the message of an error, or of any other resolvable. */
export function messageRequestOf(resolvable: MessageSourceResolvable): MessageRequest {
  const own = (resolvable as { [MESSAGE_REQUEST]?: () => MessageRequest })[MESSAGE_REQUEST];
  if (own) return own.call(resolvable);
  const wording = { code: resolvable.codes.at(-1) ?? '', message: resolvable.defaultMessage };
  return { codes: resolvable.codes, arguments: resolvable.arguments, wording };
}
