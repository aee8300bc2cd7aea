import { allFieldsOf } from '../declare/all-fields';
import { tryCreate } from '../declare/copy';
import { type FieldKey, type PathKey, undeclaredKey } from '../paths/path-keys';
import type { FieldFilter } from '../read/field-filter';
import type { PatternStep } from '../read/resolve-pattern';
import type { Class } from '../reflection/classes';
import { isPlainObject, tryGet } from '../reflection/properties';
import { UNKNOWN } from '../types/compound/unknown';
import { classOfValue, entriesOf, isCompound, tagOf } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { byKind, type CompoundKind, type KindTable, type ValueType } from '../types/value-type';

/** A field, an element or an entry of a value. */
export type Part = readonly [key: PathKey, value: unknown, position: StoredPosition];

/** Gives `undefined` for a value that is not of the type, as an old row may hold. */
type PartsTable = KindTable<[value: object, at: StoredPosition], Part[] | undefined, CompoundKind>;

function fieldsOf(type: ValueType, value: object, at: StoredPosition): Part[] | undefined {
  const owner = Array.isArray(value) ? undefined : classOfValue(type, value);
  const fields = owner && at.fields(owner);
  // A class without fields, such as a `URL` that a converter makes, is a single value.
  return fields?.length
    ? fields.map(([key, inner]) => [key, tryGet(value, key.property), inner])
    : undefined;
}

const PARTS: PartsTable = {
  object: fieldsOf,
  oneOf: fieldsOf,
  list: ({ element }, value, at) =>
    Array.isArray(value) || value instanceof Set
      ? Array.from(value as Iterable<unknown>, (one, index) => [index, one, at.element(element)])
      : undefined,
  map: ({ element }, value, at) =>
    isPlainObject(value) || value instanceof Map
      ? Array.from(entriesOf(value), ([key, one]) => [key, one, at.entry(`${key}`, element)])
      : undefined,
  json: (_type, value, at) =>
    isPlainObject(value) ? Object.entries(value).map(([key, one]) => [key, one, at]) : undefined,
  unknown: () => undefined,
  // A value of a member has that member's position, so this one is of none.
  anyOf: () => undefined,
};

/**
 * A place in a stored value, with its type and what the field lists say there. Positions further in
 * are kept, so that the lists are read once for a list and not for each of its elements.
 */
export class StoredPosition {
  readonly type: ValueType;
  readonly isBlocked: boolean;
  /** Whether a value here is blocked or may hold one that is. */
  readonly mayHoldBlocked: boolean;
  /** Whether this is in a map of which a field list names some keys, as `prices[eur]` does. */
  readonly dependsOnKey: boolean;
  readonly #filter: FieldFilter | undefined;
  readonly #inner = new Map<unknown, StoredPosition>();
  readonly #fields = new Map<Class, (readonly [FieldKey, StoredPosition])[]>();
  readonly #defaults = new Map<Class, object | undefined>();
  #namedKeys: readonly string[] | undefined = undefined;

  /** Without a filter, nothing is blocked. */
  constructor(type: ValueType, filter?: FieldFilter, dependsOnKey = false) {
    this.type = type;
    this.isBlocked = filter?.blocks(type) ?? false;
    this.mayHoldBlocked = filter !== undefined && !filter.blocksNothing;
    this.dependsOnKey = dependsOnKey;
    this.#filter = this.mayHoldBlocked ? filter : undefined;
  }

  /** In an `anyOf`, the position of the member that the value belongs to. Otherwise this one. */
  narrow(value: unknown): StoredPosition {
    const member = typeOfValue(this.type, value);
    if (member === this.type) return this;
    return this.#cached(
      member,
      () => new StoredPosition(member, this.#filter?.forMember(member), this.dependsOnKey),
    );
  }

  /** The parts of a value here, or `undefined` for a single value. Call `narrow` first. */
  partsOf(value: unknown): Part[] | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const { type } = this;
    return isCompound(type) ? byKind(PARTS, type, value, this) : undefined;
  }

  /** A new instance of the class of an object here. `undefined` for a list or a map. */
  defaultsOf(value: unknown): object | undefined {
    const owner = classOfValue(this.type, value);
    if (owner && !this.#defaults.has(owner)) this.#defaults.set(owner, tryCreate(owner));
    return owner && this.#defaults.get(owner);
  }

  /** The position of a list's elements. */
  element(type: ValueType): StoredPosition {
    return this.#cached(undefined, () => this.#into({ kind: 'element' }, type));
  }

  /** The position of a map's entry. */
  entry(key: string, type: ValueType): StoredPosition {
    const named = (this.#namedKeys ??= this.#filter?.namedKeys ?? []);
    const name = named.includes(key) ? key : undefined;
    return this.#cached(name, () => this.#into({ kind: 'entry', name }, type, named.length > 0));
  }

  /** The fields of an object that hold data. The tag of a `oneOf` is one, and is never blocked. */
  fields(owner: Class): (readonly [FieldKey, StoredPosition])[] {
    let fields = this.#fields.get(owner);
    if (fields) return fields;
    const tag = tagOf(this.type);
    const declared = allFieldsOf(owner).filter(({ computed }) => !computed);
    fields = declared.map((field) => [
      field,
      field.wireName === tag
        ? new StoredPosition(field.type)
        : this.#into({ kind: 'field', name: field.property }, field.type),
    ]);
    if (tag !== undefined && !declared.some((one) => one.wireName === tag || one.property === tag))
      fields.push([undeclaredKey(tag), new StoredPosition(UNKNOWN)]);
    this.#fields.set(owner, fields);
    return fields;
  }

  #into(step: PatternStep, type: ValueType, hasNamedKeys = false): StoredPosition {
    const filter = this.#filter?.into(step, type);
    return new StoredPosition(type, filter, this.dependsOnKey || hasNamedKeys);
  }

  #cached(key: unknown, create: () => StoredPosition): StoredPosition {
    let position = this.#inner.get(key);
    if (!position) this.#inner.set(key, (position = create()));
    return position;
  }
}
