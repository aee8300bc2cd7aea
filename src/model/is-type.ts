import type { Class } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';
import { DtoField } from '../types/dto-field';
import { TypeToken } from '../types/token';
import { isDecorated } from './field-model';
import { SCALAR_CONSTRUCTORS } from './resolve-type';

/** The values in an object of fields, also those in its lists and nested objects. */
function leavesOf(given: object): unknown[] {
  const leaves: unknown[] = [];
  const holders = new Set([given]);
  for (const holder of holders) {
    const keys = Object.keys(holder);
    if (keys.length === 0) return [];
    for (const key of keys) {
      // From the descriptor, so that no getter of an existing object runs.
      const value: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
      if (Array.isArray(value) || isPlainObject(value)) holders.add(value);
      // Any other value shows that this is data, so the rest need not be looked at.
      else if (typeof value !== 'function' && !isSurelyType(value)) return [];
      else leaves.push(value);
    }
  }
  return leaves;
}

function isSurelyType(value: unknown): boolean {
  if (value instanceof TypeToken || value instanceof DtoField) return true;
  return (
    typeof value === 'function' && (SCALAR_CONSTRUCTORS.has(value) || isDecorated(value as Class))
  );
}

/**
 * Tells a type from an existing object, where either is allowed. An object literal is a type if it
 * holds only types and functions, and at least one of them cannot be an ordinary function.
 */
export function isType(given: unknown): boolean {
  if (Array.isArray(given)) return given.length === 1 && isType(given[0]);
  if (isPlainObject(given)) return leavesOf(given).some(isSurelyType);
  return typeof given === 'function' || given instanceof TypeToken;
}
