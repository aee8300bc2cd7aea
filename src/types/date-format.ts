import { innermostTypes, mapInnermost } from './queries';
import { readInteger } from './single/integer';
import type { ReadSingle, TextOptions } from './type-def';
import type { DateFormat, ValueType } from './value-type';

/** The `@DateTimeFormat` of a type's values, or of its elements or members. */
export function formatOf(type: ValueType): DateFormat | undefined {
  return innermostTypes(type).find(({ format }) => format)?.format;
}

/** The type with another `@DateTimeFormat`, or with none, for its values or their elements. */
export function withFormat(type: ValueType, format: DateFormat | undefined): ValueType {
  if (formatOf(type) === format) return type;
  return mapInnermost(type, (inner) => ({
    ...inner,
    format: format?.kinds.some((kind) => kind === inner.kind) ? format : undefined,
  }));
}

/** Reads a `@DateTimeFormat`. `readIso` is the type's own reader, which checks the calendar. */
function formattedReader(format: DateFormat, readIso: ReadSingle, strict: boolean): ReadSingle {
  const isNumberAsText = format.isNumeric && !strict;
  return (input) => {
    // A program may bind a Date that it already has, to which no spelling applies.
    if (input instanceof Date) return readIso(input);
    return readIso(format.parse(isNumberAsText ? readInteger(input) : input));
  };
}

/** The reader of a type without parts, with its `@DateTimeFormat`. It refuses all for any other type. */
export function singleReaderOf(type: ValueType, options: TextOptions): ReadSingle {
  // Both are internal, so as a parameter's pattern they would break the published declarations.
  const { def, format } = type;
  const read = def.single?.reader(options) ?? ((): undefined => undefined);
  return format ? formattedReader(format, read, options.strict) : read;
}
