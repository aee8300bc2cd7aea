import type { CheckPlanner } from '../check/check-planner';
import { isDecorated } from '../model/field-model';
import { warnOfForeignRules } from '../model/foreign-rules';
import type { FieldPosition, FieldTable, Position } from '../positions/position';
import type { Class } from '../reflection/classes';
import type { Input } from '../run/input';
import type { Run } from '../run/run';
import { withFormat } from '../types/date-format';
import { aliasIn, isCompound, takesBlank } from '../types/queries';
import type { TextOptions } from '../types/type-def';
import { reportMismatch, reportRefusal, whyUnbound } from './binding-errors';
import { convertingReader } from './converters';
import { listReader } from './elements';
import { withEmptyAsNull } from './empty-as-null';
import type { Extension } from './extension';
import { planObject } from './object-plan';
import { objectReader, type ObjectReadPlan } from './object-reader';
import {
  isValue,
  type Read,
  type ReadInto,
  type ReadMethods,
  type UnknownFields,
  type ValueReader,
} from './reader';
import { singleReader } from './single-reader';
import { withSparseLimit } from './sparse-objects';

declare module '../types/type-def' {
  interface TypeDef<T> {
    /** Makes the readers of a type that has parts. The planner itself knows lists and classes. */
    reader?(position: Position & { readonly type: T }, planner: ReadPlanner): ReadMethods;
  }
}

declare module '../types/value-type' {
  interface TypeAlias {
    /** Makes a reader apply the rules of every alias in its type. */
    readonly wrapReader: (reader: ValueReader, planner: ReadPlanner) => ValueReader;
  }
}

declare module '../model/declarations' {
  interface Normalizer {
    /** @internal Makes a field's reader apply all its normalizers. */
    readonly wrapReader: (reader: ValueReader, position: FieldPosition) => ValueReader;
  }
}

/** Replaces the plain loops over fields and elements with generated code that does the same. */
export interface ReaderGenerator {
  object(plan: ObjectReadPlan, plain: Read): Read;
  list(element: ValueReader, plain: Read, maxDepth: number): Read;
}

/** Another way of binding onto values that are already there. It supplies each `readInto`. */
export interface Merger {
  /** Reads the whole input. */
  root(reader: ValueReader, input: unknown, run: Run): unknown;
  object(plan: ObjectReadPlan): ReadInto;
  /** For a value of any other type. `undefined` leaves its reader as it is. */
  value(reader: ValueReader, planner: ReadPlanner): ReadInto | undefined;
  /** For a value that has a converter, which `converting` puts before a reader. */
  converted(reader: ValueReader, converting: (read: Read) => Read): ReadInto | undefined;
}

/** All that decides how input is bound, beside what the positions say. */
export interface ReadSettings extends TextOptions {
  readonly maxDepth: number;
  /** The limit on a body's size, by which an extension can bound its work. */
  readonly maxBytes: number;
  readonly unknownFields: UnknownFields;
  readonly requiredByDefault: boolean;
  readonly emptyAsNull: boolean;
  readonly extension: Extension | undefined;
  /** For the rules that belong to a type, and so run while it is read. */
  readonly checks: CheckPlanner;
  /** The class of a root object that is already there, and so is never constructed. */
  readonly givenClass?: Class | undefined;
  readonly generator?: ReaderGenerator | undefined;
  readonly merger?: Merger | undefined;
}

/** Binds an input, to a new object or onto the run's target, and leaves the result in the run. */
export type Bind = (input: Input, run: Run) => void;

/** Builds the readers of a type and of all that it holds, under one binder's settings. */
export class ReadPlanner {
  readonly settings: ReadSettings;
  readonly #classes = new Map<FieldTable, ReadMethods>();

  constructor(settings: ReadSettings) {
    this.settings = settings;
  }

  /** Plans how a whole input is bound. Throws for a declaration that cannot be bound. */
  binding(root: Position): Bind {
    const reader = this.withTypeRules(this.readerAt(root));
    const { type, read, readInto } = reader;
    const { merger } = this.settings;
    return (input, run) => {
      run.input = input;
      const { value, refusal } = input;
      if (refusal) return reportRefusal(run, refusal);
      const { target } = run;
      const bound = merger
        ? merger.root(reader, value, run)
        : target && readInto
          ? readInto(value, target, run, 0)
          : read(value, run, 0);
      if (isValue(bound)) {
        run.target = bound;
      } else if (!whyUnbound(bound, reader, value, run, 0).failed) {
        if (type.nullable && value !== undefined) run.target = null;
        else reportMismatch(reader, value, run, 0);
      }
    };
  }

  /** The reader of a field, an element or an entry. */
  readerAt(position: Position): ValueReader {
    const { emptyAsNull, trimStrings } = this.settings;
    const reader = this.presentReaderAt(position);
    return emptyAsNull ? withEmptyAsNull(reader, trimStrings) : reader;
  }

  /** The reader of a value that is known not to stand for `null`, as a member of an `anyOf` is. */
  presentReaderAt(position: Position): ValueReader {
    const { type, converter } = position;
    const { strict, extension, merger } = this.settings;
    const blankIsNull = !strict && !takesBlank(type);
    const isOpaque =
      type.kind === 'object' && !isDecorated(type.class) && !extension?.handles(type.class);
    if (!converter) {
      if (isOpaque && position.field) {
        warnOfForeignRules(type.class);
        throw new TypeError(
          `${position.label}: ${type.class.name} declares no fields. Decorate them, or register a converter.`,
        );
      }
      return this.#builtInReader(position, blankIsNull);
    }
    // A converter takes the place of a `@DateTimeFormat`, so its result is in ISO 8601.
    const inIso = position.withType(withFormat(type, undefined), position.filter);
    const builtIn = isOpaque ? undefined : this.#builtInReader(inIso, blankIsNull);
    const converting = (read: Read): Read =>
      convertingReader(converter, position, blankIsNull, read);
    const read = converting(builtIn?.read ?? ((): undefined => undefined));
    const readInto = builtIn && merger?.converted(builtIn, converting);
    return { position, type, blankIsNull, read, readInto, returnsUnbound: true };
  }

  #builtInReader(position: Position, blankIsNull: boolean): ValueReader {
    const { type } = position;
    const reader = { position, type, blankIsNull, ...this.#methodsAt(position) };
    const readInto = this.settings.merger?.value(reader, this);
    return readInto ? { ...reader, readInto } : reader;
  }

  #methodsAt(position: Position): ReadMethods {
    const { type } = position;
    const { settings } = this;
    if (type.def.reader) return type.def.reader(position, this);
    if (!isCompound(type)) return { read: singleReader(type, settings) };
    if (type.kind === 'object') return this.classReader(position.fieldsOf(type.class));
    if (type.kind !== 'list')
      throw new TypeError('Binding needs a DTO class or an instance of one, not a plain object.');
    const element = this.readerAt(position.element());
    const plain = listReader(element, settings.maxDepth);
    const read = settings.generator?.list(element, plain, settings.maxDepth) ?? plain;
    return { read, returnsUnbound: true };
  }

  /** The readers of a class. */
  classReader(table: FieldTable): ReadMethods {
    const known = this.#classes.get(table);
    if (known) return known;
    // A recursive class needs its own readers while they are being built, so cache forwarders.
    this.#classes.set(table, {
      read: (input, run, depth) => methods.read(input, run, depth),
      readInto: (input, target, run, depth) => methods.readInto?.(input, target, run, depth),
    });
    const { extension, generator, merger } = this.settings;
    if (!extension) warnOfForeignRules(table.owner);
    const plan = planObject(table, this.settings, (position) => this.#fieldReader(position));
    const { read, readInto } = objectReader(plan);
    const own = {
      read: withSparseLimit(generator?.object(plan, read) ?? read, plan),
      readInto: merger?.object(plan) ?? readInto,
    };
    const methods: ReadMethods = extension?.handles(table.owner)
      ? extension.reader(table, own, this)
      : own;
    this.#classes.set(table, methods);
    return methods;
  }

  #fieldReader(position: FieldPosition): ValueReader {
    const reader = this.readerAt(position);
    return this.withTypeRules(
      position.field.normalizers[0]?.wrapReader(reader, position) ?? reader,
    );
  }

  /** Adds the rules that `defineType` has given to the reader's type, or to its elements. */
  withTypeRules(reader: ValueReader): ValueReader {
    return aliasIn(reader.type)?.wrapReader(reader, this) ?? reader;
  }
}
