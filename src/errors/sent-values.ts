import { adaptedFieldsOf } from '../declare/adapted-fields';
import { isDecorated } from '../declare/field-model';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';

/** Whether binding makes such values. An instance of any other class comes from the app's own code. */
function isBoundData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value) || isPlainObject(value)) return true;
  const type = classOfInstance(value);
  return isDecorated(type) || adaptedFieldsOf(type).length > 0;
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
