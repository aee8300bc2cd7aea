import type { Arguments, Code, Errors } from '../errors/errors';
import { modelOf } from '../model/class-model';
import type { ValidationContext } from '../model/context';
import type { Unchecked } from '../model/unchecked';
import type { MaybePromise } from '../reflection/promises';
import { ErrorsView } from '../results/errors-view';
import { classOfTarget, invoke, supports, supportsSource, viewOf } from './invoke';
import { type AnyValidator, assertValidator, nameOfValidator, type Validator } from './validator';

interface RejectIf {
  (errors: Errors, field: string, code: Code, defaultMessage?: string | null): void;
  (
    errors: Errors,
    field: string,
    code: Code,
    args: Arguments,
    defaultMessage?: string | null,
  ): void;
}

function rejectIf(isEmpty: (text: string) => boolean): RejectIf {
  return (
    errors: Errors,
    field: string,
    code: Code,
    fourth?: Arguments | string,
    fifth?: string | null,
  ) => {
    const value = errors.getRawFieldValue(field) ?? '';
    if (typeof value !== 'string' || !isEmpty(value)) return;
    // A field that failed to bind has no value, but it was not empty and has its error already.
    if (errors.getFieldErrors(field).some((error) => error.bindingFailure)) return;
    if (errors instanceof ErrorsView && errors.run.errors.bindingErrorAt(errors.locate(field).path))
      return;
    if (typeof fourth === 'string') errors.rejectValue(field, code, fourth);
    else errors.rejectValue(field, code, fourth, fifth);
  };
}

/** Calls a validator at the current nested path of `errors`. */
export function invokeValidator(
  validator: AnyValidator,
  target: unknown,
  errors: Errors,
  context?: ValidationContext | null,
): MaybePromise {
  assertValidator(validator);
  const view = viewOf(errors);
  const { run, base, nestedPath } = view;
  const node = view.locate('', base);
  if (run.unbound?.isPlaceholder(target) || (!target && run.errors.bindingErrorAt(node.path)))
    return undefined;
  const type = target ? classOfTarget(node, target) : undefined;
  if (type && !supports(validator, type)) {
    throw new TypeError(
      `invokeValidator: ${nameOfValidator(validator)} does not support ${type.name}.`,
    );
  }
  // A missing object is validated as `{}`, so that its required fields are reported.
  const object = { ...node, value: target ?? {} };
  // A validator written for the derived class itself may report on fields that its caller ignores.
  const isForDerivedClass = type && modelOf(type).source && !supportsSource(validator, type);
  const call = {
    validator,
    object,
    type,
    base,
    nestedPath,
    ...(!isForDerivedClass && { caller: view }),
  };
  return invoke(call, run, context ?? run.context);
}

/** Spring's helpers for writing validators. */
export const ValidationUtils: {
  /**
   * Calls a validator at the current nested path. The chain waits for an async one even if its
   * caller does not. A missing `target` is validated as an empty object.
   * @example
   * errors.pushNestedPath('address');
   * ValidationUtils.invokeValidator(addressValidator, customer.address, errors);
   * errors.popNestedPath();
   */
  invokeValidator<T>(
    validator: Validator<T>,
    target: NoInfer<T | Unchecked<T>> | null | undefined,
    errors: Errors,
    context?: ValidationContext | null,
  ): void | Promise<void>;
  /** Rejects a field that is missing or `''`. The objects on the way to it may be missing too. */
  rejectIfEmpty: RejectIf;
  /** Rejects a field that is missing or holds only white space. */
  rejectIfEmptyOrWhitespace: RejectIf;
} = {
  invokeValidator,
  rejectIfEmpty: rejectIf((text) => text === ''),
  rejectIfEmptyOrWhitespace: rejectIf((text) => text.trim() === ''),
};
