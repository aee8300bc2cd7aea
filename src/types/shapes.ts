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
  return type.def.shapes(type);
}

/** The shape of an input. A `Date` or a `bigint` from a program counts as its JSON would. */
export function shapeOfInput(input: unknown): Shape {
  if (typeof input === 'number') return 'number';
  if (typeof input === 'boolean') return 'boolean';
  if (typeof input !== 'object' || input instanceof Date) return 'string';
  return Array.isArray(input) ? 'array' : 'object';
}

/** Whether a value is an object with keys, and not a list, a `Set` or a `Date`. */
export function hasObjectShape(value: unknown): boolean {
  return shapeOfInput(value) === 'object' && !(value instanceof Set);
}

/** Whether the shape is that of a single value. */
export function isScalarShape(shape: Shape): boolean {
  return shape !== 'array' && shape !== 'object';
}

/** The member of a type that is sent in this shape. */
export function memberOfShape(type: ValueType, shape: Shape): ValueType | undefined {
  return membersOf(type).find((member) => shapesOf(member).includes(shape));
}

/**
 * Narrows an `anyOf` to the member that a bound value belongs to. Gives the type itself if it is
 * no `anyOf`, or if the value is missing or of no member.
 */
export function typeOfValue(type: ValueType, value: unknown): ValueType {
  if (type.kind !== 'anyOf' || value === undefined || value === null) return type;
  for (const member of type.members) if (member.def.resembles(value, member)) return member;
  return type;
}

/** Throws if input could not tell two members of an `anyOf` apart, here or in the elements. */
export function assertDistinctMembers(type: ValueType): void {
  const members = type.def.inner?.(type) ?? [];
  members.forEach((member, index) => {
    assertDistinctMembers(member);
    for (const other of members.slice(0, index)) {
      const shared = shapesOf(member).find((shape) => shapesOf(other).includes(shape));
      if (!shared) continue;
      const fix = shared === 'object' ? 'Keep one, or use oneOf with a tag.' : 'Keep one.';
      throw new TypeError(
        `anyOf cannot tell ${other.def.name(other)} from ${member.def.name(member)}, ` +
          `as both are sent as a JSON ${shared}. ${fix}`,
      );
    }
  });
}
