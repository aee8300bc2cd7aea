import type { Class } from '../reflection/classes';
import { isDecorator } from './decorator';
import { classOfFields } from './dto-class';
import { DtoField, isFieldsObject } from './dto-field';
import { type TokenDefinition, TypeToken } from './field-types';
import { objectType, SCALAR_CONSTRUCTORS, unionOf, type ValueType } from './value-type';

/** Turns what the user wrote as a type into a {@link ValueType}, calling any `() => Dto`. */
export function resolveType(given: unknown): ValueType {
  if (given instanceof TypeToken) return resolveToken(given.definition);
  if (Array.isArray(given)) {
    if (given.length !== 1) throw new TypeError('a list has one element type, as in [String].');
    return { kind: 'list', element: resolveType(given[0]), nullable: false };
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
  if (isDecorator(given)) {
    throw new TypeError('the type comes before the constraints, as in required(String, Email()).');
  }
  if (given.prototype === undefined) return resolveType((given as () => unknown)());
  if (given === Array || given === Set) {
    throw new TypeError(`${given.name} has no element type. Write [String], [Dto] or the like.`);
  }
  if (given === Object || given === Map) {
    throw new TypeError(`${given.name} declares no fields. Use a DTO class, mapOf(T) or Json.`);
  }
  const kind = SCALAR_CONSTRUCTORS.get(given);
  return kind ? { kind, nullable: false } : objectType(given as Class);
}

function resolveToken(token: TokenDefinition): ValueType {
  switch (token.kind) {
    case 'nullable':
      return { ...resolveType(token.inner), nullable: true };
    case 'map':
      return { kind: 'map', element: resolveType(token.inner), nullable: false };
    case 'enum':
      return { ...token, nullable: false };
    case 'anyOf':
      return unionOf(token.members.map(resolveType));
    case 'oneOf': {
      const members = Object.entries(token.members).map(([tag, given]): [string, Class] => {
        const member = resolveType(given);
        if (member.kind !== 'object') throw new TypeError(`oneOf's "${tag}" is not a DTO class.`);
        return [tag, member.class];
      });
      return { kind: 'oneOf', tag: token.tag, members: new Map(members), nullable: false };
    }
    default:
      return { kind: token.kind, nullable: token.kind === 'json' };
  }
}
