import { classAsDeclared } from '../model/class-origins';
import { formatOf } from '../types/date-format';
import { isSameType, mapClasses, withoutAlias } from '../types/queries';
import type { ValueType } from '../types/value-type';

/**
 * Turns what was sent into a field's value. It is not called for `null`, or for blank text that
 * means `null`. Returning `undefined` or throwing gives a `typeMismatch`.
 */
export type Converter = (value: unknown) => unknown;

/** Converters, each with the type that it was registered for. */
export type TypeConverters = readonly (readonly [ValueType, Converter])[];

/** The converter for a type: the last one that was registered for it. */
export function converterFor(
  type: ValueType,
  converters: TypeConverters = [],
): Converter | undefined {
  // A field's own `@DateTimeFormat` is more specific than a converter for every field of its type.
  if (converters.length === 0 || formatOf(type)) return undefined;
  const declared = mapClasses(type, classAsDeclared);
  const own = converters.findLast(([given]) => isSameType(given, declared))?.[1];
  // A type that only adds a name and rules to another is read as that one is.
  return own ?? (type.aliases && converterFor(withoutAlias(type), converters));
}
