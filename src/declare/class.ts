/** A class, abstract or not, whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Whether `type` is `base` or extends it. */
export function isSubclass(type: Class, base: Class): boolean {
  return type === base || type.prototype instanceof base;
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

/** Whether the value is an object literal or has no prototype, in this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The descriptor of a method or accessor, wherever in the hierarchy it is. */
export function findDescriptor(type: Class, name: string): PropertyDescriptor | undefined {
  for (let owner: Class | undefined = type; owner; owner = parentOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Sets an own property. Plain assignment of `__proto__` would change the prototype instead. */
export function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, descriptor);
  } else {
    object[key] = value;
  }
}

/** An own property. An inherited one, such as `constructor`, never supplies a value. */
export function getOwn(holder: unknown, key: string | number): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);
  return has ? (holder as Record<string, unknown>)[key] : undefined;
}

/** Whether the value can be awaited. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Whether a function is written with `async`. One that is not may still return a promise. */
export function isDeclaredAsync(callback: unknown): boolean {
  return Object.prototype.toString.call(callback) === '[object AsyncFunction]';
}
