import { describeType } from '../declare/constraint-fit';
import { typeOfValue } from '../declare/shapes';
import { entriesOf, type TypeOfKind, type ValueType } from '../declare/value-type';
import type { Extension } from '../read/extension';
import { type Class, classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';
import { objectWriter, unionWriter, type WriteObject } from './object-writer';
import { enumWriter, formattedWriter, scalarWriter, writeEntries } from './scalar-writers';
import type { Write } from './trail';
import { isOpaque, lacksFields, writtenFields } from './written-fields';

/** Plans how values are written. A class is planned once, whatever type holds it. */
export class WritePlanner {
  readonly #extension: Extension | undefined;
  readonly #classes = new WeakMap<Class, WriteObject>();

  constructor(extension: Extension | undefined) {
    this.#extension = extension;
  }

  /** The writer for a type. */
  writerFor(type: ValueType): Write {
    const write = this.#present(type);
    if (!type.nullable) return write;
    return (value, trail) => (value === null || value === undefined ? null : write(value, trail));
  }

  #present(type: ValueType): Write {
    switch (type.kind) {
      case 'object':
        return this.#ofInstance(type.class);
      case 'oneOf':
        return unionWriter(
          type,
          (member) => writtenFields(member, this.#extension),
          (member) => this.#ofClass(member),
        );
      case 'anyOf':
        return this.#ofMembers(type);
      case 'list':
        return listWriter(this.writerFor(type.element));
      case 'map':
        return mapWriter(this.writerFor(type.element));
      case 'enum':
        return enumWriter(type.values);
      case 'unknown':
        return this.#ofAnyValue();
      default:
        return type.format
          ? formattedWriter(type.format, scalarWriter(type.kind))
          : scalarWriter(type.kind);
    }
  }

  #ofMembers(union: TypeOfKind<'anyOf'>): Write {
    const writers = new Map(union.members.map((member) => [member, this.#present(member)]));
    return (value, trail) => {
      const write = writers.get(typeOfValue(union, value));
      return write ? write(value, trail) : trail.mismatch(`${describeType(union)}`, value);
    };
  }

  #ofInstance(type: Class): Write {
    const isPlanned = this.#classes.has(type);
    return !isPlanned && isOpaque(type, this.#extension) ? opaqueWriter(type) : this.#ofClass(type);
  }

  #ofClass(type: Class): WriteObject {
    let writer = this.#classes.get(type);
    if (!writer) {
      const plan = (): WriteObject =>
        objectWriter(type, writtenFields(type, this.#extension), (inner) => this.writerFor(inner));
      // Planned on first use, so that a recursive class finds this writer while it is planned.
      let write: WriteObject | undefined;
      this.#classes.set(type, (writer = (value, trail) => (write ??= plan())(value, trail)));
    }
    return writer;
  }

  /** An external field may declare no type. Its value then chooses the writer. */
  #ofAnyValue(): Write {
    const write: Write = (value, trail) => {
      if (typeof value === 'bigint') return scalarWriter('bigint')(value, trail);
      if (value instanceof Date) return scalarWriter('date')(value, trail);
      if (typeof value !== 'object' || value === null) return scalarWriter('json')(value, trail);
      const open = trail.enter(value, write);
      const written = writerOfObject(value)(value, trail);
      open.delete(value);
      return written;
    };
    const writerOfObject = (value: object): Write => {
      if (Array.isArray(value) || value instanceof Set) return listWriter(write);
      if (isPlainObject(value) || value instanceof Map) return mapWriter(write);
      return this.#ofInstance(classOfInstance(value));
    };
    return write;
  }
}

/** A class without fields, such as `URL`, is read by a converter and written by its `toJSON`. */
function opaqueWriter(type: Class): Write {
  const { toJSON } = type.prototype as { toJSON?: unknown };
  if (typeof toJSON !== 'function')
    return (_, trail) => trail.fail(`cannot be written, as ${lacksFields(type)}`);
  const writeJson = scalarWriter('json');
  return (value, trail) =>
    value instanceof type
      ? writeJson((value as { toJSON(): unknown }).toJSON(), trail)
      : trail.mismatch(`an instance of ${type.name}`, value);
}

function listWriter(write: Write): Write {
  return (value, trail) => {
    if (!Array.isArray(value) && !(value instanceof Set)) return trail.mismatch('a list', value);
    const written: unknown[] = [];
    for (const element of value) written.push(trail.into(written.length, write, element));
    return written;
  };
}

function mapWriter(write: Write): Write {
  return (value, trail) =>
    isPlainObject(value) || value instanceof Map
      ? writeEntries(entriesOf(value), write, trail)
      : trail.mismatch('a plain object or a Map', value);
}
