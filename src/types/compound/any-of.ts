import { nameOfType } from '../queries';
import { membersOf, SHAPES, shapesOf } from '../shapes';
import { type FieldType, type Infer, TypeToken } from '../token';
import type { TypeDef } from '../type-def';
import { fitsKinds, isOfKind } from '../value-kinds';
import type { TypeOfKind, ValueType } from '../value-type';

/** The shapes are named as in JSON Schema, which a client can read in any language. */
function listShapes(type: ValueType): string {
  return SHAPES.filter((shape) => shapesOf(type).includes(shape)).join(', ');
}

const def: TypeDef<TypeOfKind<'anyOf'>> = {
  name: () => 'AnyOf',
  shapes: ({ members }) => members.flatMap(shapesOf),
  // An enum may mix strings and numbers, of which a constraint checks only its own.
  fits: (kinds, { members }) =>
    members.some((member) =>
      member.kind === 'enum'
        ? member.values.some((value) => isOfKind(kinds, value))
        : fitsKinds(kinds, member),
    ),
  resembles: (value, { members }) => members.some((member) => member.def.resembles(value, member)),
  equals: (a, b) => listShapes(a) === listShapes(b),
  mismatch: (type) => ({ key: 'AnyOf', values: { types: listShapes(type) } }),
  inner: ({ members }) => members,
  mapInner: (type, change) => ({ ...type, members: type.members.map(change) }),
  placeholder: ({ members }) => members.map((one) => one.def.placeholder?.(one)).find(Boolean),
};

/** The `anyOf` of these types, whether or not input could tell them apart. */
export function anyOfType(members: readonly ValueType[]): ValueType {
  return { kind: 'anyOf', members, nullable: false, def };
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
        `anyOf cannot tell ${nameOfType(other)} from ${nameOfType(member)}, ` +
          `as both are sent as a JSON ${shared}. ${fix}`,
      );
    }
  });
}

/**
 * One of several types, chosen by the shape of the input: a string, a number, a boolean, a list or
 * an object. No two members may have the same shape.
 * @example
 * class Book { @Field(anyOf(String, Author)) author?: string | Author; }
 */
export function anyOf<const M extends readonly [FieldType, FieldType, ...FieldType[]]>(
  ...members: M
): TypeToken<Infer<M[number]>> {
  if (members.length < 2) {
    throw new TypeError('anyOf needs at least two types, as in anyOf(String, [String]).');
  }
  return new TypeToken((resolve) => {
    const types = members.map(resolve);
    const union = anyOfType(types.flatMap(membersOf).map((one) => ({ ...one, nullable: false })));
    assertDistinctMembers(union);
    return { ...union, nullable: types.some((type) => type.nullable) };
  });
}
