/** A class, abstract or not, whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** For a class made by `intersectionOf`: the one that it takes members from without extending it. */
export const mixins: WeakMap<Class, Class> = new WeakMap();

/** Whether `type` is `base`, extends it or has it mixed in. */
export function isSubclass(type: Class, base: Class): boolean {
  if (type === base || type.prototype instanceof base) return true;
  for (let owner: Class | undefined = type; owner; owner = parentOf(owner)) {
    const mixin = mixins.get(owner);
    if (mixin && isSubclass(mixin, base)) return true;
  }
  return false;
}

/** The class that `type` extends, if any. */
export function parentOf(type: Class): Class | undefined {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === 'function' && parent !== Function.prototype
    ? (parent as Class)
    : undefined;
}

/** The class and all that it extends, the base class first. */
export function lineageOf(type: Class | undefined): Class[] {
  return type ? [...lineageOf(parentOf(type)), type] : [];
}

/** The class of an instance. Read from the prototype, as data may have a `constructor` key. */
export function classOfInstance(value: object): Class {
  const prototype = Object.getPrototypeOf(value) as { constructor?: unknown } | null;
  return typeof prototype?.constructor === 'function' ? (prototype.constructor as Class) : Object;
}

/** The descriptor of a method or accessor, wherever in the hierarchy it is. */
export function findDescriptor(type: Class, name: string): PropertyDescriptor | undefined {
  for (let owner: Class | undefined = type; owner; owner = parentOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}
