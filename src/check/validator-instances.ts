import type { ConstraintValidator } from '../declare/constraint';
import type { Class } from '../reflection/classes';

/** Gives the instance of a `validatedBy` class, such as from a dependency-injection container. */
// Containers ask for constructors with `any` parameters, which `never` would not satisfy.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Resolve = (type: new (...args: any[]) => object) => unknown;

/** Gives the instance of a `validatedBy` class. */
export type InstanceOf = (type: Class) => ConstraintValidator;

/** Gets, once each, the instances of `validatedBy` classes. */
export function instanceCache(resolve: Resolve | undefined): InstanceOf {
  const instances = new WeakMap<Class, ConstraintValidator>();
  return (type) => {
    if (!resolve && type.length > 0) {
      throw new TypeError(
        `${type.name} takes constructor arguments. Supply it with the option resolve.`,
      );
    }
    const concrete = type as new () => object;
    const instance = (instances.get(type) ?? (resolve ? resolve(concrete) : new concrete())) as
      ConstraintValidator | undefined;
    if (typeof instance?.isValid !== 'function') {
      throw new TypeError(`resolve(${type.name}) must return an object with an isValid method.`);
    }
    instances.set(type, instance);
    return instance;
  };
}
