import type { Class } from '../reflection/classes';
import { DtoField, isFieldsObject } from '../types/dto-field';
import { listType } from '../types/list';
import { objectType } from '../types/object';
import { BIGINT } from '../types/single/bigint';
import { BOOLEAN } from '../types/single/boolean';
import { DATE } from '../types/single/date';
import { NUMBER } from '../types/single/number';
import { STRING } from '../types/single/string';
import { TypeToken } from '../types/token';
import type { ValueType } from '../types/value-type';
import { findAnnotation } from './declarations';
import { classOfFields } from './dto-class';

/** The constructors that stand for single values. */
export const SCALAR_CONSTRUCTORS: ReadonlyMap<unknown, ValueType> = new Map<unknown, ValueType>([
  [String, STRING],
  [Number, NUMBER],
  [Boolean, BOOLEAN],
  [BigInt, BIGINT],
  [Date, DATE],
]);

/** Turns what the user wrote as a type into a {@link ValueType}, calling any `() => Dto`. */
export function resolveType(given: unknown): ValueType {
  if (given instanceof TypeToken) return given.resolve(resolveType);
  if (Array.isArray(given)) {
    if (given.length !== 1) throw new TypeError('a list has one element type, as in [String].');
    return listType(resolveType(given[0]));
  }
  if (given === undefined) {
    throw new TypeError('the type is undefined. If two files import each other, write () => Dto.');
  }
  if (given instanceof DtoField) {
    throw new TypeError('required() and optional() declare a field of an object, not a type.');
  }
  if (isFieldsObject(given)) return objectType(classOfFields(given));
  if (typeof given !== 'function') {
    throw new TypeError(
      'this is not a type. Write String, Number, a DTO class or the like, ' +
        'or enumOf(...) for an enum or a set of values.',
    );
  }
  if (findAnnotation(given)) {
    throw new TypeError('the type comes before the constraints, as in required(String, Email()).');
  }
  if (given.prototype === undefined) return resolveType((given as () => unknown)());
  if (given === Array || given === Set) {
    throw new TypeError(`${given.name} has no element type. Write [String], [Dto] or the like.`);
  }
  if (given === Object || given === Map) {
    throw new TypeError(`${given.name} declares no fields. Use a DTO class, mapOf(T) or Json.`);
  }
  return SCALAR_CONSTRUCTORS.get(given) ?? objectType(given as Class);
}
