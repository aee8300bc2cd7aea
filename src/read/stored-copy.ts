import { adaptedFieldsOf } from '../declare/adapted-fields';
import { modelOf } from '../declare/class-model';
import { isDecorated } from '../declare/field-model';
import { typeOfValue } from '../declare/shapes';
import { classOfValue, isContainer, UNKNOWN, type ValueType } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import { descriptorOf, isPlainObject, shallowCopy } from '../reflection/properties';

type Instance = Record<string, unknown>;
/** The copies made so far, which keeps cycles finite. */
type Ancestors = Map<object, unknown>;

/**
 * A deep copy of a stored value, in which each row is an instance of its declared class. Nothing is
 * converted, and a field that the row lacks gets no default.
 */
export function copyStored(value: unknown, type: ValueType): unknown {
  return copyOf(value, type, new Map());
}

function copyOf(value: unknown, declared: ValueType, ancestors: Ancestors): unknown {
  const type = typeOfValue(declared, value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return new Date(value);
  if (ancestors.has(value)) return ancestors.get(value);
  const isMap = value instanceof Map;
  const isList = Array.isArray(value) || value instanceof Set;
  const owner = isList || isMap ? undefined : dtoClassOf(type, value);
  // A setter may fill a Set or a Map that is no field, so the copy needs one of its own.
  if ((isMap || value instanceof Set) && !isContainer(type)) return shallowCopy(value);
  // An instance of any other class, such as an id or a connection, may have state that is hidden.
  if (!owner && !isList && !isPlainObject(value) && type.kind !== 'map') return value;
  if (value instanceof Set && type.kind !== 'list') return value;
  const copy = (owner ? new (owner as new () => object)() : isList ? [] : {}) as Instance;
  ancestors.set(value, copy);
  if (owner) {
    copyFields(value as Instance, copy, owner, ancestors);
  } else {
    const element = isContainer(type) ? type.element : UNKNOWN;
    const entries = isMap ? value : Object.entries(isList ? [...value] : value);
    for (const [key, inner] of entries as Iterable<[unknown, unknown]>)
      define(copy, String(key), copyOf(inner, element, ancestors));
  }
  // An object that two fields share gets two copies, so that a change to one leaves the other alone.
  if (type.kind !== 'unknown') ancestors.delete(value);
  return copy;
}

function dtoClassOf(type: ValueType, value: object): Class | undefined {
  if (type.kind !== 'object' && type.kind !== 'oneOf') return undefined;
  const declared =
    type.kind === 'object'
      ? type.class
      : [...type.members.values()].findLast((member) => value instanceof member);
  const own = classOfValue(type, value);
  // A subclass keeps its methods and rules, unless its constructor needs arguments.
  const owner = declared && own?.length !== 0 ? declared : own;
  const isDto =
    type.kind === 'oneOf' || isDecorated(type.class) || adaptedFieldsOf(type.class).length > 0;
  return isDto ? owner : undefined;
}

function copyFields(stored: Instance, copy: Instance, owner: Class, ancestors: Ancestors): void {
  const fields = new Map(modelOf(owner).fields);
  for (const field of adaptedFieldsOf(owner)) {
    // Another library's field may be meant to hold a Map or a Set, so that is not made plain.
    const value = read(stored, field.property);
    if (!(value instanceof Map || value instanceof Set)) fields.set(field.property, field);
  }
  const accessorOf = (key: string): PropertyDescriptor | undefined => {
    const descriptor = descriptorOf(copy, key);
    return descriptor?.get || descriptor?.set ? descriptor : undefined;
  };
  const valueOf = (key: string): unknown =>
    copyOf(read(stored, key), fields.get(key)?.type ?? UNKNOWN, ancestors);
  const keys = new Set([...fields.keys(), ...Object.keys(stored)]);
  // Data first, since it may hold what the accessors read.
  for (const key of keys) if (!accessorOf(key)) define(copy, key, valueOf(key));
  for (const key of keys) {
    const accessor = accessorOf(key);
    // A getter without a setter computes its value from the other fields.
    if (!accessor?.set) continue;
    const value = valueOf(key);
    if (accessor.get) restore(copy, key, value);
    else if (value !== undefined) define(copy, key, value);
  }
  for (const symbol of Object.getOwnPropertySymbols(stored)) {
    define(copy, symbol, Reflect.get(stored, symbol));
  }
}

/** Gives an accessor its stored value. Its setter may be the only way to reach a private field. */
function restore(copy: Instance, key: string, value: unknown): void {
  if (Object.is(read(copy, key), value)) return;
  const before = Object.getOwnPropertyDescriptors(copy);
  try {
    copy[key] = value;
    if (Object.is(read(copy, key), value)) return;
  } catch {
    // A stored value need not be one that the setter would take today.
  }
  // The setter has converted or refused the value, so an own property holds it as it was stored.
  Object.defineProperties(copy, before);
  define(copy, key, value);
}

function read(object: Instance, key: string): unknown {
  try {
    const value = object[key];
    // A field called `valueOf` that was never set inherits a method.
    return typeof value === 'function' && !Object.hasOwn(object, key) ? undefined : value;
  } catch {
    // A getter may throw until its setter has been called.
    return undefined;
  }
}

function define(object: object, key: PropertyKey, value: unknown): void {
  const descriptor = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(object, key, descriptor);
}
