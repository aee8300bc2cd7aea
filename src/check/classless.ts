import { isDecorated } from '../model/field-model';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';

/** Whether the value, or an element of it, is an object literal with no DTO instance in it. */
export function isClassless(value: object): boolean {
  return Array.isArray(value) ? value.some(isBareLiteral) : isBareLiteral(value);
}

function isBareLiteral(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const hasRules = (inner: unknown): boolean =>
    typeof inner === 'object' && inner !== null && isDecorated(classOfInstance(inner));
  return !Object.values(value).flat().some(hasRules);
}
