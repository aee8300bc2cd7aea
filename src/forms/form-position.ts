import { externalFormFieldsOf } from '../declare/external-fields';
import { modelOf } from '../declare/class-model';
import type { FieldModel } from '../declare/field-model';
import { isContainer, UNKNOWN, type ValueType } from '../declare/value-type';
import { converterFor, type TypeConverters } from '../read/converters';
import { FieldFilter, type FieldLists } from '../read/field-filter';
import type { Class } from '../reflection/classes';
import { splitKey } from './form-tree';

/** What a binder's configuration says about reading flat keys. */
export interface FormConfig {
  readonly type: ValueType;
  readonly lists: FieldLists;
  readonly typeConverters: TypeConverters;
  readonly settings: {
    readonly emptyAsNull?: boolean;
    readonly limits: Readonly<
      Record<'depth' | 'bodyBytes' | 'formKeys' | 'files' | 'fileBytes', number>
    >;
  };
}

/** A field, with the steps of its wire name. */
export interface FormKey {
  readonly field: FieldModel;
  readonly steps: readonly string[];
}

const keysByClass = new WeakMap<Class, readonly FormKey[]>();

/** A class's fields, longest name first: `page.size` is taken before `page` gets the rest. */
export function keysOf(owner: Class): readonly FormKey[] {
  let keys = keysByClass.get(owner);
  if (!keys) {
    keys = [...(externalFormFieldsOf(owner) ?? modelOf(owner).fields.values())]
      .sort((a, b) => b.wireName.length - a.wireName.length)
      .map((field) => ({ field, steps: splitKey(field.wireName).filter(Boolean) }));
    keysByClass.set(owner, keys);
  }
  return keys;
}

/** What is declared for the value under one key of a form. */
export class FormPosition {
  /** Whether the app's converter reads this value or one around it, and so gets it as it was sent. */
  readonly converted: boolean;
  #knownFilter: FieldFilter | undefined;

  /** The position of the whole form. */
  static root(config: FormConfig): FormPosition {
    return new FormPosition(config, config.type);
  }

  private constructor(
    readonly config: FormConfig,
    readonly type: ValueType,
    readonly parent?: FormPosition,
    /** The field whose whole value this is, as opposed to an element of it. */
    readonly field?: FieldModel,
    /** The key, if this is a value of a map. */
    readonly key?: string,
  ) {
    this.converted =
      parent?.converted === true ||
      converterFor(type, config.typeConverters) !== undefined ||
      (config.lists.converters.size > 0 && this.#filter?.converter !== undefined);
  }

  /** Whether a field list keeps the value out. */
  get isBlocked(): boolean {
    return this.#filter?.blocks(this.type) ?? false;
  }

  /** The position of a field of the object here. */
  intoField(field: FieldModel): FormPosition {
    return new FormPosition(this.config, field.type, this, field);
  }

  /** The position of a list's elements, or of a map's value for a key. Elsewhere it has no type. */
  intoElement(key?: string): FormPosition {
    const { type } = this;
    if (!isContainer(type)) return this.untyped();
    return new FormPosition(this.config, type.element, this, undefined, key);
  }

  /** This position, narrowed to one member of its `anyOf`. */
  asMember(member: ValueType): FormPosition {
    if (member === this.type) return this;
    return new FormPosition(this.config, member, this.parent, this.field, this.key);
  }

  /** The position of input that nothing is declared for. */
  untyped(): FormPosition {
    return this.type === UNKNOWN ? this : new FormPosition(this.config, UNKNOWN, this);
  }

  /** Made on demand, since only files and converters for a path need it. */
  get #filter(): FieldFilter | undefined {
    const { parent, field, type, key } = this;
    if (type === UNKNOWN) return undefined;
    if (!parent) return (this.#knownFilter ??= FieldFilter.of(this.config.lists));
    return (this.#knownFilter ??= parent.#filter?.into(
      field
        ? { kind: 'field', name: field.property }
        : key === undefined
          ? { kind: 'element' }
          : { kind: 'entry', name: key },
      type,
    ));
  }
}
