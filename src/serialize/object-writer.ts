import { hasValue } from '../read/bindable';
import type { WrittenField } from '../read/extension';
import type { Class } from '../reflection/classes';
import { access, Bindings, generate } from '../reflection/generate';
import { isThenable } from '../reflection/promises';
import { descriptorOf, setOwn } from '../reflection/properties';
import { orNull } from './container-writers';
import { escaped, type WriteCursor, type Writer, writerOf } from './writer';
import { instanceWithDefaults } from './written-fields';

/** An instance of a class, or plain data with its properties. */
export type Row = Record<string, unknown>;

/** How one field is written. */
export interface FieldWriter {
  readonly field: WrittenField;
  readonly writer: Writer;
  /** Whether a row without a value for it is an error. */
  readonly isRequired: boolean;
}

/** What has been made to fill the gaps of one row. */
interface Fillers {
  defaults?: Row;
  instance?: Row;
}

/** Gives what to write for a field, or `undefined` to leave it out. */
type FindValue = (row: Row, fillers: Fillers, cursor: WriteCursor, depth: number) => unknown;

/** Throws for a value that has no fields, such as a promise, and would be written as `{}`. */
export function assertRow(
  value: unknown,
  cursor: WriteCursor,
  depth: number,
): asserts value is Row {
  const isRow =
    typeof value === 'object' &&
    value !== null &&
    !(Array.isArray(value) || ArrayBuffer.isView(value) || isThenable(value)) &&
    !(value instanceof Date || value instanceof Map || value instanceof Set);
  if (!isRow) cursor.mismatch(depth, 'an object', value);
}

/** An instance with a row's values, for its getters. They may read properties that are not fields. */
function instanceFrom(row: Row, type: Class, fields: readonly WrittenField[]): Row {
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

function valueFinder(
  { field, isRequired }: FieldWriter,
  type: Class,
  sample: Row,
  all: readonly WrittenField[],
): FindValue {
  const { property, computed, convert } = field;
  const hasDefault = !computed && hasValue(sample, property);
  const takesNull =
    !field.ignoresNull && (field.type.nullable || (hasDefault && sample[property] === null));
  // A row without a field called `valueOf` still inherits a method of that name.
  const inherited = (Object.prototype as Row)[property];
  return (row, fillers, cursor, depth) => {
    let value = computed ? row[property] : readIfSet(row, property);
    // A database gives `null` for a value that was never set, and binding reads it that way too.
    if (value === inherited || (value === null && !takesNull)) value = undefined;
    if (value === undefined && hasDefault) {
      value = (fillers.defaults ??= instanceWithDefaults(type))[property];
    } else if (value === undefined && computed && !(property in row)) {
      value = (fillers.instance ??= instanceFrom(row, type, all))[property];
    }
    if (convert) value = convert(value, row);
    cursor.keys[depth] = property;
    if (value !== undefined && (value !== null || takesNull)) return value;
    return isRequired ? cursor.fail(depth + 1, 'is required, but has no value') : undefined;
  };
}

interface Step extends FieldWriter {
  readonly find: FindValue;
  /** The field's writer, which also takes the `null` that `find` may give. */
  readonly found: Writer;
}

/** Makes the writer for a class. It writes the fields of that class only, also for a subclass. */
export function objectWriter(
  type: Class,
  fields: readonly FieldWriter[],
  codegen: boolean,
): Writer {
  const sample = instanceWithDefaults(type);
  const all = fields.map(({ field }) => field);
  const steps = fields.map((entry): Step => ({
    ...entry,
    find: valueFinder(entry, type, sample, all),
    found: orNull(entry.writer),
  }));
  const plain = writerOf((row, cursor, depth) => {
    assertRow(row, cursor, depth);
    cursor.enter(row, type, depth);
    const written: Row = {};
    const fillers: Fillers = {};
    for (const { field, find, found } of steps) {
      const value = find(row, fillers, cursor, depth);
      if (value !== undefined)
        setOwn(written, field.wireName, found.data(value, cursor, depth + 1));
    }
    return written;
  });
  // An object has a key that is a number ahead of the others, and generated text would not.
  const isOrdinary = all.every(({ wireName }) => !/^(?:__proto__|\d+)$/.test(wireName));
  return codegen && isOrdinary ? generatedWriter(type, steps) : plain;
}

/** Does what the plain loop does, unrolled. A value that the row has is written without `find`. */
function generatedWriter(type: Class, steps: readonly Step[]): Writer {
  const base = Object.prototype;
  const bindings = new Bindings({ type, base, assertRow, escaped });
  type Store = (step: Step, value: string, isKept: boolean) => string;
  const method = (as: keyof Writer, start: string, store: Store, end: string): string => {
    const statements = steps.map((step) => {
      const { field, writer, found, find } = step;
      const call = (one: Writer): string =>
        store(step, `${bindings.add(one[as])}(value, cursor, depth + 1)`, false);
      const general = `value = ${bindings.add(find)}(row, fillers ??= {}, cursor, depth);
        if (value !== undefined) { ${call(found)} }`;
      if (field.convert || field.property in base) return general;
      // A getter that throws is asked again by `find`, which knows when that means "not set".
      return `try { value = ${access('row', field.property)}; } catch { value = undefined; }
        if (${writer.keeps?.test ?? 'false'}) { ${store(step, 'value', true)} }
        else if (value !== undefined && value !== null) {
          cursor.keys[depth] = ${JSON.stringify(field.property)};
          ${call(writer)}
        } else { ${general} }`;
    });
    return `${as}(row, cursor, depth) {
      if (row === undefined || row === null || row.then !== undefined || Object.getPrototypeOf(row) !== base)
        assertRow(row, cursor, depth);
      cursor.enter(row, type, depth);
      let value, fillers, last = 0, written = ${start};
      ${statements.join('\n')}
      return ${end};
    }`;
  };
  const assign: Store = ({ field }, value) => `${access('written', field.wireName)} = ${value};`;
  // Each piece of a string costs time when it is joined, so a closing quote waits for the next key.
  // `last` is 0 before the first field, 2 after a string whose quote is still open, and else 1.
  const before = (key: string): string =>
    `(last === 0 ? ${JSON.stringify(`{${key}`)} : last === 1 ? ${JSON.stringify(`,${key}`)} : ${JSON.stringify(`",${key}`)})`;
  const append: Store = ({ field, writer }, value, isKept) => {
    const key = `${JSON.stringify(field.wireName)}:`;
    return isKept && writer.keeps?.isString
      ? `written += ${before(`${key}"`)}; written += escaped(value); last = 2;`
      : `written += ${before(key)}; written += ${value}; last = 1;`;
  };
  const data = method('data', '{}', assign, 'written');
  const text = method(
    'text',
    "''",
    append,
    `last === 0 ? '{}' : written + (last === 1 ? '}' : '"}')`,
  );
  return generate(bindings.values, `{ ${data}, ${text} }`);
}
