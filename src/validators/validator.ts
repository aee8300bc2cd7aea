import type { Errors } from '../errors/errors';
import type { ValidationContext } from '../model/context';
import type { Unchecked } from '../model/unchecked';
import type { Class } from '../reflection/classes';

/** Checks an object, which may already have other errors, and reports to `errors`. */
export type ValidateFunction<T> = (
  target: Unchecked<T>,
  errors: Errors,
  context: ValidationContext,
) => void | Promise<void>;

/**
 * A check of whole objects, as in Spring. If it throws, that is a server error and never a 400.
 * @example
 * class StockValidator implements Validator<Product> {
 *   supports(type: Class) { return type === Product; }
 *   validate({ units = 0 }: Unchecked<Product>, errors: Errors) {
 *     if (units > 99) errors.rejectValue('units', 'stock.tooHigh');
 *   }
 * }
 */
export interface Validator<T = object> {
  /** Whether it can check instances of this class. */
  supports(type: Class): boolean;
  /**
   * Checks an object. The library always gives a `context`. Your own call may leave it out, as in
   * Spring, unless it is to a `validate` method of yours that reads it.
   */
  // A property, so that the compiler refuses a `target` that is not `Unchecked`. A rest parameter,
  // because an optional one would make every implementation handle `undefined`.
  validate: (
    target: Unchecked<T>,
    errors: Errors,
    ...context: ValidationContext[]
  ) => void | Promise<void>;
}

/** A validator of any class: `supports` decides at run time what it is given. */
export interface AnyValidator {
  supports(type: Class): boolean;
  validate: (target: never, errors: Errors, context: ValidationContext) => void | Promise<void>;
}

/** A validator in a binder's chain. It can be called with any target, and any validator is one. */
export interface ListedValidator {
  supports(type: Class): boolean;
  // A method, because the compiler compares a method's parameters in both directions.
  validate(target: unknown, errors: Errors, context?: ValidationContext): void | Promise<void>;
}

/** Throws unless the value has a validator's methods. */
export function assertValidator(value: unknown): asserts value is AnyValidator {
  const { supports, validate } = (value ?? {}) as Partial<AnyValidator>;
  if (typeof supports === 'function' && typeof validate === 'function') return;
  const hint =
    typeof value === 'function'
      ? 'Pass an instance, or wrap a function with Validator.forInstanceOf(Dto, validate).'
      : 'It needs the methods supports and validate.';
  throw new TypeError(`This is not a validator. ${hint}`);
}

/** A validator's name, for messages. */
export function nameOfValidator(validator: AnyValidator): string {
  const { name } = validator as { name?: unknown };
  if (typeof name === 'string') return name;
  const className = (validator.constructor as Class | undefined)?.name;
  return className && className !== 'Object' ? className : 'an unnamed validator';
}
