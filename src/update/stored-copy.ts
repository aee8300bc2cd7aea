import { allFieldsOf, isDtoClass, modelOf } from '../model/class-model';
import { externalFieldsOf } from '../model/external-fields';
import { type Class, classOfInstance, lineageOf } from '../reflection/classes';
import { defineOwn, descriptorOf, isPlainObject, setOwn } from '../reflection/properties';
import { classOfValue } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { type CopyPart, copyValue } from '../values/copy';

type Instance = Record<string, unknown>;
type Entry = readonly [key: string, value: unknown];

/**
 * A deep copy of a stored value, in which each row is an instance of its declared class. Nothing is
 * converted, and a field that the row lacks gets no default.
 */
export function copyStored(value: unknown, type: ValueType, onCycle?: () => void): unknown {
  return copyValue(value, type, { classOf: dtoClassOf, fill: copyFields, onCycle });
}

/** Gives an object that has replaced a stored one of another class its `id` and the like. */
export function keepUndeclared(stored: object, target: object, tag: string): void {
  const fields = [stored, target].flatMap((object) => allFieldsOf(classOfInstance(object)));
  for (const [key, value] of Object.entries(stored)) {
    const isDeclared = key === tag || fields.some(({ property }) => property === key);
    if (!isDeclared && value !== undefined) defineOwn(target, key, value);
  }
}

function dtoClassOf(type: ValueType | undefined, value: object): Class | undefined {
  if (type?.kind !== 'object' && type?.kind !== 'oneOf') return undefined;
  const declared =
    type.kind === 'object'
      ? type.class
      : [...type.members.values()].findLast((member) => value instanceof member);
  const own = classOfValue(type, value);
  // A subclass keeps its methods and rules, unless its constructor needs arguments.
  const owner = declared && own?.length !== 0 ? declared : own;
  return type.kind === 'oneOf' || isDtoClass(type.class) ? owner : undefined;
}

/** The declared type of a property. */
function typeOf(stored: Instance, key: string, owner: Class): ValueType | undefined {
  const external = externalFieldsOf(owner).find(({ property }) => property === key);
  const value = external && read(stored, key);
  // Another library's field may be meant to hold a Map or a Set, so that is not made plain.
  const field = value instanceof Map || value instanceof Set ? undefined : external;
  return (field ?? modelOf(owner).fields.get(key))?.type;
}

const declaredKeys = new WeakMap<Class, ReadonlySet<string>>();

function declaredKeysOf(owner: Class): ReadonlySet<string> {
  let keys = declaredKeys.get(owner);
  if (!keys)
    declaredKeys.set(owner, (keys = new Set(allFieldsOf(owner).map((one) => one.property))));
  return keys;
}

/** Gives the copy each value exactly as it is stored, whatever its setters would make of it. */
function copyFields(stored: Instance, copy: Instance, copyPart: CopyPart, owner: Class): void {
  const declared = declaredKeysOf(owner);
  const values: Entry[] = [];
  const accessors: Entry[] = [];
  const copyKey = (key: string): void => {
    const descriptor = key !== '__proto__' && key in copy ? descriptorOf(copy, key) : undefined;
    // A getter without a setter computes its value from the other fields.
    if (descriptor?.get && !descriptor.set) return;
    const value = copyPart(read(stored, key), typeOf(stored, key, owner));
    if (descriptor?.set && !descriptor.get && value === undefined) return;
    values.push([key, value]);
    if (descriptor?.get) accessors.push([key, value]);
    else if (!descriptor || (descriptor.writable && descriptor.enumerable))
      setOwn(copy, key, value);
    else defineOwn(copy, key, value);
  };
  for (const key of declared) copyKey(key);
  for (const key of Object.keys(stored)) if (!declared.has(key)) copyKey(key);
  for (const key of columnsOf(stored, copy, declared)) if (!declared.has(key)) copyKey(key);
  // Accessors come last, since the other properties may hold what they read.
  for (const [key, value] of accessors) restore(copy, key, value);
  if (accessors.length > 0) undoSideEffects(copy, values, accessors, declared);
  for (const symbol of Object.getOwnPropertySymbols(stored)) {
    defineOwn(copy, symbol, Reflect.get(stored, symbol));
  }
}

/** The columns of an ORM's model that keeps them behind accessors, as Sequelize and Mongoose do. */
function columnsOf(stored: object, copy: object, fields: ReadonlySet<string>): string[] {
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
  defineOwn(copy, key, value);
}

/** A setter may also assign others, as one for `title` that sets `slug` or `editedAt` does. */
function undoSideEffects(
  copy: Instance,
  values: readonly Entry[],
  accessors: readonly Entry[],
  fields: ReadonlySet<string>,
): void {
  const given = accessors.map(([, value]) => value);
  for (const [key, value] of values) {
    const now = read(copy, key);
    // An undeclared `_address` that holds what the setter of `address` got is the field itself.
    const isBacking = !fields.has(key) && typeof now === 'object' && given.includes(now);
    if (!Object.is(now, value) && !isBacking) defineOwn(copy, key, value);
  }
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
