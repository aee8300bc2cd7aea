import type { ObjectError } from '../errors/object-error';
import { DefaultMessageCodesResolver } from '../messages/message-codes';
import { modelOf } from '../model/class-model';
import type { Unchecked } from '../model/unchecked';
import type { Root } from '../paths/root';
import { Run } from '../run/run';
import { objectType } from '../types/object';
import { classOfValue, objectNameOf } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { summaryOf } from './error-summary';
import { ErrorsException } from './errors-exception';
import { ErrorsView } from './errors-view';

/** The type of an existing object: its class, or `unknown` for a literal or a collection. */
export function typeOfTarget(target: unknown): ValueType {
  if (typeof target !== 'object' || target === null) {
    throw new TypeError(`Only an object can be validated, not ${String(target)}.`);
  }
  const type = classOfValue(UNKNOWN, target);
  return type ? objectType(type) : UNKNOWN;
}

/** The root for a type that is validated with the default options. */
export function plainRoot(type: ValueType, objectName: string = objectNameOf(type)): Root {
  const codesResolver = new DefaultMessageCodesResolver();
  return { type, view: modelOf, objectName, codesResolver, errorLimit: Infinity, part: undefined };
}

function startRun(target: unknown, objectName: string | undefined): Run {
  const run = new Run(plainRoot(typeOfTarget(target), objectName));
  run.target = target;
  return run;
}

/** A bound object and its errors. */
export class BindingResult<T = unknown> extends ErrorsView {
  readonly #run: Run;

  /** @internal */
  constructor(run: Run);
  /**
   * Makes an empty result for an object, for example to test a validator.
   * @example
   * const errors = new BindingResult(product);
   * await ValidationUtils.invokeValidator(stockLimit, product, errors);
   */
  constructor(target: T & object, objectName?: string);
  constructor(target: object, objectName?: string) {
    super();
    this.#run = target instanceof Run ? target : startRun(target, objectName);
  }

  /** @internal */
  get run(): Run {
    return this.#run;
  }

  /** The bound object, valid or not. It is `undefined` if the input was no object at all. */
  getTarget(): Unchecked<T> {
    return this.run.target as Unchecked<T>;
  }

  /** The object if it has no errors. Otherwise throws a {@link BindException}. */
  orThrow(): T {
    if (this.hasErrors()) throw new BindException(this);
    return this.run.target as T;
  }

  /** Whether work stopped at the error limit, so that there are more errors than these. */
  isTruncated(): boolean {
    return this.run.errors.truncated;
  }

  /** The fields that were sent, but blocked by the allowed or disallowed fields. */
  getSuppressedFields(): string[] {
    return this.run.unbound?.suppressed.paths.map(({ field }) => field) ?? [];
  }

  /** The fields that a patch has set, cleared or otherwise changed, on a route with `onto`. Empty on any other. */
  getUpdatedFields(): string[] {
    return this.run.baseline?.changedFields ?? [];
  }

  /** The message codes that an error with this code would have. */
  resolveMessageCodes(code: string, field?: string | null): string[] {
    return [...this.locate(field ?? '').path.codesFor(code)];
  }
}

// Declared beside BindingResult because each of the two refers to the other.
/** Carries a result that has errors, and is an `Errors` itself. `controllerAdvice` answers it. */
export class BindException extends ErrorsException {
  override readonly name: string = 'BindException';
  /** The HTTP status: 400, or 413 or 415 for a body that was refused. */
  readonly status: number;
  // Private, so that logging the exception does not print what the client sent.
  readonly #result: BindingResult;

  /**
   * Starts with no errors, to be filled before it is thrown.
   * @example
   * const errors = new BindException(user, 'user');
   * errors.rejectValue('email', 'email.taken');
   * throw errors;
   */
  constructor(target: object, objectName: string);
  // The last overload is the one that `ConstructorParameters` gives to a subclass.
  constructor(result: BindingResult | BindException, status?: number);
  constructor(source: object, second?: number | string) {
    const result = resultFrom(source, typeof second === 'string' ? second : undefined);
    super(summaryOf(result));
    this.status = typeof second === 'number' ? second : 400;
    this.#result = result;
    if (!result.hasErrors()) keepMessageCurrent(this, result);
  }

  getBindingResult(): BindingResult {
    return this.#result;
  }

  /** The object that the errors are about. */
  getTarget(): unknown {
    return this.#result.getTarget();
  }

  /** Adds an error that was made elsewhere. Its field is a path from the root. */
  addError(error: ObjectError): void {
    this.#result.addError(error);
  }
}

function resultFrom(source: object, objectName: string | undefined): BindingResult {
  if (source instanceof BindException) return source.getBindingResult();
  // The `Errors` that a validator is given is a view too, and has its own paths to keep.
  return source instanceof ErrorsView
    ? (source as BindingResult)
    : new BindingResult(source, objectName);
}

/** An exception that starts empty gets its errors later, and a log should name them. */
function keepMessageCurrent(exception: Error, result: BindingResult): void {
  const { message } = exception;
  Object.defineProperty(exception, 'message', {
    get: () => (result.run.queue?.pending.size ? message : summaryOf(result)),
    set: (value: unknown) => Object.defineProperty(exception, 'message', { value, writable: true }),
  });
}
