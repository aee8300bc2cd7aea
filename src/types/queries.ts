// Questions about any type, each answered from the definitions that the type and its parts carry.
import type { Class } from '../reflection/classes';
import { membersOf, typeOfValue } from './shapes';
import type { CompoundKind, TypeAlias, TypeOfKind, ValueType } from './value-type';

/** The name of a type in message codes and in errors. */
export function nameOfType(type: ValueType): string | undefined {
  return type.aliases?.findLast(({ name }) => name)?.name ?? type.def.name(type);
}

/** The name of a type in an error about a declaration. */
export function describeType(type: ValueType): string | undefined {
  if (type.kind !== 'anyOf' || type.aliases) return nameOfType(type);
  return `anyOf(${type.members.map(nameOfType).join(', ')})`;
}

/** The name of a type's objects in message codes: `OrderLine` and `[OrderLine]` give `orderLine`. */
export function objectNameOf(type: ValueType): string {
  const name = declaredClassOf(innermostType(type))?.name || 'target';
  // As in JavaBeans, a leading acronym keeps its case.
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** Whether the type's values may hold other values. */
export function isCompound(type: ValueType): type is TypeOfKind<CompoundKind> {
  return type.def.single === undefined;
}

/** Whether the type is a list or a map. */
export function isContainer(type: ValueType): type is TypeOfKind<'list' | 'map'> {
  return type.kind === 'list' || type.kind === 'map';
}

/** Whether the type declares keys, as a DTO, a `oneOf` and a map do. */
export function hasKeys(type: ValueType): type is TypeOfKind<'object' | 'oneOf' | 'map'> {
  return type.kind === 'map' || hasFields(type);
}

/** Whether the type's values are instances of a DTO class, or of one of several. */
export function hasFields(type: ValueType): type is TypeOfKind<'object' | 'oneOf'> {
  return type.def.classes !== undefined;
}

/** Whether the type says nothing about the shape of its values. */
export function isOpenType(type: ValueType): boolean {
  return type.kind === 'unknown' || type.kind === 'json';
}

/** Whether the type's values are numbers that are sent as strings, as a `BigDecimal`'s are. */
export function spellsNumber(type: ValueType): boolean {
  return type.def.single?.spellsNumber === true;
}

/** Whether blank text is a value of the type, or of one of its members, and so does not mean `null`. */
export function takesBlank(type: ValueType): boolean {
  return membersOf(sentTypeOf(type)).some(
    (member) => member.def.single?.takesBlank ?? isOpenType(member),
  );
}

/** The class of a type that is one DTO class. */
export function declaredClassOf(type: ValueType): Class | undefined {
  return type.kind === 'object' ? type.class : undefined;
}

/** The tag of a `oneOf`. */
export function tagOf(type: ValueType): string | undefined {
  return type.kind === 'oneOf' ? type.tag : undefined;
}

/** The type that is left when all lists and maps around it are taken away. */
export function innermostType(type: ValueType): ValueType {
  return isContainer(type) ? innermostType(type.element) : type;
}

/** Like {@link innermostType}, but goes on into each member of an `anyOf`. */
export function innermostTypes(type: ValueType): ValueType[] {
  return type.def.inner?.(type).flatMap(innermostTypes) ?? [type];
}

/** The type with each of its {@link innermostTypes} replaced. */
export function mapInnermost(type: ValueType, change: (inner: ValueType) => ValueType): ValueType {
  return type.def.mapInner?.(type, (inner) => mapInnermost(inner, change)) ?? change(type);
}

/** Whether values of the type can be, or list, objects that have rules. */
export function canHoldObjects(type: ValueType): boolean {
  return innermostTypes(type).some((inner) => inner.def.classOf !== undefined);
}

/** The classes that a value of this type, or its elements, can have. */
export function classesOf(type: ValueType): Class[] {
  return type.def.inner?.(type).flatMap(classesOf) ?? [...(type.def.classes?.(type) ?? [])];
}

/** The type with each of its classes replaced. The fields of those classes are not followed. */
export function mapClasses(type: ValueType, change: (member: Class) => Class): ValueType {
  return mapInnermost(type, (inner) => inner.def.mapClasses?.(inner, change) ?? inner);
}

/**
 * The class whose rules apply to a value: its own where that is at least as specific as the
 * declared one, else the declared one, so that an object literal in a DTO's place is still checked.
 */
export function classOfValue(declared: ValueType, value: unknown): Class | undefined {
  const type = typeOfValue(declared, value);
  return type.def.classOf?.(type, value);
}

/** Whether a value that is not missing is of a declared type. Its parts are not looked at. */
export function isOfType(declared: ValueType, value: unknown): boolean {
  const type = typeOfValue(declared, value);
  return type.def.holds?.(value) ?? type.def.resembles(value, type);
}

/** Whether two types are equal apart from their inner types, as `[String]` and `[Number]` are. */
export function isSameOuterType(a: ValueType, b: ValueType): boolean {
  return (
    a.kind === b.kind && a.aliases?.at(-1) === b.aliases?.at(-1) && (a.def.equals?.(a, b) ?? true)
  );
}

/** Whether two types are equal. Neither `nullable` nor a `@DateTimeFormat` counts. */
export function isSameType(a: ValueType, b: ValueType): boolean {
  if (!isSameOuterType(a, b)) return false;
  const [own, other] = [a.def.inner?.(a) ?? [], b.def.inner?.(b) ?? []];
  return own.length === other.length && own.every((x) => other.some((y) => isSameType(x, y)));
}

/** The keys and elements of a list, a `Set`, a `Map` or a record. */
export function entriesOf(container: object): Iterable<readonly [number | string, unknown]> {
  if (Array.isArray(container)) return container.entries();
  if (container instanceof Set) return [...(container as Set<unknown>)].entries();
  if (!(container instanceof Map)) return Object.entries(container);
  return Array.from(container as Map<unknown, unknown>, ([key, value]) => [String(key), value]);
}

/** What a map has for the value of a tag. The number `1` selects the member `'1'`, as text would. */
export function memberForTag<M>(members: ReadonlyMap<string, M>, tag: unknown): M | undefined {
  const isTag = typeof tag === 'string' || typeof tag === 'number' || typeof tag === 'boolean';
  return isTag ? members.get(`${tag}`) : undefined;
}

/** The first alias of a type or of its elements and members. The fields of classes are not followed. */
export function aliasIn(type: ValueType): TypeAlias | undefined {
  return type.aliases?.[0] ?? type.def.inner?.(type).map(aliasIn).find(Boolean);
}

/** The type without its outermost alias. */
export function withoutAlias(type: ValueType): ValueType {
  const aliases = type.aliases?.slice(0, -1);
  return { ...type, aliases: aliases?.length ? aliases : undefined };
}

/** The type as a client sends it: each type that has a `parse` is replaced by the one that it is read from. */
export function sentTypeOf(type: ValueType): ValueType {
  if (!aliasIn(type)) return type;
  return mapInnermost(type, (inner) =>
    inner.kind === 'parsed' ? { ...sentTypeOf(inner.from), nullable: inner.nullable } : inner,
  );
}
