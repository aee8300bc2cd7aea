import type { Check } from '../check/object-check';
import type { Position } from '../positions/position';
import { mismatchFor, mismatchOf } from '../read/binding-errors';
import type { ReadPlanner } from '../read/read-planner';
import { isRecord, type Read, type ReadMethods, type ValueReader } from '../read/reader';
import { nameOfType, sentTypeOf } from '../types/queries';
import {
  assertDistinctMembers,
  isScalarShape,
  membersOf,
  type Shape,
  shapeOfInput,
  SHAPES,
  shapesOf,
  typeOfValue,
} from '../types/shapes';
import { type FieldType, type Infer, TypeToken } from '../types/token';
import type { TypeDef } from '../types/type-def';
import { fitsKinds, isOfKind } from '../types/value-kinds';
import type { TypeOfKind, ValueType } from '../types/value-type';

/** The shapes are named as in JSON Schema, which a client can read in any language. */
function listShapes(type: ValueType): string {
  return SHAPES.filter((shape) => shapesOf(type).includes(shape)).join(', ');
}

// A string member comes last, since only a BigDecimal or a BigInt takes what is no string.
const FALLBACKS: readonly Shape[] = ['number', 'boolean', 'string'];

function anyOfReader(position: Position, planner: ReadPlanner): ReadMethods {
  const members = position.members.flatMap((one) =>
    one.isBlocked ? [] : planner.presentReaderAt(one),
  );
  const ownOf = (shape: Shape): ValueReader | undefined =>
    members.find(({ type }) => shapesOf(type).includes(shape));
  // A converter may make an object or a list of a single value, as it does for a URL.
  const fallbacks = [...FALLBACKS.map(ownOf), ...members.filter((one) => one.position.converter)];
  const readsOf = (shape: Shape): Read[] =>
    [...new Set([ownOf(shape), ...(isScalarShape(shape) ? fallbacks : [])])].flatMap(
      (member) => member?.read ?? [],
    );
  const reads: Record<Shape, Read[]> = {
    string: readsOf('string'),
    number: readsOf('number'),
    boolean: readsOf('boolean'),
    array: readsOf('array'),
    object: readsOf('object'),
  };
  const read: Read = (input, run, depth) => {
    for (const readMember of reads[shapeOfInput(input)]) {
      const result = readMember(input, run, depth);
      if (result !== undefined) return result;
    }
    return undefined;
  };
  const merge = ownOf('object')?.readInto;
  return {
    read,
    readInto:
      merge &&
      ((input, target, run, depth) =>
        isRecord(input) ? merge(input, target, run, depth) : read(input, run, depth)),
    returnsUnbound: true,
    mismatch(input, run) {
      const own = input === undefined || input === null ? undefined : ownOf(shapeOfInput(input));
      return own
        ? mismatchFor(own, input, run)
        : mismatchOf(anyOfType(members.map(({ type }) => type)));
    },
  };
}

/** Checks a value of an `anyOf` as the member that it belongs to. */
function memberCheck(
  union: TypeOfKind<'anyOf'>,
  plan: (member: ValueType) => Check | undefined,
): Check | undefined {
  const checks = new Map(union.members.map((member) => [member, plan(member)]));
  const first = [...checks.values()].find((check) => check !== undefined);
  if (!first) return undefined;
  // An existing object of no member is still checked, as it is in a field that is no union.
  checks.set(union, first);
  return (value, run, depth) => {
    if (typeof value === 'object') checks.get(typeOfValue(union, value))?.(value, run, depth);
  };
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
  reader: anyOfReader,
  check: memberCheck,
};

/** The `anyOf` of these types, whether or not input could tell them apart. */
export function anyOfType(members: readonly ValueType[]): ValueType {
  return { kind: 'anyOf', members, nullable: false, def };
}

function assertCanBeMember(type: ValueType): void {
  if (type.aliases && sentTypeOf(type).kind === 'anyOf')
    throw new TypeError(
      `anyOf cannot hold ${nameOfType(type)}, which is an anyOf itself. List its members.`,
    );
  if (type.kind === 'parsed' && !type.is)
    throw new TypeError(
      `anyOf cannot tell the values of ${nameOfType(type)} from the others. Give its defineType an is.`,
    );
}

/**
 * One of several types, chosen by the shape of the input: a string, a number, a boolean, a list or
 * an object. No two members may have the same shape.
 *
 * Dates, `BigDecimal` and `BigInt` count as strings. A map, a `oneOf` and a file count as objects,
 * and an enum has the shapes of its values. Two members of one shape throw at set-up, so `Json`
 * cannot be a member. A nested `anyOf` adds its members, and a `nullable` member makes the union
 * nullable.
 *
 * A value goes to the member of its own shape. If there is none, or if that member refuses a single
 * value, the number member and then the boolean member are tried. If no member takes it, the error
 * is that of its own member, or else a `typeMismatch` that lists the accepted shapes.
 *
 * - A constraint checks the members that it can. `@Size` limits both members of
 *   `anyOf(String, [String])`. `@Email` checks only the string, and `@Each(Email())` only the list,
 *   so write both. Set-up gives a warning if only one of the two is checked. A constraint that fits
 *   no member throws at set-up. Beside a numeric member, constraints such as `@Min` skip a string
 *   that spells no number, such as `'all'`.
 * - A constraint compiles if it fits one member. The exception is a property of the type
 *   `string | number`, which may be an enum. There, write `@(Email() as ConstraintDecorator)`.
 *   `dtoOf` needs no cast.
 * - `@Trim` and `@DateTimeFormat` apply to the members that they fit. `@Normalize` gets any member,
 *   and may return another. A converter may be registered for a member or for the whole union. A
 *   single value that no other member takes goes to a member that has a converter.
 * - A path in a field list applies to each member that has it, and `authors[*].role` in a deny-list
 *   also covers a member that is a single object. An allow-list with only `author.name` refuses a
 *   string for `author`. If `author.name` is required, a string for `author` is still accepted.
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
    types.forEach(assertCanBeMember);
    const flat = types.flatMap(membersOf).map((one) => ({ ...one, nullable: false }));
    // A value goes to the first member that it resembles, and a decimal would resemble any DTO.
    const union = anyOfType(
      flat.sort((a, b) => Number(b.kind === 'parsed') - Number(a.kind === 'parsed')),
    );
    assertDistinctMembers(union);
    return { ...union, nullable: types.some((type) => type.nullable) };
  });
}
