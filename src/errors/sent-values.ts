import { isDtoClass } from '../declare/all-fields';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';

/** Whether binding makes such values. An instance of any other class comes from the app's own code. */
function isBoundData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || isPlainObject(value) || isDtoClass(classOfInstance(value));
}

/** Whether an object is one of the bound `targets`, or lies within one. */
export function isPartOfBound(value: object, targets: readonly unknown[]): boolean {
  // A set's loop also reaches what is added during it.
  const found = new Set(targets.filter(isBoundData));
  for (const object of found) {
    if (object === value) return true;
    for (const inner of Object.values(object)) if (isBoundData(inner)) found.add(inner);
  }
  return false;
}
