import { warnOnce } from '../diagnostics/warnings';
import { classAsDeclared } from '../model/class-origins';
import { holdsField } from '../model/reachable';
import type { Converter } from '../positions/converters';
import type { Position } from '../positions/position';
import { Unbound } from '../run/unbound';
import { membersOf, typeOfValue } from '../types/shapes';
import { isBlank, type Read, UndecodableText } from './reader';

/** Runs a converter, and then the type's own reader, so that the result is of the declared type. */
export function convertingReader(
  convert: Converter,
  { type, view, mayHoldBlocked }: Position,
  blankIsNull: boolean,
  readBuiltIn: Read,
): Read {
  const takesBoolean = membersOf(type).some(({ kind }) => kind === 'boolean');
  const evaded = mayHoldBlocked
    ? 'field lists do'
    : holdsField(type, ({ closedBy }) => closedBy, view) && 'readOnly does';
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
      if (evaded) {
        const cause = `A converter returned an instance of ${own.class.name}`;
        warnOnce(convert, `${cause}, to which ${evaded} not apply. Return a plain object.`);
      }
      return converted;
    }
    return readBuiltIn(converted, run, depth);
  };
}
