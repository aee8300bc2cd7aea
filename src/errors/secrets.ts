import { getOrSet } from '../cache/get-or-set';
import type { FieldModel } from '../model/field-model';
import { holdsField } from '../model/reachable';
import type { FieldPath } from '../paths/field-path';
import { classOfInstance } from '../reflection/classes';
import { isObject } from '../reflection/properties';
import { objectType } from '../types/object';
import { declaredClassOf, entriesOf, isCompound } from '../types/queries';
import type { ValueType } from '../types/value-type';

const holders = new WeakMap<object, boolean>();

function holdsWriteOnly(type: ValueType): boolean {
  if (!isCompound(type)) return false;
  const test = (): boolean => holdsField(type, ({ writeOnly }) => writeOnly);
  return getOrSet(holders, declaredClassOf(type) ?? type, test);
}

/** Whether a value is, or holds, an instance of a class with write-only fields, whatever was declared. */
function holdsInstanceWithSecrets(value: object, isDeep: boolean): boolean {
  // A set's loop also reaches what is added during it.
  const found = new Set([value]);
  for (const object of found) {
    if (holdsWriteOnly(objectType(classOfInstance(object)))) return true;
    if (!isDeep || ArrayBuffer.isView(object)) continue;
    for (const [, part] of entriesOf(object)) if (isObject(part)) found.add(part);
  }
  return false;
}

/**
 * Whether an error at a path must not show its value, since that is write-only or may hold what is.
 * `isBound` says that the value was made from input, and so has no parts of undeclared classes.
 */
export function isSecret(path: FieldPath, value: unknown, isBound: boolean): boolean {
  for (let step = path; step.parent; step = step.parent) {
    const key = step.lastKey;
    if (typeof key !== 'object') continue;
    // An unknown key may be a misspelling, such as `Password`.
    if (
      (key as Partial<FieldModel>).writeOnly ||
      (key.undeclared && holdsWriteOnly(step.parent.type))
    )
      return true;
  }
  return (
    holdsWriteOnly(path.type) || (isObject(value) && holdsInstanceWithSecrets(value, !isBound))
  );
}
