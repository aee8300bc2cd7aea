import { Unbound } from '../run/unbound';
import { membersOf } from '../types/shapes';
import { isBlank, type ValueReader } from './reader';

/**
 * A reader for which an empty string is `null`, as the option `emptyAsNull` asks. So is white
 * space, if the option `trimStrings` or the field's `@Trim` would take it off.
 */
export function withEmptyAsNull(reader: ValueReader, trimStrings: boolean): ValueReader {
  const { type, read, readInto, blankIsNull, position } = reader;
  const { isRequired, converter, field } = position;
  const trims = trimStrings || field?.normalizers.some(({ forStrings }) => forStrings);
  // An enum may have a blank member, which its reader would take.
  const isNullAlready = blankIsNull && membersOf(type).every(({ kind }) => kind !== 'enum');
  if (isNullAlready && !isRequired) return reader;
  const isEmpty = trims || isNullAlready ? isBlank : (input: unknown): boolean => input === '';
  // To a Json field, `null` is a value like any other.
  const empty = type.kind === 'json' && !converter && !isRequired ? null : Unbound.NULL;
  return {
    ...reader,
    refusesEmpty: isRequired,
    returnsUnbound: true,
    read: (input, run, depth) => (isEmpty(input) ? empty : read(input, run, depth)),
    ...(readInto && {
      readInto: (input, target, run, depth) =>
        isEmpty(input) ? empty : readInto(input, target, run, depth),
    }),
  };
}
