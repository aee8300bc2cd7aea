import { classAsDeclared } from '../declare/class-origins';
import { membersOf, typeOfValue } from '../declare/shapes';
import { formatOf, type ValueType } from '../declare/value-type';
import { warnOnce } from '../diagnostics/warnings';
import { Unbound } from '../run/unbound';
import { isSameType, mapClasses } from '../types/queries';
import { isBlank, type Read, UndecodableText } from './reader';

/**
 * Turns what was sent into a field's value. It is not called for `null`, or for blank text that
 * means `null`. Returning `undefined` or throwing gives a `typeMismatch`.
 */
export type Converter = (value: unknown) => unknown;

/** Converters, each with the type that it was registered for. */
export type TypeConverters = readonly (readonly [ValueType, Converter])[];

/** The converter for a type: the last one that was registered for it. */
export function converterFor(type: ValueType, converters: TypeConverters): Converter | undefined {
  // A field's own `@DateTimeFormat` is more specific than a converter for every field of its type.
  if (converters.length === 0 || formatOf(type)) return undefined;
  const declared = mapClasses(type, classAsDeclared);
  return converters.findLast(([given]) => isSameType(given, declared))?.[1];
}

/** Runs a converter, and then the type's own reader, so that the result is of the declared type. */
export function convertingReader(
  convert: Converter,
  type: ValueType,
  readBuiltIn: Read,
  blankIsNull: boolean,
  hasBlockedFields: boolean,
): Read {
  const takesBoolean = membersOf(type).some(({ kind }) => kind === 'boolean');
  return (input, run, depth) => {
    if (input === undefined || input === null || input instanceof UndecodableText) return undefined;
    if (blankIsNull && isBlank(input)) return undefined;
    // A checkbox's marker stands for `false`. A converter for a form's strings would misread it.
    if (input === false && takesBoolean && run.input?.isText) return readBuiltIn(input, run, depth);
    let converted: unknown;
    try {
      converted = convert(input);
    } catch {
      // Throwing is how a parser says that the text is wrong.
      return undefined;
    }
    if (converted === null) return Unbound.NULL;
    if (converted === undefined) return undefined;
    const own = typeOfValue(type, converted);
    if (own.kind === 'object' && converted instanceof classAsDeclared(own.class)) {
      if (hasBlockedFields) {
        const cause = `A converter returned an instance of ${own.class.name}`;
        warnOnce(convert, `${cause}, to which field lists do not apply. Return a plain object.`);
      }
      return converted;
    }
    return readBuiltIn(converted, run, depth);
  };
}
