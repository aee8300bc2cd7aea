import {
  MESSAGE_REQUEST,
  type MessageRequest,
  type MessageSourceResolvable,
  type Wording,
} from '../messages/resolvable';
import type { FieldPath } from '../paths/field-path';
import type { PathKey } from '../paths/path-keys';

/** What the library knows about an error, beyond its public data. */
export interface ErrorDetail {
  readonly path: FieldPath;
  readonly origin: 'binding' | 'constraint' | 'validator';
  readonly wording: Wording;
  /** What a response may show of a constraint's attributes. */
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  /** Where the constraint is declared, if that is not `path`, and its order among those there. */
  readonly anchor?: FieldPath;
  readonly rank?: number;
  /** Set on a `required` error that is replaced if one of the field's own constraints fails. */
  readonly provisional?: boolean;
  /** Set if it was reported without a code, so that no message of the app's replaces its own. */
  readonly uncoded?: boolean;
  /** Set if a list or a map has more elements than `@Size` allows. Async rules skip them. */
  readonly tooLong?: boolean;
  /** Set on such an error once an async rule has skipped an element. */
  hasUncheckedElements?: boolean;
  /** The path as it was sent, where a form's list indices had gaps. */
  sentKeys?: readonly PathKey[];
}

type Arguments = readonly unknown[];

// V8 is slow to construct a subclass of a class with fields, and most errors are a `FieldError`.
const objectDetails = new WeakMap<ObjectError, ErrorDetail>();

/** An error about an object as a whole. */
export class ObjectError implements MessageSourceResolvable {
  declare readonly objectName: string;
  /** The code that the constraint or the validator gave, such as `Size`. */
  declare readonly code: string;
  /** The keys under which its message is looked up, most specific first. */
  declare readonly codes: readonly string[];
  declare readonly arguments: Arguments | undefined;
  /** The given message, or else a constraint's English one. A message source translates. */
  declare readonly defaultMessage: string | undefined;

  constructor(objectName: string, defaultMessage: string | null | undefined);
  constructor(
    objectName: string,
    codes: readonly string[] | null | undefined,
    args?: Arguments | null,
    defaultMessage?: string | null,
  );
  constructor(
    objectName: string,
    codes: readonly string[] | string | null | undefined,
    args?: Arguments | null,
    defaultMessage?: string | null,
  ) {
    this.objectName = objectName;
    this.codes = typeof codes === 'string' || !codes ? [] : codes;
    // `at(-1)` is several times slower on a frozen array.
    this.code = this.codes[this.codes.length - 1] || 'invalid';
    this.arguments = args ?? undefined;
    this.defaultMessage = typeof codes === 'string' ? codes : (defaultMessage ?? undefined);
  }

  /** @internal */
  get detail(): ErrorDetail | undefined {
    return objectDetails.get(this);
  }

  /** @internal */
  set detail(detail: ErrorDetail) {
    objectDetails.set(this, detail);
  }

  /** @internal */
  describe(detail: ErrorDetail): this {
    this.detail = detail;
    (this as { code: string }).code = detail.wording.code;
    return this;
  }

  /** @internal */
  [MESSAGE_REQUEST](): MessageRequest {
    return {
      codes: this.codes,
      arguments: this.arguments,
      wording: this.detail?.wording ?? { code: this.code, message: this.defaultMessage },
      label: this.detail?.path.label,
      value: this instanceof FieldError ? this.rejectedValue : undefined,
    };
  }

  getObjectName(): string {
    return this.objectName;
  }

  getCode(): string {
    return this.code;
  }

  getCodes(): readonly string[] {
    return this.codes;
  }

  getArguments(): Arguments | undefined {
    return this.arguments;
  }

  getDefaultMessage(): string | undefined {
    return this.defaultMessage;
  }

  toString(): string {
    return `Error in object '${this.objectName}': ${this.code}`;
  }
}

/** An error about one field. */
export class FieldError extends ObjectError {
  /** The path in property names, such as `items[0].quantity`. */
  declare readonly field: string;
  declare readonly rejectedValue: unknown;
  /** Whether the value could not be bound, as opposed to breaking a rule. */
  declare readonly bindingFailure: boolean;
  #detail: ErrorDetail | undefined;

  constructor(objectName: string, field: string, defaultMessage: string | null | undefined);
  constructor(
    objectName: string,
    field: string,
    rejectedValue: unknown,
    bindingFailure: boolean,
    codes: readonly string[] | null | undefined,
    args?: Arguments | null,
    defaultMessage?: string | null,
  );
  constructor(
    objectName: string,
    field: string,
    third: unknown,
    bindingFailure?: boolean,
    codes?: readonly string[] | null,
    args?: Arguments | null,
    defaultMessage?: string | null,
  ) {
    const message = bindingFailure === undefined ? (third as string | null) : defaultMessage;
    super(objectName, codes, args, message);
    this.field = field;
    this.rejectedValue = bindingFailure === undefined ? undefined : third;
    this.bindingFailure = bindingFailure ?? false;
  }

  /** @internal */
  override get detail(): ErrorDetail | undefined {
    return this.#detail;
  }

  /** @internal */
  override set detail(detail: ErrorDetail) {
    this.#detail = detail;
  }

  getField(): string {
    return this.field;
  }

  getRejectedValue(): unknown {
    return this.rejectedValue;
  }

  isBindingFailure(): boolean {
    return this.bindingFailure;
  }

  override toString(): string {
    return `Field error in object '${this.objectName}' on field '${this.field}': ${this.code}`;
  }
}

/** An error that is in a result, and so has its detail. */
export type RecordedError = ObjectError & { readonly detail: ErrorDetail };

/** Makes the error for a path: an object error at the root, and a field error anywhere else. */
export function createError(
  detail: ErrorDetail,
  value: unknown,
  args: Arguments | undefined,
  defaultMessage: string | undefined,
  codes: readonly string[] = detail.uncoded ? [] : detail.path.codesFor(detail.wording.code),
): RecordedError {
  const { path, origin } = detail;
  const { objectName } = path.root;
  const error =
    path.depth === 0
      ? new ObjectError(objectName, codes, args, defaultMessage)
      : new FieldError(
          objectName,
          path.field,
          value,
          origin === 'binding',
          codes,
          args,
          defaultMessage,
        );
  return error.describe(detail) as RecordedError;
}
