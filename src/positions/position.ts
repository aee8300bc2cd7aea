import { getOrSet } from '../cache/get-or-set';
import { allFieldsOf, type ClassModel } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import type { ModelView } from '../model/model-view';
import type { Class } from '../reflection/classes';
import { isContainer, tagOf } from '../types/queries';
import { memberOfShape, membersOf, type Shape, typeOfValue } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { type Converter, converterFor, type TypeConverters } from './converters';
import type { FieldFilter, PatternStep } from './field-filter';

/** All that decides what is declared at each position beneath one root. */
export interface Scope {
  readonly type: ValueType;
  readonly view: ModelView;
  /** What the field lists say at the root, if there are any. */
  readonly filter?: FieldFilter | undefined;
  readonly typeConverters?: TypeConverters | undefined;
}

/** The position of a field's whole value. */
export type FieldPosition = Position & { readonly field: FieldModel };

/** The fields of one class at one position. Positions that treat the class alike share one table. */
export interface FieldTable {
  readonly owner: Class;
  readonly model: ClassModel;
  /** Set if the class is a member of a `oneOf` here. */
  readonly tag: string | undefined;
  readonly filter: FieldFilter | undefined;
  /** The fields that this library declares, getters included. */
  readonly own: readonly FieldPosition[];
  /** Those, and the fields that only an extension declares. */
  readonly all: readonly FieldPosition[];
}

/** What a position gets from the one around it. */
interface Context {
  readonly scope: Scope;
  readonly tables: Map<Class, Map<string, FieldTable>>;
  readonly table?: FieldTable;
  readonly field?: FieldModel;
  readonly isElement?: boolean;
  readonly isConverted?: boolean;
  readonly dependsOnKey?: boolean;
}

/**
 * A place in a declared type, such as "each element of `Order.lines`", with what the field lists
 * and converters say about it. Readers, forms, schemas and updates all walk these. They are made on
 * first use and kept, and a recursive type has a finite number of them, whatever is sent.
 */
export class Position {
  readonly type: ValueType;
  readonly filter: FieldFilter | undefined;
  /** The app's converter for the value here. */
  readonly converter: Converter | undefined;
  /** Whether a converter reads this value or one around it, and so gets it as it was sent. */
  readonly isConverted: boolean;
  readonly #context: Context;
  #isBlocked: boolean | undefined;
  #members: readonly Position[] | undefined;
  #elements: Map<string | undefined, Position> | undefined;
  #tables: Map<Class, FieldTable> | undefined;

  /** The position of the whole input. */
  static root(scope: Scope): Position {
    return new Position(scope.type, scope.filter, { scope, tables: new Map() });
  }

  private constructor(type: ValueType, filter: FieldFilter | undefined, context: Context) {
    this.type = type;
    this.filter = filter;
    this.converter = filter?.converter ?? converterFor(type, context.scope.typeConverters);
    this.isConverted = context.isConverted === true || this.converter !== undefined;
    this.#context = context;
  }

  get view(): ModelView {
    return this.#context.scope.view;
  }

  /** The field whose value this is, or is an element of. The root has none. */
  get field(): FieldModel | undefined {
    return this.#context.field;
  }

  /** Whether this is an element or an entry of its field's value, and not the whole. */
  get isElement(): boolean {
    return this.#context.isElement === true;
  }

  /** Names the field in a message, as in `Order.lines`. */
  get label(): string {
    const { table, field } = this.#context;
    return table && field ? `${table.owner.name}.${field.property}` : '';
  }

  /** Whether the field holds the tag of a `oneOf`. */
  get isTag(): boolean {
    const { table, field } = this.#context;
    return field !== undefined && field.wireName === table?.tag;
  }

  /** Whether a field list keeps the value out. A tag is always read. */
  get isBlocked(): boolean {
    return (this.#isBlocked ??= this.filter?.blocks(this.type) === true && !this.isTag);
  }

  /** Whether a field list keeps out this value or any beneath it. */
  get mayHoldBlocked(): boolean {
    return this.filter?.blocksNothing === false;
  }

  /** Whether this is in a map of which a field list names some keys, as `prices[eur]` does. */
  get dependsOnKey(): boolean {
    return this.#context.dependsOnKey === true;
  }

  /** Whether `setRequiredFields` asks for this value, or for a field beneath it. */
  get isRequired(): boolean {
    return this.filter?.requires(this.type) ?? false;
  }

  /** The position of each member of an `anyOf`. Any other position is its own only member. */
  get members(): readonly Position[] {
    return (this.#members ??= membersOf(this.type).map((member) =>
      member === this.type ? this : this.withType(member, this.filter?.forMember(member)),
    ));
  }

  /** The member that is sent in this shape. */
  memberOf(shape: Shape): Position | undefined {
    const member = memberOfShape(this.type, shape);
    return this.members.find(({ type }) => type === member);
  }

  /** The member that a bound value belongs to, or else this position. */
  narrow(value: unknown): Position {
    const member = typeOfValue(this.type, value);
    return member === this.type ? this : (this.members.find(({ type }) => type === member) ?? this);
  }

  /** The same place, taken for another type. */
  withType(type: ValueType, filter: FieldFilter | undefined): Position {
    return new Position(type, filter, { ...this.#context, isConverted: this.isConverted });
  }

  /** The keys of the map here that a field list names. Only those differ from the rest. */
  get namedKeys(): readonly string[] {
    return this.filter?.namedKeys ?? [];
  }

  /** The keys of the map here that must be sent. */
  get requiredKeys(): string[] {
    const keys = this.filter?.requiredKeys ?? [];
    return keys.filter((key) => this.element(key).isRequired && !this.element(key).isBlocked);
  }

  /** The position of a list's elements or a map's value for a key. Elsewhere it has no type. */
  element(key?: string): Position {
    const { type, filter, isConverted } = this;
    if (!this.#elements) {
      const dependsOnKey = this.dependsOnKey || this.namedKeys.length > 0;
      const context = { ...this.#context, isElement: true, isConverted, dependsOnKey };
      const into = (name?: string): readonly [string | undefined, Position] => {
        if (!isContainer(type))
          return [name, type === UNKNOWN ? this : new Position(UNKNOWN, undefined, context)];
        const step: PatternStep =
          type.kind === 'map' ? { kind: 'entry', name } : { kind: 'element' };
        return [name, new Position(type.element, filter?.into(step, type.element), context)];
      };
      this.#elements = new Map([into(), ...this.namedKeys.map((name) => into(name))]);
    }
    return this.#elements.get(key) ?? (this.#elements.get(undefined) as Position);
  }

  /** The fields of the object here, if it is of this class. */
  fieldsOf(owner: Class): FieldTable {
    return getOrSet((this.#tables ??= new Map()), owner, () => {
      const tables = getOrSet(this.#context.tables, owner, () => new Map<string, FieldTable>());
      return getOrSet(tables, this.key, () => this.#createTable(owner));
    });
  }

  /** The fields of every class that the object here can have. */
  get fields(): FieldPosition[] {
    return (this.type.def.classes?.(this.type) ?? []).flatMap((owner) => this.fieldsOf(owner).all);
  }

  /** Equal for positions that treat the objects of one class alike. */
  get key(): string {
    return `${this.isConverted} ${this.dependsOnKey} ${this.filter?.key} ${tagOf(this.type) ?? ''}`;
  }

  #createTable(owner: Class): FieldTable {
    const { filter, isConverted, dependsOnKey } = this;
    const { scope, tables } = this.#context;
    const tag = tagOf(this.type);
    const model = scope.view(owner, tag);
    const all: FieldPosition[] = [];
    const own: FieldPosition[] = [];
    const table = { owner, model, tag, filter, own, all };
    for (const field of allFieldsOf(owner, model)) {
      const inner = filter?.into({ kind: 'field', name: field.property }, field.type);
      const context = { scope, tables, table, field, isConverted, dependsOnKey };
      const position = new Position(field.type, inner, context) as FieldPosition;
      if (all.push(position) <= model.fields.size) own.push(position);
    }
    return table;
  }
}

/** The field that is sent under a name. */
export function fieldNamed(
  fields: readonly FieldPosition[],
  wireName: string | undefined,
): FieldPosition | undefined {
  return fields.find(({ field }) => field.wireName === wireName);
}
