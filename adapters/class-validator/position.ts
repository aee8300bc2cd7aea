import {
  type Class,
  type FieldFilter,
  type FieldModel,
  isContainer,
  isDecorated,
  type ReadContext,
  type ReadMethods,
  type ValueType,
} from '../../src/extension-api';
import type { Settings } from './options';

type Step = Parameters<FieldFilter['into']>[0];

/** What the readers of one binder share. */
export interface Context extends ReadContext {
  readonly settings: Settings;
}

/**
 * A position in or beneath a field that class-transformer reads, with what the field lists say
 * about it. A value need not be of the position's type, since nothing has converted it.
 */
export class Position {
  #isBlocked: boolean | undefined;
  #fields: Map<FieldModel, Position> | undefined;
  readonly #elements = new Map<unknown, Position>();
  readonly #methods = new Map<Class, ReadMethods>();

  constructor(
    readonly type: ValueType,
    readonly filter: FieldFilter,
    readonly context: Context,
    /** The positions of fields by their holder's filter, so that a recursive class has only a few. */
    readonly ofFields: Map<string, Map<FieldModel, Position>> = new Map(),
  ) {}

  get isBlocked(): boolean {
    return (this.#isBlocked ??= this.filter.blocks(this.type));
  }

  get isRequired(): boolean {
    return this.filter.requires(this.type);
  }

  /** The position of a field of the object here. */
  field(field: FieldModel): Position {
    if (!this.#fields) {
      const { key } = this.filter;
      this.#fields = this.ofFields.get(key) ?? new Map<FieldModel, Position>();
      this.ofFields.set(key, this.#fields);
    }
    return this.#cached(this.#fields, field, field.type, { kind: 'field', name: field.property });
  }

  /** The position of a list's elements, or of a map's entry. */
  element(key?: string | number): Position {
    const { type, filter } = this;
    if (type.kind === 'map') {
      const name = filter.namedKeys.find((named) => named === key);
      return this.#cached(this.#elements, name, type.element, { kind: 'entry', name });
    }
    return type.kind === 'list'
      ? this.#cached(this.#elements, 0, type.element, { kind: 'element' })
      : this;
  }

  /** The position of an object, which may have been sent in place of a list of them. */
  get object(): Position {
    return isContainer(this.type) ? this.element().object : this;
  }

  /** The readers of a class here. */
  methodsFor(type: Class): ReadMethods {
    const tag = this.type.kind === 'oneOf' ? this.type.tag : undefined;
    const methods = this.#methods.get(type) ?? this.context.methodsFor(type, this.filter, tag);
    this.#methods.set(type, methods);
    return methods;
  }

  /** Whether the binder has a say in an object of this class, beyond its nested objects. */
  restricts(type: Class): boolean {
    const hasLists = !this.filter.blocksNothing || this.isRequired;
    return hasLists || isDecorated(type) || this.context.unknownFields === 'reject';
  }

  #cached<K>(cache: Map<K, Position>, key: K, type: ValueType, step: Step): Position {
    let inner = cache.get(key);
    if (!inner) {
      inner = new Position(type, this.filter.into(step, type), this.context, this.ofFields);
      cache.set(key, inner);
    }
    return inner;
  }
}
