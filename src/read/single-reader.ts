import { parseDecimal } from '../formats/decimal';
import { wireKeyOf } from '../paths/path-keys';
import { getOwn } from '../reflection/properties';
import type { Run } from '../run/run';
import { singleReaderOf } from '../types/date-format';
import type { ReadSingle, TextOptions } from '../types/type-def';
import type { ValueType } from '../types/value-type';
import type { Read } from './reader';

// Without a bound, the six bytes of `1e9999` would take kilobytes.
const MAX_ADDED_ZEROS = 100;

/** How the JSON number at the cursor was written, if the library has parsed it. */
function textAt(number: number, { input, cursor }: Run, depth: number): string | undefined {
  if (!input?.jsonNumbers) return undefined;
  let holder: unknown;
  let key: string | number = '';
  let value = input.value;
  for (const step of cursor.keys.slice(0, depth)) {
    holder = value;
    key = wireKeyOf(step);
    value = getOwn(holder, key);
  }
  return value === number ? input.jsonNumbers.textOf(number, holder, key) : undefined;
}

/** A whole number such as `1.5e20` in plain digits. */
function plainDigitsOf(text: string): string | undefined {
  const decimal = parseDecimal(text);
  if (!decimal) return undefined;
  const zeros = decimal.magnitude - decimal.digits.length;
  if (zeros < 0 || zeros > MAX_ADDED_ZEROS) return undefined;
  return `${decimal.sign < 0 ? '-' : ''}${decimal.digits}${'0'.repeat(zeros)}`;
}

/** Where a reader refuses a JSON number, as it may have been rounded, gives it the digits as text. */
function withExactNumbers(read: ReadSingle): Read {
  return (input, run, depth) => {
    const result = read(input, run);
    if (result !== undefined || typeof input !== 'number') return result;
    const text = textAt(input, run, depth);
    return text === undefined ? undefined : (read(text) ?? read(plainDigitsOf(text)));
  };
}

/** Makes the reader for a type whose values have no parts. */
export function singleReader(type: ValueType, options: TextOptions): Read {
  const read = singleReaderOf(type, options);
  return type.def.single?.spellsNumber ? withExactNumbers(read) : read;
}
