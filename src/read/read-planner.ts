import type { FastPath } from '../check/fast-path';
import { constructorFor } from '../declare/dto-class';
import { externalFieldsOf } from '../declare/external-fields';
import { type FieldModel, isDecorated } from '../declare/field-model';
import { warnOfForeignRules } from '../declare/foreign-rules';
import { type TypeOfKind, type ValueType, withFormat } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import { isCompound, takesBlank } from '../types/queries';
import type { TextOptions } from '../types/type-def';
import { anyOfReader } from './any-of-reader';
import { bindableFields, hasValue, isOrdinary, sampleOf, warnOfUndeclared } from './bindable';
import { listReader, mapReader } from './container-readers';
import { converterFor, convertingReader, type TypeConverters } from './converters';
import { withEmptyAsNull } from './empty-as-null';
import type { Extension } from './extension';
import type { FieldFilter, FieldLists } from './field-filter';
import type { IntoReaders } from './into-readers';
import { jsonReader } from './json-reader';
import { objectReader } from './object-reader';
import type {
  FieldReader,
  FieldWrapper,
  Read,
  ReadMethods,
  UnknownFields,
  ValueReader,
} from './reader';
import { hasSetter } from './setters';
import { singleReader } from './single-reader';
import { unionReader } from './union-reader';
import { keyCheck } from './unknown-keys';

/** All that decides how input is bound. */
export interface BindingSettings extends TextOptions {
  readonly maxDepth: number;
  readonly unknownFields: UnknownFields;
  readonly requiredByDefault: boolean;
  readonly emptyAsNull?: boolean | undefined;
  readonly lists: FieldLists;
  readonly typeConverters: TypeConverters;
  readonly extension?: Extension | undefined;
  /** The limit on a body's size, by which an extension can bound its work. */
  readonly maxBytes?: number;
  readonly codegen: boolean;
  readonly fastPath?: FastPath | undefined;
  /** Whether the root object is already there, so that its class is never constructed. */
  readonly hasTarget?: boolean;
  readonly wrapField?: FieldWrapper;
  /** Set if input is bound onto values that are already there, in a way of its own. */
  readonly into?: IntoReaders;
}

/** Builds the readers of a type and of all that it holds, under one binder's settings. */
export class ReadPlanner {
  readonly #settings: BindingSettings;
  readonly #root: Class | undefined;
  readonly #classes = new Map<Class, Map<string, ReadMethods>>();

  constructor(settings: BindingSettings, root: ValueType) {
    this.#settings = settings;
    this.#root = root.kind === 'object' ? root.class : undefined;
  }

  /** `owner` names the field, for messages, and is empty at the root. `trims`: see `FieldWrapper`. */
  readerFor(type: ValueType, filter: FieldFilter, owner: string, trims = false): ValueReader {
    const { emptyAsNull, trimStrings, into } = this.#settings;
    let reader = this.#typeReader(type, filter, owner, trims);
    if (emptyAsNull) reader = withEmptyAsNull(reader, trims || trimStrings, filter.requires(type));
    return into ? { ...reader, filter } : reader;
  }

  #typeReader(type: ValueType, filter: FieldFilter, owner: string, trims: boolean): ValueReader {
    const { strict, typeConverters, extension, into } = this.#settings;
    const convert = filter.converter ?? converterFor(type, typeConverters);
    const blankIsNull = !strict && !takesBlank(type);
    const isOpaque =
      type.kind === 'object' && !isDecorated(type.class) && !extension?.handles(type.class);
    if (isOpaque && !convert && owner !== '') {
      warnOfForeignRules(type.class);
      throw new TypeError(
        `${owner}: ${type.class.name} declares no fields. Decorate them, or register a converter.`,
      );
    }
    // A converter takes the place of a `@DateTimeFormat`, so its result is in ISO 8601.
    const methods: ReadMethods =
      isOpaque && convert
        ? { read: (): undefined => undefined }
        : this.#methodsFor(convert ? withFormat(type, undefined) : type, filter, owner, trims);
    if (!convert) return { type, blankIsNull, converted: false, ...methods };
    const converting = (inner: Read): Read =>
      convertingReader(convert, type, inner, blankIsNull, !filter.blocksNothing);
    const read = converting(methods.read);
    const readInto =
      methods.readInto &&
      into?.converted({
        reader: { type, filter, read: methods.read },
        readInto: methods.readInto,
        converting,
      });
    return { type, blankIsNull, converted: true, read, readInto, returnsUnbound: true };
  }

  #methodsFor(type: ValueType, filter: FieldFilter, owner: string, trims: boolean): ReadMethods {
    const settings = this.#settings;
    if (!isCompound(type)) return { read: singleReader(type, settings) };
    switch (type.kind) {
      case 'object':
        return this.#classMethods(type.class, filter);
      case 'oneOf':
        return this.#unionMethods(type, filter);
      case 'anyOf':
        return anyOfReader(
          type.members.flatMap((member) => {
            const inner = filter.forMember(member);
            return inner.blocks(member) ? [] : this.#typeReader(member, inner, owner, trims);
          }),
        );
      case 'list': {
        const reader = this.readerFor(
          type.element,
          filter.into({ kind: 'element' }, type.element),
          owner,
          trims,
        );
        return {
          read: listReader(reader, settings.maxDepth, settings.codegen),
          returnsUnbound: true,
        };
      }
      case 'map':
        return this.#mapMethods(type.element, filter, owner, trims);
      case 'json': {
        const read = jsonReader(settings.maxDepth);
        return { read, readInto: settings.into?.byKind.json(read) };
      }
      case 'unknown':
        throw new TypeError('Binding needs a DTO class or an instance of one, not a plain object.');
    }
  }

  #mapMethods(element: ValueType, filter: FieldFilter, owner: string, trims: boolean): ReadMethods {
    const filterAt = (name: string | undefined): FieldFilter =>
      filter.into({ kind: 'entry', name }, element);
    const readerAt = (name: string | undefined): ValueReader | undefined => {
      const inner = filterAt(name);
      return inner.blocks(element) ? undefined : this.readerFor(element, inner, owner, trims);
    };
    const named = new Map(filter.namedKeys.map((name) => [name, readerAt(name)]));
    const other = readerAt(undefined);
    const { unknownFields, maxDepth, into } = this.#settings;
    const readerFor = (key: string): ValueReader | undefined =>
      named.has(key) ? named.get(key) : other;
    // Only a named key can be required, since `*` matches just the keys that were sent.
    const required = filter.requiredKeys.filter(
      (name) => named.get(name) && filterAt(name).requires(element),
    );
    const readWith = (readers: typeof readerFor, keys: readonly string[]): Read =>
      mapReader(readers, keys, unknownFields === 'reject', maxDepth);
    const readInto = into?.byKind.map({ readerFor, requiredKeys: required, readWith });
    return { read: readWith(readerFor, required), readInto, returnsUnbound: true };
  }

  #unionMethods(union: TypeOfKind<'oneOf'>, filter: FieldFilter): ReadMethods {
    const { tag } = union;
    const entries = [...union.members].map(([value, type]) => {
      const fields = [...bindableFields(type), ...this.#externalFields(type)];
      const bindsTag = fields.some(({ wireName }) => wireName === tag);
      const { read, readInto } = this.#classMethods(type, filter, tag);
      return [value, { read, readInto, bindsTag }] as const;
    });
    const members = new Map(entries);
    const readInto = this.#settings.into?.byKind.oneOf({ type: union, members });
    return { read: unionReader(tag, members), readInto, returnsUnbound: true };
  }

  #classMethods(type: Class, filter: FieldFilter, tag?: string): ReadMethods {
    const plans = this.#classes.get(type) ?? new Map<string, ReadMethods>();
    this.#classes.set(type, plans);
    const key = `${filter.key}|${tag ?? ''}`;
    const known = plans.get(key);
    if (known) return known;
    // A recursive class needs its own readers while they are being built, so cache forwarders.
    plans.set(key, {
      read: (input, run, depth) => methods.read(input, run, depth),
      readInto: (input, target, run, depth) => methods.readInto?.(input, target, run, depth),
    });
    const { extension, maxDepth, maxBytes = 0, unknownFields } = this.#settings;
    if (!extension) warnOfForeignRules(type);
    const own = this.#planClass(type, filter, tag);
    const methodsFor = this.#classMethods.bind(this);
    const methods: ReadMethods = extension?.handles(type)
      ? extension.reader(type, filter, own, { maxDepth, maxBytes, unknownFields, methodsFor })
      : own;
    plans.set(key, methods);
    return methods;
  }

  /** The fields that take input, but are read by the extension. */
  #externalFields(type: Class): FieldModel[] {
    return this.#settings.extension
      ? externalFieldsOf(type).filter(({ computed }) => !computed)
      : [];
  }

  #planClass(type: Class, filter: FieldFilter, tag: string | undefined): ReadMethods {
    const { unknownFields, maxDepth, codegen, hasTarget, fastPath, into } = this.#settings;
    const external = this.#externalFields(type);
    const all = [...bindableFields(type), ...external].map((field) => {
      const inner = filter.into({ kind: 'field', name: field.property }, field.type);
      return { field, inner, blocked: inner.blocks(field.type) && field.wireName !== tag };
    });
    const isBareMember = tag !== undefined && all.length === 0;
    const isGiven = hasTarget && type === this.#root && all.length > 0;
    const sample = isGiven ? undefined : sampleOf(type);
    if (sample && !isBareMember) warnOfUndeclared(type, sample);
    // The union's reader may set this field to the tag, after the fast path has tested it.
    const getsTag = all.some(({ field }) => field.property === tag && field.wireName !== tag);
    const usesFastPath = fastPath && sample && isOrdinary(type, sample) && !getsTag;
    const fields = all.flatMap(({ field, inner, blocked }): FieldReader[] => {
      if (blocked || external.includes(field)) return [];
      const owner = `${type.name}.${field.property}`;
      const plan = (trims: boolean): ValueReader => this.readerFor(field.type, inner, owner, trims);
      const reader = this.#settings.wrapField?.(field, owner, plan) ?? plan(false);
      if (field.required || inner.requires(field.type)) return [{ field, reader, required: true }];
      const isOptional =
        !this.#settings.requiredByDefault ||
        field.required === false ||
        // An object that is already there does not get its defaults back for a `null`.
        (sample && !into && hasValue(sample, field.property));
      return [{ field, reader, required: isOptional ? false : 'byDefault' }];
    });
    const blocked = all.flatMap((entry) => (entry.blocked ? [entry.field] : []));
    const names = [
      ...all.flatMap((entry) => (entry.blocked ? [] : [entry.field.wireName])),
      ...(tag === undefined ? [] : [tag]),
    ];
    const checkKeys = keyCheck(unknownFields, names, blocked);
    const checksEveryKey = unknownFields === 'reject' || blocked.length + external.length > 0;
    const setters = fields
      .map(({ field }) => field.property)
      .filter((property) => hasSetter(sample ?? (type.prototype as object), property));
    const plan = {
      type,
      construct: constructorFor(type, codegen),
      fields,
      setters: new Set(setters),
      checkKeys,
      checksEveryKey,
      maxDepth,
      fastPath: usesFastPath ? fastPath : undefined,
    };
    const methods = objectReader(plan, codegen);
    return into ? { ...methods, readInto: into.byKind.object(plan) } : methods;
  }
}
