import { isObject, tryGet } from '../reflection/properties';
import type { FieldModel } from './field-model';

/**
 * For each copy of a stored row: the write-only fields that the row came without, as one does whose
 * query leaves out the password.
 */
export const unloadedFields: WeakMap<object, readonly string[]> = new WeakMap();

/** Whether no rule may count on a field of this object: it is closed, or its row came without it. */
export function isAbsent(field: Partial<FieldModel>, object: unknown): boolean {
  if (field.closedBy) return true;
  const { property = '' } = field;
  return (
    isObject(object) &&
    unloadedFields.get(object)?.includes(property) === true &&
    tryGet(object, property) === undefined
  );
}
