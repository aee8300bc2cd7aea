import { FieldError } from '../errors/object-error';
import { BindException, type BindingResult } from './binding-result';
import { summaryOf } from './error-summary';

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
