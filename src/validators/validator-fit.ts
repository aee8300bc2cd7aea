import { classesOf, innermostType, nameOfType } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { supports } from './invoke';
import { type AnyValidator, nameOfValidator } from './validator';

/** Whether a validator can meet a class that it supports at the root of a type. */
export function fitsType(validator: AnyValidator, type: ValueType): boolean {
  return (
    innermostType(type).kind === 'unknown' ||
    classesOf(type).some((one) => supports(validator, one))
  );
}

/** The error for a validator that does not fit a type. */
export function whyUnused(validator: AnyValidator, type: ValueType): string {
  const what = `${nameOfValidator(validator)} does not support ${nameOfType(innermostType(type))}`;
  return `${what}, so it would never run. For nested objects, use cascading(validator).`;
}
