import { getOrSet } from '../cache/get-or-set';
import { mapFields, modelOf } from '../model/class-model';
import { changedView, type ModelView, tagPropertyOf } from '../model/model-view';
import type { Extension, WrittenField } from '../read/extension';
import { type Class, classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';
import { objectType } from '../types/object';
import { tryParse, tryWrite } from '../types/parsed-values';
import { isCompound, nameOfType } from '../types/queries';
import { BIGINT } from '../types/single/bigint';
import { DATE } from '../types/single/date';
import {
  byKind,
  type CompoundKind,
  type KindTable,
  type TypeOfKind,
  type ValueType,
} from '../types/value-type';
import { jsonWriter, listWriter, mapWriter, orNull } from './container-writers';
import { objectWriter } from './object-writer';
import { Finished, readBack } from './read-back';
import { singleWriter } from './single-writers';
import { anyOfWriter, oneOfWriter } from './union-writers';
import { forwarding, type Write, WriteCursor, type Writer, writerOf } from './writer';
import { isOpaque, lacksFields, writtenView } from './written-fields';

/** All that decides how values are written. */
export interface WriteSettings {
  readonly view: ModelView;
  readonly extension: Extension | undefined;
  readonly codegen: boolean;
  /** Replaces the writers of the types that have a `parse`. */
  readonly parsedWriter?: (type: TypeOfKind<'parsed'>) => Writer;
}

/** Says which fields a response must have. Equal contracts are the same object. */
export interface Contract {
  requiredIn(owner: Class): (field: WrittenField) => boolean;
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
    oneOfWriter(type, planner.settings.view, (member) => planner.classWriter(member, type.tag)),
  anyOf: (type, planner) =>
    anyOfWriter(type, (member) => planner.writerFor(member), rowParserFor(planner.settings.view)),
  parsed: (type, planner) => planner.settings.parsedWriter?.(type) ?? parsedWriter(type, planner),
  json: jsonWriter,
  unknown: (_, planner) => untypedWriter(planner),
};

/** The planners that share their settings, one for each contract. */
export class WritePlanners {
  readonly #byContract = new Map<Contract | undefined, WritePlanner>();

  constructor(readonly settings: WriteSettings) {}

  /** Without a contract, no field is required, and a class's mistakes wait for its first value. */
  under(contract: Contract | undefined): WritePlanner {
    return getOrSet(this.#byContract, contract, () => new WritePlanner(this, contract));
  }
}

/** Plans how values are written. A class is planned once, whatever type holds it. */
export class WritePlanner {
  readonly settings: WriteSettings;
  readonly #contract: Contract | undefined;
  readonly #planners: WritePlanners;
  readonly #classes = new WeakMap<Class, Map<string | undefined, Writer>>();

  constructor(planners: WritePlanners, contract: Contract | undefined) {
    this.settings = planners.settings;
    this.#contract = contract;
    this.#planners = planners;
  }

  /** The writer for a type. */
  writerFor(type: ValueType): Writer {
    const writer = isCompound(type) ? byKind(COMPOUND_WRITERS, type, this) : singleWriter(type);
    return type.nullable ? orNull(writer) : writer;
  }

  /** The writer for a class, or for the member of a `oneOf` with this tag. */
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
    const requires = this.#contract?.requiredIn(type);
    const fields = [...this.settings.view(type, tag).fields.values()].map((field) => {
      const planner = this.#planners.under(this.#contract?.beneath(field));
      // The union's writer adds a tag that the row lacks.
      const isRequired = field.wireName !== tag && (requires?.(field) ?? false);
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

function parsedWriter(type: TypeOfKind<'parsed'>, planner: WritePlanner): Writer {
  const [from, parseRow] = [planner.writerFor(type.from), rowParserFor(planner.settings.view)];
  const writing =
    <T>(write: Write<T>): Write<T> =>
    (value, cursor, depth) => {
      const parsed = parseRow(type, value);
      const written = parsed === undefined ? undefined : tryWrite(type, parsed);
      return written === undefined
        ? cursor.mismatch(
            depth,
            `a ${nameOfType(type)}${type.is ? '' : ' (without is, a row is not parsed)'}`,
            value,
          )
        : write(written, cursor, depth);
    };
  return { data: writing(from.data), text: writing(from.text) };
}

/** Gives a row's value for a type that has a `parse`, or `undefined` if the type does not take it. */
type ParseRow = (type: TypeOfKind<'parsed'>, value: unknown) => unknown;

/** The classes as they are declared, but with the field that holds a `oneOf`'s tag in a view. */
function withTagsOf(view: ModelView): ModelView {
  return changedView(modelOf, (model, owner, tag) => {
    if (tag === undefined) return model;
    const property = tagPropertyOf(owner, tag, view);
    return mapFields(model, (field) =>
      field.property === property ? { ...field, wireName: tag } : field,
    );
  });
}

function createRowParser(outer: ModelView): ParseRow {
  const view = writtenView(withTagsOf(outer), undefined);
  const planner = new WritePlanners({
    view,
    extension: undefined,
    codegen: false,
    // To write a part and read it back at each level around it would be quadratic.
    parsedWriter: (type) =>
      writerOf((value, cursor, depth) => {
        const parsed = parseRow(type, value);
        return parsed === undefined
          ? cursor.mismatch(depth, 'parsable', value)
          : new Finished(parsed);
      }),
  }).under(undefined);
  const writers = new WeakMap<ValueType, Writer>();
  const parseRow: ParseRow = (type, value) => {
    if (value === undefined || value === null) return undefined;
    if (type.is?.(value) ?? true) return value;
    const writer = getOrSet(writers, type.from, () => planner.writerFor(type.from));
    try {
      const data = writer.data(value, new WriteCursor(String), 0);
      return tryParse(type, readBack(type.from, data, view));
    } catch {
      return undefined;
    }
  };
  rowParsers.set(view, parseRow);
  return parseRow;
}

const rowParsers = new WeakMap<ModelView, ParseRow>();

/**
 * How rows are parsed under a view. A value that `is` refuses, such as a driver's `'19.95'`, goes
 * the way of input: through `from` and `parse`.
 */
export function rowParserFor(view: ModelView): ParseRow {
  return getOrSet(rowParsers, view, () => createRowParser(view));
}
