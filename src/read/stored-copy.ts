import { externalFieldsOf } from '../declare/external-fields';
import { allFieldsOf, isDtoClass } from '../declare/all-fields';
import { modelOf } from '../declare/class-model';
import { typeOfValue } from '../declare/shapes';
import { classOfValue, isContainer, UNKNOWN, type ValueType } from '../declare/value-type';
import { type Class, classOfInstance, lineageOf } from '../reflection/classes';
import { descriptorOf, isPlainObject, shallowCopy } from '../reflection/properties';

type Instance = Record<string, unknown>;

/** The copies that are used again when their originals come up a second time. */
interface Copies {
  /** Those of the objects around the current one, which keeps cycles finite. */
  readonly ancestors: Map<object, unknown>;
  /** Those without a declared type. No patch changes them, so undeclared properties share them. */
  readonly untyped: Map<object, unknown>;
}

/**
 * A deep copy of a stored value, in which each row is an instance of its declared class. Nothing is
 * converted, and a field that the row lacks gets no default.
 */
export function copyStored(value: unknown, type: ValueType): unknown {
  return copyOf(value, type, { ancestors: new Map(), untyped: new Map() });
}

/** Gives an object that has replaced a stored one of another class its `id` and the like. */
export function keepUndeclared(stored: object, target: object, tag: string): void {
  const fields = [stored, target].flatMap((object) => allFieldsOf(classOfInstance(object)));
  for (const [key, value] of Object.entries(stored)) {
    const isDeclared = key === tag || fields.some(({ property }) => property === key);
    if (!isDeclared && value !== undefined) define(target, key, value);
  }
}

function copyOf(value: unknown, declared: ValueType, copies: Copies): unknown {
  const type = typeOfValue(declared, value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return new Date(value);
  const { ancestors, untyped } = copies;
  const known = ancestors.get(value) ?? (type.kind === 'unknown' ? untyped.get(value) : undefined);
  if (known) return known;
  const isMap = value instanceof Map;
  const isList = Array.isArray(value) || value instanceof Set;
  const owner = isList || isMap ? undefined : dtoClassOf(type, value);
  // A setter may fill a Set or a Map that is no field, so the copy needs one of its own.
  if ((isMap || value instanceof Set) && !isContainer(type)) return shallowCopy(value);
  if (value instanceof Set && type.kind !== 'list') return value;
  // An instance of any other class, such as an id or a connection, may have state that is hidden.
  if (!owner && !isList && !isPlainObject(value) && type.kind !== 'map') return value;
  const copy = (owner ? new (owner as new () => object)() : isList ? [] : {}) as Instance;
  ancestors.set(value, copy);
  if (owner) {
    copyFields(value as Instance, copy, owner, copies);
  } else {
    const element = isContainer(type) ? type.element : UNKNOWN;
    const entries = isMap ? value : Object.entries(isList ? [...value] : value);
    for (const [key, inner] of entries as Iterable<[unknown, unknown]>)
      define(copy, String(key), copyOf(inner, element, copies));
  }
  // An object that two fields share gets two copies, so that a change to one leaves the other alone.
  ancestors.delete(value);
  if (type.kind === 'unknown') untyped.set(value, copy);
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
  return type.kind === 'oneOf' || isDtoClass(type.class) ? owner : undefined;
}

function copyFields(stored: Instance, copy: Instance, owner: Class, copies: Copies): void {
  const fields = new Map(modelOf(owner).fields);
  for (const field of externalFieldsOf(owner)) {
    // Another library's field may be meant to hold a Map or a Set, so that is not made plain.
    const value = read(stored, field.property);
    if (!(value instanceof Map || value instanceof Set)) fields.set(field.property, field);
  }
  const accessorOf = (key: string): PropertyDescriptor | undefined => {
    const descriptor = descriptorOf(copy, key);
    return descriptor?.get || descriptor?.set ? descriptor : undefined;
  };
  const valueOf = (key: string): unknown =>
    copyOf(read(stored, key), fields.get(key)?.type ?? UNKNOWN, copies);
  const keys = new Set([
    ...fields.keys(),
    ...Object.keys(stored),
    ...columnsOf(stored, copy, fields),
  ]);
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

/** The columns of an ORM's model that keeps them behind accessors, as Sequelize and Mongoose do. */
function columnsOf(stored: object, copy: object, fields: ReadonlyMap<string, unknown>): string[] {
  if (isPlainObject(stored)) return [];
  const accessors = lineageOf(classOfInstance(stored)).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype as object)).flatMap(
      ([key, { get, set }]) => (get && set && !descriptorOf(copy, key)?.get ? [key] : []),
    ),
  );
  // If no field is among them they are something else, such as relations that load when read.
  return accessors.some((key) => fields.has(key)) ? accessors : [];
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
