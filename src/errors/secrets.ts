import { getOrSet } from '../cache/get-or-set';
import { modelOf } from '../model/class-model';
import { sourcesOf } from '../model/class-origins';
import type { FieldModel } from '../model/field-model';
import { holdsField } from '../model/reachable';
import type { FieldPath } from '../paths/field-path';
import { classOfInstance } from '../reflection/classes';
import { isObject, tryGet } from '../reflection/properties';
import { objectType } from '../types/object';
import { classesOf, declaredClassOf, entriesOf, isCompound } from '../types/queries';
import type { ValueType } from '../types/value-type';

const holders = new WeakMap<object, boolean>();

function holdsWriteOnly(type: ValueType): boolean {
  if (!isCompound(type)) return false;
  const test = (): boolean => holdsField(type, ({ writeOnly }) => writeOnly);
  return getOrSet(holders, declaredClassOf(type) ?? type, test);
}

/** A value and all that it holds, at any depth. */
function partsIn(value: unknown): unknown[] {
  // A set's loop also reaches what is added during it.
  const found = new Set([value]);
  for (const one of found) {
    if (isObject(one) && !ArrayBuffer.isView(one))
      for (const [, part] of entriesOf(one)) found.add(part);
  }
  return [...found];
}

/** An unknown key may be a misspelling, such as `Password`, or a field that `omitOf` has left out. */
function mayBeMeantForSecret(holder: ValueType): boolean {
  return [holder, ...classesOf(holder).flatMap(sourcesOf).map(objectType)].some(holdsWriteOnly);
}

function isInWriteOnly(path: FieldPath): boolean {
  for (let step = path; step.parent; step = step.parent) {
    const key = step.lastKey;
    if (typeof key !== 'object') continue;
    if ((key as Partial<FieldModel>).writeOnly) return true;
    if (key.undeclared && mayBeMeantForSecret(step.parent.type)) return true;
  }
  return false;
}

/**
 * Whether an error at a path must not show its value, since that is write-only or may hold what is.
 * `isBound` says that the value was made from input, and so has no parts of undeclared classes.
 */
export function isSecret(path: FieldPath, value: unknown, isBound: boolean): boolean {
  const hasSecrets = (part: unknown): boolean =>
    isObject(part) && holdsWriteOnly(objectType(classOfInstance(part)));
  return (
    isInWriteOnly(path) ||
    holdsWriteOnly(path.type) ||
    (isBound || !isObject(value) ? hasSecrets(value) : partsIn(value).some(hasSecrets))
  );
}

/** The write-only values in the value at a path, and their parts. */
export function secretsIn(path: FieldPath, value: unknown): unknown[] {
  if (isInWriteOnly(path)) return partsIn(value);
  return (isSecret(path, value, true) ? partsIn(value) : [])
    .filter(isObject)
    .flatMap((object) =>
      [...modelOf(classOfInstance(object)).fields.values()].flatMap(({ writeOnly, property }) =>
        writeOnly ? partsIn(tryGet(object, property)) : [],
      ),
    );
}
