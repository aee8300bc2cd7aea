import type { Errors } from './errors';
import { FieldError, type ObjectError } from './object-error';
import type { BindingResult } from './binding-result';

const MAX_LISTED = 10;
const MAX_LISTED_LENGTH = 100;

/** Names fields and codes but no values, since an exception's message ends up in logs. */
function summaryOf(errors: Errors): string {
  const all = errors.getAllErrors();
  const listed = all.slice(0, MAX_LISTED).map((error) => {
    const field = error instanceof FieldError ? error.field.slice(0, MAX_LISTED_LENGTH) : '';
    return `${field.replace(/\p{Cc}/gu, ' ')} ${error.code}`.trim();
  });
  if (all.length > MAX_LISTED) listed.push('…');
  return `Validation failed for '${errors.getObjectName()}': ${listed.join(', ')}`;
}

/** Carries a result that has errors. `controllerAdvice` answers it. */
export class BindException extends Error {
  override readonly name: string = 'BindException';
  /** The HTTP status: 400, or 413 or 415 for a body that was refused. */
  readonly status: number;
  // Private, so that logging the exception does not print what the client sent.
  readonly #result: BindingResult;

  constructor(result: BindingResult, status = 400) {
    super(summaryOf(result));
    this.status = status;
    this.#result = result;
  }

  getBindingResult(): BindingResult {
    return this.#result;
  }

  getAllErrors(): ObjectError[] {
    return this.#result.getAllErrors();
  }

  getGlobalErrors(): ObjectError[] {
    return this.#result.getGlobalErrors();
  }

  getFieldErrors(field?: string): FieldError[] {
    return this.#result.getFieldErrors(field);
  }
}

/** What the middleware passes to `next` for a request with errors. */
export class MethodArgumentNotValidException extends BindException {
  override readonly name: string = 'MethodArgumentNotValidException';
}

/** One broken rule of a `@Validated` method. */
export interface ConstraintViolation {
  /** Such as `register.arg0.name` or `register.<return value>`. */
  readonly propertyPath: string;
  readonly code: string;
  /** The default message. To translate, give the result's errors to a message source. */
  readonly message: string | undefined;
  readonly invalidValue: unknown;
}

/** Thrown by a `@Validated` method for its arguments (status 400) or its result (status 500). */
export class ConstraintViolationException extends Error {
  override readonly name: string = 'ConstraintViolationException';
  readonly status: 400 | 500;
  readonly #result: BindingResult;

  constructor(result: BindingResult, status: 400 | 500 = 400) {
    super(summaryOf(result));
    this.status = status;
    this.#result = result;
  }

  getBindingResult(): BindingResult {
    return this.#result;
  }

  getConstraintViolations(): ConstraintViolation[] {
    return this.#result.getAllErrors().map((error) => ({
      propertyPath: error instanceof FieldError ? error.field : '',
      code: error.code,
      message: error.defaultMessage,
      invalidValue: error instanceof FieldError ? error.rejectedValue : undefined,
    }));
  }
}
