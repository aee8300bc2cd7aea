import { type Class, classOfInstance } from '../reflection/classes';
import { getOwn, isPlainObject } from '../reflection/properties';
import type { ScalarKind } from './field-types';
import { membersOf, shapesOf, typeOfValue } from './shapes';

/** How a `@DateTimeFormat` spells dates and times in requests and responses. */
export interface DateFormat {
  /** As it was declared. */
  readonly pattern: string;
  /** The types that it can spell. */
  readonly kinds: readonly ScalarKind[];
  /** Whether values are sent as numbers, and not as strings. */
  readonly isNumeric: boolean;
  /** The JSON Schema of what is sent. */
  readonly schema: Readonly<Record<string, unknown>>;
  /** What was sent, as a `Date` or in ISO 8601. The calendar may not have that day. */
  parse(sent: unknown): Date | string | undefined;
  /** What to send for a `Date` or an ISO 8601 string. `undefined` for any other value. */
  write(value: unknown): string | number | undefined;
}

/** A declared type, as constraint definitions see it. It is `unknown` where none was declared. */
export type ValueType = {
  readonly nullable: boolean;
  /** @internal The field's `@DateTimeFormat`. In a list or a map, the elements' type has it. */
  readonly format?: DateFormat | undefined;
} & (
  | { readonly kind: ScalarKind }
  | { readonly kind: 'unknown' }
  | { readonly kind: 'enum'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'list'; readonly element: ValueType }
  | { readonly kind: 'map'; readonly element: ValueType }
  | { readonly kind: 'object'; readonly class: Class }
  | { readonly kind: 'anyOf'; readonly members: readonly ValueType[] }
  | { readonly kind: 'oneOf'; readonly tag: string; readonly members: ReadonlyMap<string, Class> }
);

/** The members of {@link ValueType} with the given kinds. */
export type TypeOfKind<K> = Extract<ValueType, { kind: K }>;

/** The type of a field that declares none. */
export const UNKNOWN: ValueType = { kind: 'unknown', nullable: false };

/** The type of a map's keys. */
export const MAP_KEY: ValueType = { kind: 'string', nullable: false };

/** The constructors that stand for scalars. */
export const SCALAR_CONSTRUCTORS: ReadonlyMap<unknown, ScalarKind> = new Map<unknown, ScalarKind>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'date'],
]);

const TYPE_NAMES: Record<Exclude<ValueType['kind'], 'object' | 'unknown'>, string> = {
  string: 'String',
  number: 'Number',
  integer: 'Integer',
  boolean: 'Boolean',
  bigint: 'BigInt',
  date: 'Date',
  decimal: 'BigDecimal',
  localDate: 'LocalDate',
  localDateTime: 'LocalDateTime',
  localTime: 'LocalTime',
  file: 'UploadedFile',
  json: 'Json',
  enum: 'Enum',
  list: 'Array',
  map: 'Map',
  oneOf: 'Object',
  anyOf: 'AnyOf',
};

/** The name of a type in message codes and in errors. */
export function nameOfType(type: ValueType): string | undefined {
  if (type.kind === 'unknown') return undefined;
  return type.kind === 'object' ? type.class.name : TYPE_NAMES[type.kind];
}

/** The type of a class's instances. */
export function objectType(type: Class): ValueType {
  return { kind: 'object', class: type, nullable: false };
}

/** The `anyOf` of some types. Throws if input could not tell two of them apart. */
export function unionOf(types: readonly ValueType[], nullable = false): ValueType {
  const members = types.flatMap(membersOf).map((member) => ({ ...member, nullable: false }));
  members.forEach((member, index) => {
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
  return { kind: 'anyOf', members, nullable: nullable || types.some((type) => type.nullable) };
}

/** Whether the type is a list or a map. */
export function isContainer(type: ValueType): type is TypeOfKind<'list' | 'map'> {
  return type.kind === 'list' || type.kind === 'map';
}

/** Whether the type says nothing about the shape of its values. */
export function isOpenType(type: ValueType): boolean {
  return type.kind === 'unknown' || type.kind === 'json';
}

/** Whether values of the type can be, or list, objects that have rules. */
export function canHoldObjects(type: ValueType): boolean {
  return innermostTypes(type).some(({ kind }) => ['object', 'oneOf', 'unknown'].includes(kind));
}

/** The type that is left when all lists and maps around it are taken away. */
export function innermostType(type: ValueType): ValueType {
  return isContainer(type) ? innermostType(type.element) : type;
}

/** Like {@link innermostType}, but goes on into each member of an `anyOf`. */
export function innermostTypes(type: ValueType): ValueType[] {
  const inner = innermostType(type);
  return inner.kind === 'anyOf' ? inner.members.flatMap(innermostTypes) : [inner];
}

/** The `@DateTimeFormat` of a type's values, or of its elements or members. */
export function formatOf(type: ValueType): DateFormat | undefined {
  return innermostTypes(type).find(({ format }) => format)?.format;
}

/** Whether the type's values are days or times without a zone, which are held as strings. */
export function isLocalType({ kind }: ValueType): boolean {
  return kind === 'localDate' || kind === 'localDateTime' || kind === 'localTime';
}

/** The type with another `@DateTimeFormat`, or with none, for its values or their elements. */
export function withFormat(type: ValueType, format: DateFormat | undefined): ValueType {
  if (formatOf(type) === format) return type;
  if (isContainer(type)) return { ...type, element: withFormat(type.element, format) };
  if (type.kind === 'anyOf') {
    const members = type.members.map((member) => withFormat(member, format));
    return unionOf(members, type.nullable);
  }
  return { ...type, format: format?.kinds.some((kind) => kind === type.kind) ? format : undefined };
}

/** The classes that a value of this type, or its elements, can have. */
export function classesOf(type: ValueType): Class[] {
  const inner = innermostType(type);
  if (inner.kind === 'object') return [inner.class];
  if (inner.kind === 'anyOf') return inner.members.flatMap(classesOf);
  return inner.kind === 'oneOf' ? [...inner.members.values()] : [];
}

/**
 * The class whose rules apply to a value: its own where that is at least as specific as the
 * declared one, else the declared one, so that an object literal in a DTO's place is still checked.
 */
export function classOfValue(declared: ValueType, value: unknown): Class | undefined {
  const type = typeOfValue(declared, value);
  const isObject = typeof value === 'object' && value !== null;
  if (type.kind === 'object') {
    return value instanceof type.class ? classOfInstance(value) : type.class;
  }
  if (!isObject) return undefined;
  if (type.kind === 'oneOf') {
    if (classesOf(type).some((member) => value instanceof member)) return classOfInstance(value);
    const tag = getOwn(value, type.tag);
    const isTag = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
    return isTag ? type.members.get(`${tag}`) : undefined;
  }
  const isData =
    isPlainObject(value) || Array.isArray(value) || value instanceof Map || value instanceof Set;
  return type.kind === 'unknown' && !isData ? classOfInstance(value) : undefined;
}

/** The name of a type's objects in message codes: `OrderLine` and `[OrderLine]` give `orderLine`. */
export function objectNameOf(type: ValueType): string {
  const inner = innermostType(type);
  const name = (inner.kind === 'object' && inner.class.name) || 'target';
  // As in JavaBeans, a leading acronym keeps its case.
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** The keys and elements of a list, a `Set`, a `Map` or a record. */
export function entriesOf(container: object): Iterable<readonly [number | string, unknown]> {
  if (Array.isArray(container)) return container.entries();
  if (container instanceof Set) return [...(container as Set<unknown>)].entries();
  if (!(container instanceof Map)) return Object.entries(container);
  return Array.from(container as Map<unknown, unknown>, ([key, value]) => [String(key), value]);
}
