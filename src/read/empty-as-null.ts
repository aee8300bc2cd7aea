import { membersOf } from '../declare/shapes';
import { Unbound } from '../run/unbound';
import { isBlank, type ValueReader } from './reader';

/**
 * A reader for which an empty string is `null`, as the option `emptyAsNull` asks. `trims` says that
 * white space is taken off first, and `isRequired` that `setRequiredFields` covers the value.
 */
export function withEmptyAsNull(
  reader: ValueReader,
  trims: boolean,
  isRequired: boolean,
): ValueReader {
  const { type, read, readInto, blankIsNull, converted } = reader;
  // An enum may have a blank member, which its reader would take.
  const isNullAlready = blankIsNull && membersOf(type).every(({ kind }) => kind !== 'enum');
  if (isNullAlready && !isRequired) return reader;
  const isEmpty = trims || isNullAlready ? isBlank : (input: unknown): boolean => input === '';
  // To a Json field, `null` is a value like any other.
  const empty = type.kind === 'json' && !converted && !isRequired ? null : Unbound.NULL;
  return {
    type,
    blankIsNull,
    converted,
    members: reader.members,
    refusesEmpty: isRequired,
    returnsUnbound: true,
    read: (input, run, depth) => (isEmpty(input) ? empty : read(input, run, depth)),
    ...(readInto && {
      readInto: (input, target, run, depth) =>
        isEmpty(input) ? empty : readInto(input, target, run, depth),
    }),
  };
}
