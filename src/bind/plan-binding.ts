import type { Screen } from '../codegen/screen';
import type { Class } from '../declare/class';
import { isDecorated } from '../declare/field-model';
import type { TypeOfKind, ValueType } from '../declare/value-type';
import type { Input, Run } from '../errors/run';
import { bindableFields, isOrdinary, sampleOf, warnOfUndeclared } from './bindable';
import { reportMismatch, settle } from './binding-errors';
import { listReader, mapReader } from './container-readers';
import { converterFor, convertingReader, type TypeConverters } from './converters';
import { FieldFilter, type FieldRules } from './field-filter';
import { objectReader } from './object-reader';
import type { FieldSlot, Reader, Readers, Slot, UnknownFields } from './reader';
import { enumReader, type ScalarOptions, scalarReader } from './scalars';
import { unionReader } from './union-reader';
import { keyCheck } from './unknown-keys';

/** All that decides how input is bound. */
export interface BindingSettings extends ScalarOptions {
  readonly unknownFields: UnknownFields;
  readonly rules: FieldRules;
  readonly typeConverters: TypeConverters;
  readonly codegen: boolean;
  readonly screen?: Screen | undefined;
  /** Whether the root object is already there, so that its class is never constructed. */
  readonly hasTarget?: boolean;
}

/** Binds an input, to a new object or onto the run's target, and leaves the result in the run. */
export type Bind = (input: Input, run: Run) => void;

/** Plans how input is bound to a type. Throws for a declaration that cannot be bound. */
export function planBinding(type: ValueType, settings: BindingSettings): Bind {
  const slot = new BindingPlanner(settings, type).slotFor(type, FieldFilter.of(settings.rules), '');
  const { read, readInto } = slot;
  return (input, run) => {
    run.input = input;
    const { value } = input;
    const { target } = run;
    const bound = target && readInto ? readInto(value, target, run, 0) : read(value, run, 0);
    if (bound !== undefined) {
      run.target = bound;
    } else if (settle(slot, value, run, 0) === null) {
      if (type.nullable && value !== undefined) run.target = null;
      else reportMismatch(slot, value, run, 0);
    }
  };
}

class BindingPlanner {
  readonly #settings: BindingSettings;
  readonly #root: Class | undefined;
  readonly #classes = new Map<Class, Map<string, Readers>>();

  constructor(settings: BindingSettings, root: ValueType) {
    this.#settings = settings;
    this.#root = root.kind === 'object' ? root.class : undefined;
  }

  /** `owner` names the field, for messages. It is empty at the root. */
  slotFor(type: ValueType, filter: FieldFilter, owner: string): Slot {
    const { strict, typeConverters } = this.#settings;
    const convert = filter.converter ?? converterFor(type, typeConverters);
    const blankIsNull = !strict && type.kind !== 'string' && type.kind !== 'json';
    const isOpaque = type.kind === 'object' && !isDecorated(type.class);
    if (isOpaque && !convert && owner !== '') {
      throw new TypeError(
        `${owner}: ${type.class.name} declares no fields. Decorate them, or register a converter.`,
      );
    }
    const readers =
      isOpaque && convert
        ? { read: (): undefined => undefined }
        : this.#readersFor(type, filter, owner);
    if (!convert) return { type, blankIsNull, converted: false, ...readers };
    const read = convertingReader(convert, type, readers.read, blankIsNull);
    return { type, blankIsNull, converted: true, read };
  }

  #readersFor(type: ValueType, filter: FieldFilter, owner: string): Readers {
    const settings = this.#settings;
    switch (type.kind) {
      case 'object':
        return this.#classReaders(type.class, filter);
      case 'oneOf':
        return { read: this.#unionReader(type, filter) };
      case 'list': {
        const slot = this.slotFor(
          type.element,
          filter.into({ kind: 'element' }, type.element),
          owner,
        );
        return { read: listReader(slot, settings.maxDepth, settings.codegen) };
      }
      case 'map':
        return { read: this.#mapReader(type.element, filter, owner) };
      case 'enum':
        return { read: enumReader(type.values, settings) };
      case 'unknown':
        throw new TypeError('Binding needs a DTO class or an instance of one, not a plain object.');
      default:
        return { read: scalarReader(type.kind, settings) };
    }
  }

  #mapReader(element: ValueType, filter: FieldFilter, owner: string): Reader {
    const filterAt = (name: string | undefined): FieldFilter =>
      filter.into({ kind: 'entry', name }, element);
    const slotAt = (name: string | undefined): Slot | undefined => {
      const inner = filterAt(name);
      return inner.blocks(element) ? undefined : this.slotFor(element, inner, owner);
    };
    const named = new Map(filter.namedKeys.map((name) => [name, slotAt(name)]));
    const other = slotAt(undefined);
    const { unknownFields, maxDepth } = this.#settings;
    const slotFor = (key: string): Slot | undefined => (named.has(key) ? named.get(key) : other);
    // A key is required by name alone: `*` stands for whichever keys were sent.
    const required = filter.requiredKeys.filter(
      (name) => named.get(name) && filterAt(name).requires(element),
    );
    return mapReader(slotFor, required, unknownFields === 'reject', maxDepth);
  }

  #unionReader({ tag, members }: TypeOfKind<'oneOf'>, filter: FieldFilter): Reader {
    const readers = [...members].map(([value, type]) => {
      const bindsTag = bindableFields(type).some(({ wireName }) => wireName === tag);
      return [value, { read: this.#classReaders(type, filter, tag).read, bindsTag }] as const;
    });
    return unionReader(tag, new Map(readers));
  }

  #classReaders(type: Class, filter: FieldFilter, tag?: string): Readers {
    const plans = this.#classes.get(type) ?? new Map<string, Readers>();
    this.#classes.set(type, plans);
    const key = `${filter.key}|${tag ?? ''}`;
    const known = plans.get(key);
    if (known) return known;
    // A recursive class meets itself before its readers exist.
    plans.set(key, {
      read: (input, run, depth) => readers.read(input, run, depth),
      readInto: (input, target, run, depth) => readers.readInto?.(input, target, run, depth),
    });
    const readers = this.#planClass(type, filter, tag);
    plans.set(key, readers);
    return readers;
  }

  #planClass(type: Class, filter: FieldFilter, tag: string | undefined): Readers {
    const { unknownFields, maxDepth, codegen, hasTarget, screen } = this.#settings;
    const all = bindableFields(type).map((field) => {
      const inner = filter.into({ kind: 'field', name: field.property }, field.type);
      return { field, inner, blocked: inner.blocks(field.type) && field.wireName !== tag };
    });
    const isBareMember = tag !== undefined && all.length === 0;
    const isGiven = hasTarget && type === this.#root && all.length > 0;
    const sample = isGiven ? undefined : sampleOf(type);
    if (sample && !isBareMember) warnOfUndeclared(type, sample);
    // A tag that no field reads is put on the instance after the screen has run.
    const getsTag = all.some(({ field }) => field.property === tag && field.wireName !== tag);
    const isScreened = screen && sample && isOrdinary(type, sample) && !getsTag;
    const fields = all.flatMap(({ field, inner, blocked }): FieldSlot[] => {
      if (blocked) return [];
      const slot = this.slotFor(field.type, inner, `${type.name}.${field.property}`);
      return [{ field, slot, required: field.required || inner.requires(field.type) }];
    });
    const blocked = all.flatMap((entry) => (entry.blocked ? [entry.field] : []));
    const names = [
      ...fields.map(({ field }) => field.wireName),
      ...(tag === undefined ? [] : [tag]),
    ];
    const checkKeys = keyCheck(unknownFields, names, blocked);
    const checksEveryKey = unknownFields === 'reject' || blocked.length > 0;
    const plan = {
      type: type as new () => object,
      fields,
      checkKeys,
      checksEveryKey,
      maxDepth,
      screen: isScreened ? screen : undefined,
    };
    return objectReader(plan, codegen);
  }
}
