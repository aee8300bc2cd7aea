import type { ModelView } from '../model/model-view';
import type { Extension, WrittenField } from '../read/extension';
import { type Class, classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';
import { objectType } from '../types/object';
import { isCompound } from '../types/queries';
import { BIGINT } from '../types/single/bigint';
import { DATE } from '../types/single/date';
import { byKind, type CompoundKind, type KindTable, type ValueType } from '../types/value-type';
import { jsonWriter, listWriter, mapWriter, orNull } from './container-writers';
import { objectWriter } from './object-writer';
import { singleWriter } from './single-writers';
import { anyOfWriter, oneOfWriter } from './union-writers';
import { forwarding, type Writer, writerOf } from './writer';
import { isOpaque, lacksFields } from './written-fields';

/** All that decides how values are written. */
export interface WriteSettings {
  readonly view: ModelView;
  readonly extension: Extension | undefined;
  readonly codegen: boolean;
}

/** Says which fields a response must have. Equal contracts are the same object. */
export interface Contract {
  requires(owner: Class, field: WrittenField): boolean;
  /** The contract for the objects in a field. */
  beneath(field: WrittenField): Contract;
}

const COMPOUND_WRITERS: KindTable<[WritePlanner], Writer, CompoundKind> = {
  list: ({ element }, planner) => listWriter(planner.writerFor(element), planner.settings.codegen),
  map: ({ element }, planner) => mapWriter(planner.writerFor(element)),
  object: (type, planner) =>
    isOpaque(type.class, planner.settings.extension)
      ? opaqueWriter(type.class)
      : planner.classWriter(type.class),
  oneOf: (type, planner) =>
    oneOfWriter(
      type,
      (member) => planner.fieldsOf(member, type.tag),
      (member) => planner.classWriter(member, type.tag),
    ),
  anyOf: (type, planner) => anyOfWriter(type, (member) => planner.writerFor(member)),
  json: jsonWriter,
  unknown: (_, planner) => untypedWriter(planner),
};

/** Plans how values are written. A class is planned once, whatever type holds it. */
export class WritePlanner {
  readonly settings: WriteSettings;
  readonly #contract: Contract | undefined;
  /** The planners of all contracts under these settings, this one among them. */
  readonly #planners: Map<Contract | undefined, WritePlanner>;
  readonly #classes = new WeakMap<Class, Map<string | undefined, Writer>>();

  /** Without a contract, no field is required, and a class's mistakes wait for its first value. */
  constructor(
    settings: WriteSettings,
    contract?: Contract,
    planners = new Map<Contract | undefined, WritePlanner>(),
  ) {
    this.settings = settings;
    this.#contract = contract;
    this.#planners = planners.set(contract, this);
  }

  /** The writer for a type. */
  writerFor(type: ValueType): Writer {
    const writer = isCompound(type) ? byKind(COMPOUND_WRITERS, type, this) : singleWriter(type);
    return type.nullable ? orNull(writer) : writer;
  }

  /** The fields that are written of a class, or of the member of a `oneOf` with this tag. */
  fieldsOf(type: Class, tag?: string): WrittenField[] {
    return [...this.settings.view(type, tag).fields.values()];
  }

  /** The writer for those fields. */
  classWriter(type: Class, tag?: string): Writer {
    const writers = this.#classes.get(type) ?? new Map<string | undefined, Writer>();
    this.#classes.set(type, writers);
    const known = writers.get(tag);
    if (known) return known;
    let writer: Writer | undefined;
    const plan = (): Writer => (writer ??= this.#planClass(type, tag));
    // A recursive class finds this one while it is planned.
    const later = forwarding(plan);
    writers.set(tag, later);
    try {
      writers.set(tag, plan());
    } catch (error) {
      if (this.#contract || error instanceof EvalError) throw error;
    }
    return writer ?? later;
  }

  #planClass(type: Class, tag: string | undefined): Writer {
    const fields = this.fieldsOf(type, tag).map((field) => {
      const inner = this.#contract?.beneath(field);
      const planner =
        this.#planners.get(inner) ?? new WritePlanner(this.settings, inner, this.#planners);
      const isRequired = this.#contract?.requires(type, field) ?? false;
      return { field, writer: planner.writerFor(field.type), isRequired };
    });
    return objectWriter(type, fields, this.settings.codegen);
  }
}

/** An extension's field may declare no type. Its value then chooses the writer. */
function untypedWriter(planner: WritePlanner): Writer {
  const writer = writerOf((value, cursor, depth) => choose(value).data(value, cursor, depth));
  const [list, map, json] = [listWriter(writer, false), mapWriter(writer), jsonWriter()];
  const [bigint, date] = [planner.writerFor(BIGINT), planner.writerFor(DATE)];
  function choose(value: unknown): Writer {
    if (typeof value === 'bigint') return bigint;
    if (value instanceof Date) return date;
    if (typeof value !== 'object' || value === null) return json;
    if (Array.isArray(value) || value instanceof Set) return list;
    if (isPlainObject(value) || value instanceof Map) return map;
    return planner.writerFor(objectType(classOfInstance(value)));
  }
  return writer;
}

/** A class without fields, such as `URL`, is read by a converter and written by its `toJSON`. */
function opaqueWriter(type: Class): Writer {
  const hasToJson = typeof (type.prototype as { toJSON?: unknown }).toJSON === 'function';
  const json = jsonWriter();
  return writerOf((value, cursor, depth) => {
    if (!hasToJson) return cursor.fail(depth, `cannot be written, as ${lacksFields(type)}`);
    return value instanceof type
      ? json.data((value as { toJSON(): unknown }).toJSON(), cursor, depth)
      : cursor.mismatch(depth, `an instance of ${type.name}`, value);
  });
}
