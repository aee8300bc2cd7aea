import { assertBoolean, assertOneOf } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';

const ZERO = 0x30;
const ONLY_DIGITS = /^\d+$/;
const NON_DIGITS = /\D+/g;
// As in Java, the last character must be the check digit, even if other non-digits are ignored.
const ENDS_IN_DIGIT = /\d$/;
const ISBN_SEPARATORS = /[^\dXx]+/g;
// A lower-case x after nine digits is an ISBN-10's check character. Any other x is ignored.
const STRAY_X = /(?<!^\d{9})x/g;
const ISBN_10 = /^\d{9}[\dXx]$/;
const ISBN_13 = /^97[89]\d{10}$/;

/**
 * The string must be an ISBN with the right check digit. Hyphens and other separators are ignored.
 *
 * An ISBN-13 starts with 978 or 979. An ISBN-10 may end in `X` or `x`.
 * @example
 * class Book { @ISBN({ type: 'ANY' }) isbn?: string; }
 */
export const ISBN = defineBuiltIn<string, { type: 'ISBN_10' | 'ISBN_13' | 'ANY' }, 'type'>({
  name: 'ISBN',
  types: ['string'],
  defaults: { type: 'ISBN_13' },
  verify: ({ type }) => assertOneOf('type', type, ['ISBN_10', 'ISBN_13', 'ANY']),
  prepare({ type }) {
    return (value) => {
      const code = value.replace(ISBN_SEPARATORS, '').replace(STRAY_X, '');
      if (ISBN_10.test(code)) return type !== 'ISBN_13' && passesIsbn10(code);
      return type !== 'ISBN_10' && ISBN_13.test(code) && passesEan(code);
    };
  },
});

/**
 * The string must be the 13 digits of an EAN barcode, or 8 with `type: 'EAN8'`.
 * @example
 * class Product { @EAN() barcode?: string; }
 */
export const EAN = defineBuiltIn<string, { type: 'EAN13' | 'EAN8' }, 'type'>({
  name: 'EAN',
  types: ['string'],
  defaults: { type: 'EAN13' },
  verify: ({ type }) => assertOneOf('type', type, ['EAN13', 'EAN8']),
  prepare({ type }) {
    const length = type === 'EAN8' ? 8 : 13;
    return (value) => value.length === length && ONLY_DIGITS.test(value) && passesEan(value);
  },
  schema: ({ type }) => ({ pattern: `^[0-9]{${type === 'EAN8' ? 8 : 13}}$` }),
});

interface CardAttributes {
  /** Whether spaces, hyphens and other characters may stand before the last digit. */
  ignoreNonDigitCharacters: boolean;
}

/**
 * The digits must pass the Luhn check. That finds typing mistakes, not whether a card exists.
 * @example
 * class Card { @CreditCardNumber({ ignoreNonDigitCharacters: true }) number?: string; }
 */
export const CreditCardNumber = defineBuiltIn<string, CardAttributes, keyof CardAttributes>({
  name: 'CreditCardNumber',
  types: ['string'],
  defaults: { ignoreNonDigitCharacters: false },
  verify: ({ ignoreNonDigitCharacters }) =>
    assertBoolean('ignoreNonDigitCharacters', ignoreNonDigitCharacters),
  prepare: ({ ignoreNonDigitCharacters }) =>
    ignoreNonDigitCharacters
      ? (value) => ENDS_IN_DIGIT.test(value) && passesLuhn(value.replace(NON_DIGITS, ''))
      : (value) => ONLY_DIGITS.test(value) && passesLuhn(value),
  schema: ({ ignoreNonDigitCharacters }) =>
    ignoreNonDigitCharacters ? undefined : { pattern: '^[0-9]+$' },
});

// Positions count from the right, so the check digit has position 0.
function weightedSum(code: string, weigh: (digit: number, position: number) => number): number {
  let sum = 0;
  for (let position = 0; position < code.length; position++) {
    sum += weigh(code.charCodeAt(code.length - 1 - position) - ZERO, position);
  }
  return sum;
}

function passesIsbn10(code: string): boolean {
  // The only character above 9 is the X that stands for 10.
  return weightedSum(code, (digit, position) => Math.min(digit, 10) * (position + 1)) % 11 === 0;
}

function passesEan(code: string): boolean {
  return (
    weightedSum(code, (digit, position) => (position % 2 === 0 ? digit : digit * 3)) % 10 === 0
  );
}

function passesLuhn(code: string): boolean {
  return weightedSum(code, luhnWeight) % 10 === 0;
}

function luhnWeight(digit: number, position: number): number {
  if (position % 2 === 0) return digit;
  return digit < 5 ? digit * 2 : digit * 2 - 9;
}
