import type { FieldModel } from '../declare/field-model';
import type { TypeOfKind, ValueType } from '../declare/value-type';
import type { WrittenField } from '../read/extension';
import { hasValue } from '../read/bindable';
import { type Class, isSubclass } from '../reflection/classes';
import { isThenable } from '../reflection/promises';
import { descriptorOf, setOwn } from '../reflection/properties';
import type { Trail, Write } from './trail';
import { instanceWithDefaults } from './written-fields';

type Row = Record<string, unknown>;

/** Writes an instance of a class, or a plain row with its properties. */
export type WriteObject = (value: unknown, trail: Trail) => Row;

function assertRow(value: unknown, trail: Trail): asserts value is Row {
  // A promise or a collection has none of the fields, and would be written as `{}`.
  const isRow =
    typeof value === 'object' &&
    value !== null &&
    !(Array.isArray(value) || ArrayBuffer.isView(value) || isThenable(value)) &&
    !(value instanceof Date || value instanceof Map || value instanceof Set);
  if (!isRow) trail.mismatch('an object', value);
}

/** An instance with a row's values, for its getters. They may read properties that are not fields. */
function instanceFrom(row: Row, type: Class, fields: readonly FieldModel[]): Row {
  const instance = instanceWithDefaults(type);
  const names = new Set([...Object.keys(row), ...fields.map(({ property }) => property)]);
  names.delete('__proto__');
  for (const name of names) {
    const value = row[name];
    const isUnset =
      value === undefined ||
      (value === null && fields.some((field) => field.property === name && !field.type.nullable));
    // Unlike an assignment, this does not throw for a getter without a setter.
    if (!isUnset) Reflect.set(instance, name, value);
  }
  return instance;
}

/** As in a check, a getter that throws a TypeError until its setter has had a value is missing. */
function readIfSet(row: Row, property: string): unknown {
  try {
    return row[property];
  } catch (error) {
    if (error instanceof TypeError && descriptorOf(row, property)?.set) return undefined;
    throw error;
  }
}

/** Makes the writer for a class. It writes the fields of that class only, also for a subclass. */
export function objectWriter(
  type: Class,
  fields: readonly WrittenField[],
  writerOf: (type: ValueType) => Write,
): WriteObject {
  const sample = instanceWithDefaults(type);
  const steps = fields.map((field) => {
    const { property, computed } = field;
    const hasDefault = !computed && hasValue(sample, property);
    return {
      field,
      write: writerOf(field.type),
      hasDefault,
      takesNull:
        !field.ignoresNull && (field.type.nullable || (hasDefault && sample[property] === null)),
      // A row without a field called `valueOf` still inherits a method of that name.
      inherited: (Object.prototype as Row)[property],
    };
  });
  return (row, trail) => {
    assertRow(row, trail);
    const open = trail.enter(row, type);
    const written: Row = {};
    let defaults: Row | undefined;
    let instance: Row | undefined;
    for (const { field, write, hasDefault, takesNull, inherited } of steps) {
      const { property, wireName } = field;
      let value = field.computed ? row[property] : readIfSet(row, property);
      // A database gives `null` for a value that was never set, and binding reads it that way too.
      if (value === inherited || (value === null && !takesNull)) value = undefined;
      if (value === undefined && hasDefault) {
        value = (defaults ??= instanceWithDefaults(type))[property];
      } else if (value === undefined && field.computed && !(property in row)) {
        value = (instance ??= instanceFrom(row, type, fields))[property];
      }
      if (field.convert) value = field.convert(value, row);
      if (value === undefined || (value === null && !takesNull)) continue;
      setOwn(written, wireName, value === null ? null : trail.into(property, write, value));
    }
    open.delete(row);
    return written;
  };
}

/** Makes the writer for a `oneOf`. The tag chooses the member, or else the value's class does. */
export function unionWriter(
  { tag, members }: TypeOfKind<'oneOf'>,
  fieldsOf: (member: Class) => readonly FieldModel[],
  writerOf: (member: Class) => WriteObject,
): Write {
  const choices = [...members].map(([name, type]) => {
    const field = fieldsOf(type).find(({ wireName }) => wireName === tag);
    return { name, type, property: field?.property ?? tag, write: writerOf(type) };
  });
  const names = [...members.keys()].map((name) => JSON.stringify(name)).join(', ');
  const byClass = (row: Row): (typeof choices)[number] | undefined => {
    const fitting = choices.filter(({ type }) => row instanceof type);
    const nearest = fitting.find(({ type }) => fitting.every((one) => isSubclass(type, one.type)));
    return nearest && (row[nearest.property] ?? null) === null ? nearest : undefined;
  };
  return (row, trail) => {
    assertRow(row, trail);
    const tagged = choices.find(({ name, property }) => isTag(row[property], name));
    const choice = tagged ?? byClass(row) ?? trail.fail(`must have a "${tag}" of ${names}`);
    const written = choice.write(row, trail);
    if (isTag(written[tag], choice.name)) return written;
    setOwn(written, tag, tagged ? row[choice.property] : choice.name);
    return written;
  };
}

/** As in binding, the number 1 selects the member `'1'`. */
function isTag(value: unknown, name: string): boolean {
  return ['string', 'number', 'boolean'].includes(typeof value) && String(value) === name;
}
