import { describeType } from '../declare/constraint-fit';
import { isDecorated } from '../declare/field-model';
import { typeOfValue } from '../declare/shapes';
import { entriesOf, type TypeOfKind, type ValueType } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';
import { objectWriter, unionWriter, type WriteObject } from './object-writer';
import { enumWriter, formattedWriter, scalarWriter, writeEntries } from './scalar-writers';
import type { Write } from './trail';

const classWriters = new WeakMap<Class, WriteObject>();

/** Plans how values of a type are written. A class is planned once, whatever type holds it. */
export function writerFor(type: ValueType): Write {
  const write = presentWriter(type);
  if (!type.nullable) return write;
  return (value, trail) => (value === null || value === undefined ? null : write(value, trail));
}

function presentWriter(type: ValueType): Write {
  switch (type.kind) {
    case 'object':
      return isDecorated(type.class) ? classWriter(type.class) : opaqueWriter(type.class);
    case 'oneOf':
      return unionWriter(type, classWriter);
    case 'anyOf':
      return memberWriter(type);
    case 'list':
      return listWriter(writerFor(type.element));
    case 'map':
      return mapWriter(writerFor(type.element));
    case 'enum':
      return enumWriter(type.values);
    case 'unknown':
      return (_, trail) => trail.fail('has no declared type');
    default:
      return type.format
        ? formattedWriter(type.format, scalarWriter(type.kind))
        : scalarWriter(type.kind);
  }
}

function memberWriter(union: TypeOfKind<'anyOf'>): Write {
  const writers = new Map(union.members.map((member) => [member, presentWriter(member)]));
  return (value, trail) => {
    const write = writers.get(typeOfValue(union, value));
    return write ? write(value, trail) : trail.mismatch(`${describeType(union)}`, value);
  };
}

function classWriter(type: Class): WriteObject {
  let writer = classWriters.get(type);
  if (!writer) {
    // Planned on first use, so that a recursive class finds this writer while it is planned.
    let write: WriteObject | undefined;
    writer = (value, trail) =>
      (write ??= objectWriter(type, (field) => writerFor(field.type)))(value, trail);
    classWriters.set(type, writer);
  }
  return writer;
}

/** A class without fields, such as `URL`, is read by a converter and written by its `toJSON`. */
function opaqueWriter(type: Class): Write {
  const writeJson = scalarWriter('json');
  return (value, trail) => {
    if (!(value instanceof type)) return trail.mismatch(`an instance of ${type.name}`, value);
    return 'toJSON' in value && typeof value.toJSON === 'function'
      ? writeJson((value.toJSON as () => unknown)(), trail)
      : trail.fail(`cannot be written, as ${type.name} has no declared fields and no toJSON`);
  };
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
