/** Whether the value is an object literal or has no prototype, in this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null;
}

/** Gives an object an own property, without calling a setter. */
export function defineOwn(object: object, key: PropertyKey, value: unknown): void {
  const descriptor = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(object, key, descriptor);
}

/** Sets an own property. Plain assignment of `__proto__` would change the prototype instead. */
export function setOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') defineOwn(object, key, value);
  else object[key] = value;
}

/** An own property. An inherited one, such as `constructor`, never supplies a value. */
export function getOwn(holder: unknown, key: string | number): unknown {
  const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key);
  return has ? (holder as Record<string, unknown>)[key] : undefined;
}

/** A property's value, or `undefined` if its getter throws, as one may until its setter is called. */
export function tryGet(object: object, property: string): unknown {
  try {
    return (object as Record<string, unknown>)[property];
  } catch {
    return undefined;
  }
}

/** The descriptor of an object's property, be it an own or an inherited one. */
export function descriptorOf(object: object, property: string): PropertyDescriptor | undefined {
  const parent = Object.getPrototypeOf(object) as object | null;
  const own = Object.getOwnPropertyDescriptor(object, property);
  return own ?? (parent ? descriptorOf(parent, property) : undefined);
}

/** Whether the property has a setter and no getter. */
export function hasOnlySetter(object: object, property: string): boolean {
  const descriptor = descriptorOf(object, property);
  return descriptor?.set !== undefined && descriptor.get === undefined;
}

/** A new list, `Set`, `Map`, `Date` or plain object with the same contents. Any other value as it is. */
export function shallowCopy(value: unknown): unknown {
  const prototype: unknown = typeof value === 'object' && value && Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return [...(value as unknown[])];
  if (prototype === Set.prototype) return new Set(value as Set<unknown>);
  if (prototype === Map.prototype) return new Map(value as Map<unknown, unknown>);
  if (prototype === Date.prototype) return new Date(value as Date);
  return prototype === Object.prototype ? { ...(value as object) } : value;
}

/** Whether the value is an object of any kind, a list included. */
export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Gives an accessor its stored value. Its setter may be the only way to reach a private field. */
export function restoreProperty(copy: Record<string, unknown>, key: string, value: unknown): void {
  if (Object.is(readData(copy, key), value)) return;
  const before = Object.getOwnPropertyDescriptors(copy);
  try {
    copy[key] = value;
    if (Object.is(readData(copy, key), value)) return;
  } catch {
    // A stored value need not be one that the setter would take today.
  }
  // The setter has converted or refused the value, so an own property holds it as it was stored.
  Object.defineProperties(copy, before);
  defineOwn(copy, key, value);
}

/** A property's value, unless it is an inherited method, as `valueOf` is if a field of that name is unset. */
export function readData(object: object, key: string): unknown {
  const value = tryGet(object, key);
  return typeof value === 'function' && !Object.hasOwn(object, key) ? undefined : value;
}
