import type { Errors } from '../errors/errors';
import { allFieldsOf } from '../model/class-model';
import type { ValidationContext } from '../model/context';
import { reachableClasses } from '../model/reachable';
import type { Class } from '../reflection/classes';
import { forEachInOrder } from '../run/waiting';
import { objectType } from '../types/object';
import { innermostType } from '../types/queries';
import { classOfTarget, contextOfErrors, invoke, supports, viewOf } from './invoke';
import { objectsAt } from './nested-objects';
import { invokeValidator } from './validation-utils';
import { type AnyValidator, assertValidator, nameOfValidator, type Validator } from './validator';

/** The validators that each one runs on nested objects. */
const cascaded = new WeakMap<AnyValidator, readonly AnyValidator[]>();

/** Whether a validator is, or holds, one from {@link cascading}. */
export function isCascading(validator: AnyValidator): boolean {
  return (cascaded.get(validator)?.length ?? 0) > 0;
}

/** Whether a validator checks nested objects of the class, through {@link cascading}. */
export function cascadesTo(validator: AnyValidator, type: Class): boolean {
  return cascaded.get(validator)?.some((inner) => supports(inner, type)) ?? false;
}

/**
 * Several validators as one. Each object gets those that support its class, in order.
 * @example
 * const emails = new CompositeValidator(userEmail, companyEmail);
 */
export class CompositeValidator implements Validator<unknown> {
  readonly #validators: readonly AnyValidator[];

  constructor(...validators: (AnyValidator | readonly AnyValidator[])[]) {
    this.#validators = validators.flat();
    this.#validators.forEach(assertValidator);
    cascaded.set(
      this,
      this.#validators.flatMap((one) => cascaded.get(one) ?? []),
    );
  }

  supports(type: Class): boolean {
    return this.#validators.some((validator) => supports(validator, type));
  }

  validate(target: unknown, errors: Errors, context?: ValidationContext): void | Promise<void> {
    const view = viewOf(errors);
    const type = classOfTarget(view.locate(''), target) ?? Object;
    return forEachInOrder(view.run, this.#validators, (validator) =>
      supports(validator, type) ? invokeValidator(validator, target, errors, context) : undefined,
    );
  }
}

/**
 * Runs a validator on the root object and on every nested object that it supports. Its paths
 * start at the object it is given, and `reject` reports on that object.
 * @example
 * app.post('/orders', body(Order, { validators: [cascading(lineValidator)] }), handler);
 */
export function cascading(validator: AnyValidator): Validator<unknown> {
  assertValidator(validator);
  // A field without a declared type may hold an instance of any class.
  const isOpen = (type: Class): boolean =>
    allFieldsOf(type).some(
      (field) => field.cascade && innermostType(field.type).kind === 'unknown',
    );
  const reaches = new WeakMap<Class, boolean>();
  const cascade: Validator<unknown> & { name: string } = {
    name: `cascading(${nameOfValidator(validator)})`,
    supports(root) {
      const isWanted = (type: Class): boolean => supports(validator, type) || isOpen(type);
      if (!reaches.has(root))
        reaches.set(root, [...reachableClasses(objectType(root))].some(isWanted));
      return reaches.get(root) === true;
    },
    validate(target, errors, context = contextOfErrors(errors)) {
      const view = viewOf(errors);
      const { run } = view;
      const objects = objectsAt({ ...view.locate(''), value: target }, run, true);
      return forEachInOrder(run, objects, ({ object, type }) =>
        supports(validator, type) ? invoke({ validator, object, type }, run, context) : undefined,
      );
    },
  };
  cascaded.set(cascade, [validator]);
  return cascade;
}
