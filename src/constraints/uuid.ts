import { assertBoolean, assertListOf, assertOneOf } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';

interface UuidAttributes {
  /** Whether the empty string passes. */
  allowEmpty: boolean;
  /** Whether the UUID of all zeros passes. */
  allowNil: boolean;
  /** Whether the Max UUID of RFC 9562, which is all `f`, passes. By default it does not. */
  allowMax?: boolean;
  /** The versions allowed, from 1 to 15. */
  version: readonly number[];
  /** The variants allowed: 0 (NCS), 1 (RFC 9562) and 2 (Microsoft). */
  variant: readonly number[];
  letterCase: 'LOWER_CASE' | 'UPPER_CASE' | 'INSENSITIVE';
}

const NIL = '00000000-0000-0000-0000-000000000000';
const MAX = 'ffffffff-ffff-ffff-ffff-ffffffffffff';
// The hex digits that start the fourth group, by variant.
const VARIANT_DIGITS = ['01234567', '89ab', 'cd'];

/**
 * The string must be a UUID with hyphens: by default of version 1 to 8, in either letter case.
 *
 * By default, variants 0 to 2 pass, and all zeros (`allowNil`), but neither all `f` (`allowMax`)
 * nor the empty string (`allowEmpty`).
 * @example
 * class Lookup { @UUID({ version: [4, 7] }) id?: string; }
 */
export const UUID = defineBuiltIn<
  string,
  UuidAttributes,
  Exclude<keyof UuidAttributes, 'allowMax'>
>({
  name: 'UUID',
  types: ['string'],
  defaults: {
    allowEmpty: false,
    allowNil: true,
    version: [1, 2, 3, 4, 5, 6, 7, 8],
    variant: [0, 1, 2],
    letterCase: 'INSENSITIVE',
  },
  otherAttributes: ['allowMax'],
  verify({ allowEmpty, allowNil, allowMax = false, version, variant, letterCase }) {
    assertBoolean('allowEmpty', allowEmpty);
    assertBoolean('allowNil', allowNil);
    assertBoolean('allowMax', allowMax);
    assertNumbers('version', version, 1, 15);
    assertNumbers('variant', variant, 0, 2);
    assertOneOf('letterCase', letterCase, ['LOWER_CASE', 'UPPER_CASE', 'INSENSITIVE']);
  },
  prepare(attributes) {
    const { allowEmpty, allowNil } = attributes;
    const shape = shapeOf(attributes);
    return (value) => shape.test(value) || (value === NIL ? allowNil : value === '' && allowEmpty);
  },
  schema: ({ allowEmpty }) => (allowEmpty ? undefined : { format: 'uuid' }),
});

function shapeOf({ allowMax, version, variant, letterCase }: UuidAttributes): RegExp {
  const versions = version.map((number) => number.toString(16)).join('');
  const variants = variant.map((number) => VARIANT_DIGITS[number]).join('');
  const hex = (count: number): string => '[0-9a-f]'.repeat(count);
  const usual = `${hex(8)}-${hex(4)}-[${versions}]${hex(3)}-[${variants}]${hex(3)}-${hex(12)}`;
  const source = allowMax ? `^(?:${usual}|${MAX})$` : `^${usual}$`;
  if (letterCase === 'UPPER_CASE') return new RegExp(source.toUpperCase());
  return new RegExp(source, letterCase === 'INSENSITIVE' ? 'i' : '');
}

function assertNumbers(name: string, given: unknown, min: number, max: number): void {
  const isInRange = (element: unknown): boolean =>
    typeof element === 'number' && Number.isInteger(element) && element >= min && element <= max;
  assertListOf(name, given, `whole numbers from ${min} to ${max}`, isInRange);
}
