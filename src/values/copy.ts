import { modelOf } from '../model/class-model';
import { type Class, classOfInstance } from '../reflection/classes';
import {
  defineOwn,
  descriptorOf,
  isPlainObject,
  setOwn,
  shallowCopy,
  tryGet,
} from '../reflection/properties';
import { entriesOf, isContainer, isOpenType } from '../types/queries';
import { memberOfShape, shapeOfInput, typeOfValue } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import type { TypeOfKind, ValueType } from '../types/value-type';

type Instance = Record<string, unknown>;

/** Copies the value of a property. `type` is `undefined` if no field declares the property. */
export type CopyPart = (value: unknown, type: ValueType | undefined) => unknown;

/** How the DTOs in a value are copied. */
export interface InstanceCopier {
  /** The class of an object's copy, or `undefined` if the object is no DTO. */
  classOf(type: ValueType | undefined, value: object): Class | undefined;
  /** Gives a new instance the data of the original. */
  fill(original: Instance, copy: Instance, copyPart: CopyPart, owner: Class): void;
  /** Gives the value for a type that has a `parse`. Such a value is never copied. */
  readonly parsed?: (type: TypeOfKind<'parsed'>, value: unknown) => unknown;
  /** Called if a declared field leads back to an object that holds it. */
  readonly onCycle?: (() => void) | undefined;
}

/** A new instance, or `undefined` if the constructor needs arguments. */
export function tryCreate(type: Class): Instance | undefined {
  try {
    return new (type as new () => Instance)();
  } catch {
    return undefined;
  }
}

/** Fills a copy by assignment, so setters run, and a field that a literal lacks keeps its default. */
export function assignFields(original: Instance, copy: Instance, copyPart: CopyPart): void {
  const { fields } = modelOf(classOfInstance(copy));
  // `Object.keys` misses the accessors of an instance.
  const declared = isPlainObject(original) ? [] : fields.keys();
  for (const key of new Set([...Object.keys(original), ...declared])) {
    const { set, writable, value } = descriptorOf(copy, key) ?? { writable: true };
    const given = copyPart(tryGet(original, key), fields.get(key)?.type);
    if (key === '__proto__') defineOwn(copy, key, given);
    // An arrow function in a field is tied to the instance that made it.
    else if (typeof value !== 'function' && (set ? given !== undefined : writable))
      copy[key] = given;
  }
}

/**
 * A deep copy of a value, in which an object literal that stands for a DTO becomes an instance.
 * An object that two fields share gets two copies, so that a change to one leaves the other alone.
 */
export function copyValue(root: unknown, rootType: ValueType, instances: InstanceCopier): unknown {
  /** The objects around the current one, and their copies, which keep cycles finite. */
  const ancestors: object[] = [];
  const copies: object[] = [];
  /** No input reaches undeclared data, such as an ORM's state, so its copies stay shared. */
  const undeclared = new Map<object, unknown>();

  const copyPart: CopyPart = (value, declared) => {
    const type = declared && typeOfValue(declared, value);
    // A row's value that is not parsed yet resembles no member of an `anyOf`, but has the shape of one.
    const own = type?.kind === 'anyOf' ? memberOfShape(type, shapeOfInput(value)) : type;
    if (own?.kind === 'parsed') return instances.parsed?.(own, value) ?? value;
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Date) return new Date(value);
    const level = ancestors.indexOf(value);
    if (level !== -1 && type) instances.onCycle?.();
    const known = level !== -1 ? copies[level] : type ? undefined : undeclared.get(value);
    if (known) return known;
    const container = type && isContainer(type) ? type : undefined;
    const isMap = value instanceof Map;
    const isList = Array.isArray(value) || value instanceof Set;
    // A setter may fill a Set or a Map that is no field, so the copy needs one of its own.
    if ((isMap || value instanceof Set) && !container) return shallowCopy(value);
    if (value instanceof Set && type?.kind !== 'list') return value;
    const owner = isList || isMap ? undefined : instances.classOf(type, value);
    // An instance of any other class, such as an id or a connection, may have state that is hidden.
    if (!owner && !isList && !isPlainObject(value) && type?.kind !== 'map') return value;
    const copy = (owner ? new (owner as new () => object)() : isList ? [] : {}) as Instance;
    ancestors.push(value);
    copies.push(copy);
    if (owner) {
      instances.fill(value as Instance, copy, copyPart, owner);
    } else {
      const element = container?.element ?? (type && (isOpenType(type) ? type : UNKNOWN));
      if (isList)
        for (const one of value) (copy as unknown as unknown[]).push(copyPart(one, element));
      else
        for (const [key, one] of entriesOf(value)) setOwn(copy, `${key}`, copyPart(one, element));
    }
    ancestors.pop();
    copies.pop();
    if (!type) undeclared.set(value, copy);
    return copy;
  };
  return copyPart(root, rootType);
}
