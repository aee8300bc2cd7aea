import type { FieldModel } from '../declare/field-model';
import type { TypeOfKind } from '../declare/value-type';
import { hasValue } from '../read/bindable';
import { type Class, isSubclass } from '../reflection/classes';
import { isThenable } from '../reflection/promises';
import { descriptorOf, setOwn } from '../reflection/properties';
import type { Trail, Write } from './trail';
import { instanceWithDefaults, writtenFields } from './written-fields';

type Row = Record<string, unknown>;

/** Writes an instance of a class, or a plain row with its properties. */
export type WriteObject = (value: unknown, trail: Trail) => Row;

function assertRow(value: unknown, trail: Trail): asserts value is Row {
  // A promise or a collection has none of the fields, and would be written as `{}`.
  const isRow =
    typeof value === 'object' &&
    value !== null &&
    !(Array.isArray(value) || isThenable(value)) &&
    !(value instanceof Date || value instanceof Map || value instanceof Set);
  if (!isRow) trail.mismatch('an object', value);
}

/** What a getter of the class returns for a plain row, which does not have the getter. */
function computedFrom(row: Row, type: Class, fields: readonly FieldModel[], name: string): unknown {
  const instance = instanceWithDefaults(type);
  for (const { property, computed, type: fieldType } of fields) {
    const value = computed ? undefined : row[property];
    const isSet = value !== undefined && (value !== null || fieldType.nullable);
    if (isSet) instance[property] = value;
  }
  return instance[name];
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
export function objectWriter(type: Class, writerOf: (field: FieldModel) => Write): WriteObject {
  const fields = writtenFields(type);
  const sample = instanceWithDefaults(type);
  const steps = fields.map((field) => {
    const { property, computed } = field;
    const hasDefault = !computed && hasValue(sample, property);
    return {
      field,
      write: writerOf(field),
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
    for (const { field, write, hasDefault, takesNull, inherited } of steps) {
      const { property, wireName } = field;
      let value = field.computed ? row[property] : readIfSet(row, property);
      // A database gives `null` for a value that was never set, and binding reads it that way too.
      if (value === inherited || (value === null && !takesNull)) value = undefined;
      if (value === undefined && hasDefault) {
        value = (defaults ??= instanceWithDefaults(type))[property];
      } else if (value === undefined && field.computed && !(property in row)) {
        value = computedFrom(row, type, fields, property);
      }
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
  writerOf: (member: Class) => WriteObject,
): Write {
  const choices = [...members].map(([name, type]) => {
    const field = writtenFields(type).find(({ wireName }) => wireName === tag);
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
