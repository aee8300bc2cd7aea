// The members of an `anyOf` are told apart by shape. Code that walks input or a value narrows the
// union to one member with these functions, and then treats it as it would any other type.
import type { ValueType } from './value-type';

/** The types of JSON, without `null`. */
export const SHAPES = ['string', 'number', 'boolean', 'array', 'object'] as const;

/** One of {@link SHAPES}. */
export type Shape = (typeof SHAPES)[number];

/** The members of an `anyOf`. Any other type is its own only member. */
export function membersOf(type: ValueType): readonly ValueType[] {
  return type.kind === 'anyOf' ? type.members : [type];
}

/** The shapes in which values of a type are sent. */
export function shapesOf(type: ValueType): readonly Shape[] {
  switch (type.kind) {
    case 'number':
    case 'integer':
      return ['number'];
    case 'boolean':
      return ['boolean'];
    case 'list':
      return ['array'];
    case 'object':
    case 'oneOf':
    case 'map':
    case 'file':
      return ['object'];
    case 'enum':
      return SHAPES.filter((shape) => type.values.some((value) => typeof value === shape));
    case 'anyOf':
      return type.members.flatMap(shapesOf);
    case 'json':
    case 'unknown':
      return SHAPES;
    default:
      return [type.format?.isNumeric ? 'number' : 'string'];
  }
}

/** The shape of an input. A `Date` or a `bigint` from a program counts as its JSON would. */
export function shapeOfInput(input: unknown): Shape {
  if (typeof input === 'number') return 'number';
  if (typeof input === 'boolean') return 'boolean';
  if (typeof input !== 'object' || input instanceof Date) return 'string';
  return Array.isArray(input) ? 'array' : 'object';
}

/** Whether the shape is that of a single value. */
export function isScalarShape(shape: Shape): boolean {
  return shape !== 'array' && shape !== 'object';
}

/** The member of a type that is sent in this shape. */
export function memberOfShape(type: ValueType, shape: Shape): ValueType | undefined {
  return membersOf(type).find((member) => shapesOf(member).includes(shape));
}

function isHeldAs(member: ValueType, value: unknown): boolean {
  switch (member.kind) {
    case 'date':
      return value instanceof Date;
    case 'bigint':
      return typeof value === 'bigint';
    case 'number':
    case 'integer':
      return typeof value === 'number';
    case 'boolean':
      return typeof value === 'boolean';
    case 'enum':
      return member.values.some((one) => typeof one === typeof value);
    case 'list':
      return Array.isArray(value) || value instanceof Set;
    case 'object':
    case 'oneOf':
    case 'map':
    case 'file':
      return shapeOfInput(value) === 'object' && !(value instanceof Set);
    case 'json':
    case 'unknown':
      return true;
    default:
      return typeof value === 'string';
  }
}

/**
 * Narrows an `anyOf` to the member that a bound value belongs to. Gives the type itself if it is
 * no `anyOf`, or if the value is missing or of no member.
 */
export function typeOfValue(type: ValueType, value: unknown): ValueType {
  if (type.kind !== 'anyOf' || value === undefined || value === null) return type;
  for (const member of type.members) if (isHeldAs(member, value)) return member;
  return type;
}
