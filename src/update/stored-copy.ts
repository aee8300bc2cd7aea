import { getOrSet } from '../cache/get-or-set';
import { unloadedFields } from '../model/absent-fields';
import { allFieldsOf, isDtoClass, modelOf } from '../model/class-model';
import { externalFieldsOf } from '../model/external-fields';
import type { FieldModel } from '../model/field-model';
import { memberOfRow, type ModelView } from '../model/model-view';
import { type Class, classOfInstance, lineageOf } from '../reflection/classes';
import {
  defineOwn,
  descriptorOf,
  isPlainObject,
  readData,
  restoreProperty,
  setOwn,
} from '../reflection/properties';
import { rowParserFor } from '../serialize/write-planner';
import { classOfValue } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { type CopyPart, copyValue, type InstanceCopier } from '../values/copy';

type Instance = Record<string, unknown>;
type Entry = readonly [key: string, value: unknown];

/**
 * A deep copy of a stored value, in which each row is an instance of its declared class. Nothing is
 * converted, and a field that the row lacks gets no default.
 */
export function copyStored(
  value: unknown,
  type: ValueType,
  view: ModelView,
  onCycle?: () => void,
): unknown {
  const classOf: InstanceCopier['classOf'] = (declared, object) =>
    dtoClassOf(declared, object, view);
  return copyValue(value, type, { classOf, fill: copyFields, parsed: rowParserFor(view), onCycle });
}

/** Gives an object that has replaced a stored one of another class its `id` and the like. */
export function keepUndeclared(stored: object, target: object, tag: string, view: ModelView): void {
  const [before = [], after = []] = [stored, target].map((one) =>
    allFieldsOf(classOfInstance(one), view(classOfInstance(one))),
  );
  const fields = [...before, ...after];
  for (const [key, value] of Object.entries(stored)) {
    const isDeclared = key === tag || fields.some(({ property }) => property === key);
    // What a client could set in the old class must not end up in a field that it cannot set.
    const isReadOnly =
      after.some(({ property, closedBy }) => property === key && closedBy) &&
      !before.some(({ property, closedBy }) => property === key && !closedBy);
    if ((!isDeclared || isReadOnly) && value !== undefined) defineOwn(target, key, value);
  }
}

function dtoClassOf(
  type: ValueType | undefined,
  value: object,
  view: ModelView,
): Class | undefined {
  if (type?.kind !== 'object' && type?.kind !== 'oneOf') return undefined;
  const declared =
    type.kind === 'object'
      ? type.class
      : [...type.members.values()].findLast((member) => value instanceof member);
  const own =
    classOfValue(type, value) ??
    (type.kind === 'oneOf' ? memberOfRow(type, value, view)?.[1] : undefined);
  // A subclass keeps its methods and rules, unless its constructor needs arguments.
  const owner = declared && own?.length !== 0 ? declared : own;
  return type.kind === 'oneOf' || isDtoClass(type.class) ? owner : undefined;
}

/** The declared type of a property. */
function typeOf(stored: Instance, key: string, owner: Class): ValueType | undefined {
  const external = externalFieldsOf(owner).find(({ property }) => property === key);
  const value = external && readData(stored, key);
  // Another library's field may be meant to hold a Map or a Set, so that is not made plain.
  const field = value instanceof Map || value instanceof Set ? undefined : external;
  return (field ?? modelOf(owner).fields.get(key))?.type;
}

const declaredKeys = new WeakMap<Class, ReadonlySet<string>>();

const writeOnlyKeys = new WeakMap<Class, readonly string[]>();

const propertiesOf = (fields: readonly FieldModel[]): string[] =>
  fields.map(({ property }) => property);

function declaredKeysOf(owner: Class): ReadonlySet<string> {
  return getOrSet(declaredKeys, owner, () => new Set(propertiesOf(allFieldsOf(owner))));
}

function writeOnlyKeysOf(owner: Class): readonly string[] {
  return getOrSet(writeOnlyKeys, owner, () =>
    propertiesOf(allFieldsOf(owner).filter(({ writeOnly }) => writeOnly)),
  );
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
    const value = copyPart(readData(stored, key), typeOf(stored, key, owner));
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
  for (const [key, value] of accessors) restoreProperty(copy, key, value);
  if (accessors.length > 0) undoSideEffects(copy, values, accessors, declared);
  const unloaded = writeOnlyKeysOf(owner).filter((key) => readData(stored, key) === undefined);
  if (unloaded.length > 0) unloadedFields.set(copy, unloaded);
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

/** A setter may also assign others, as one for `title` that sets `slug` or `editedAt` does. */
function undoSideEffects(
  copy: Instance,
  values: readonly Entry[],
  accessors: readonly Entry[],
  fields: ReadonlySet<string>,
): void {
  const given = accessors.map(([, value]) => value);
  for (const [key, value] of values) {
    const now = readData(copy, key);
    // An undeclared `_address` that holds what the setter of `address` got is the field itself.
    const isBacking = !fields.has(key) && typeof now === 'object' && given.includes(now);
    if (!Object.is(now, value) && !isBacking) defineOwn(copy, key, value);
  }
}
