import { type SizeBounds, type Sized, sizeKeywords, sizeOf } from '../values/measure';
import { assertCount, assertOneOf, emptyRange } from './attribute-checks';
import { defineBuiltIn } from './define-built-in';

interface CodePointBounds extends SizeBounds {
  /** The Unicode normal form in which the string is counted. By default it is not normalized. */
  normalizationStrategy?: 'NONE' | 'NFC' | 'NFD' | 'NFKC' | 'NFKD';
}

/**
 * The size of a string, list or map must be from `min` to `max`. A string's size is its `length`.
 * @example
 * class Post { @Field([String]) @Size({ min: 1, max: 5 }) tags?: string[]; }
 */
export const Size = defineBuiltIn<Sized, SizeBounds, 'min' | 'max'>({
  name: 'Size',
  types: ['string', 'list', 'map'],
  defaults: { min: 0, max: Infinity },
  // A list with an element that failed to bind counts as missing, but its size is still checked.
  checksMissing: true,
  verify: verifyBounds,
  prepare({ min, max }, { kind }) {
    const fits = (value: Sized | null | undefined): boolean => {
      if (value === undefined || value === null) return true;
      const size = sizeOf(value);
      return size >= min && size <= max;
    };
    if (kind === 'list') {
      return (value) =>
        Array.isArray(value) ? value.length >= min && value.length <= max : fits(value);
    }
    return (value) =>
      typeof value === 'string' ? value.length >= min && value.length <= max : fits(value);
  },
  schema: sizeKeywords,
  messageKey: sizeMessageKey,
});

/**
 * The `length` of a string must be from `min` to `max`.
 * @example
 * class User { @Length({ min: 2, max: 40 }) name?: string; }
 */
export const Length = defineBuiltIn<string, SizeBounds, 'min' | 'max'>({
  name: 'Length',
  types: ['string'],
  defaults: { min: 0, max: Infinity },
  verify: verifyBounds,
  prepare({ min, max }) {
    return (value) => value.length >= min && value.length <= max;
  },
  schema: sizeKeywords,
  messageKey: sizeMessageKey,
});

// A code point takes two UTF-16 units at most, and normalizing joins at most four into one.
const MAX_UNITS_PER_CODE_POINT = 8;

/**
 * A string must have from `min` to `max` Unicode code points, so that `'😀'` counts as one.
 * @example
 * class Status { @CodePointLength({ max: 280, normalizationStrategy: 'NFC' }) text?: string; }
 */
export const CodePointLength = defineBuiltIn<string, CodePointBounds, 'min' | 'max'>({
  name: 'CodePointLength',
  types: ['string'],
  defaults: { min: 0, max: Infinity },
  otherAttributes: ['normalizationStrategy'],
  verify({ normalizationStrategy: form = 'NONE', ...bounds }) {
    verifyBounds(bounds);
    assertOneOf('normalizationStrategy', form, ['NONE', 'NFC', 'NFD', 'NFKC', 'NFKD']);
  },
  prepare({ min, max, normalizationStrategy: form = 'NONE' }) {
    return (value) => {
      // Normalizing can make a text 18 times as long, so skip it if the length is enough to decide.
      const fewest = value.length / MAX_UNITS_PER_CODE_POINT;
      if (fewest > max) return false;
      if (fewest >= min && max === Infinity) return true;
      const count = form === 'NONE' ? countCodePoints(value) : countNormalized(value, form);
      return count >= min && count <= max;
    };
  },
  schema: ({ normalizationStrategy: form = 'NONE', ...bounds }, type) =>
    form === 'NONE' ? sizeKeywords(bounds, type) : undefined,
  messageKey: sizeMessageKey,
});

// The two half-width sound marks are letters that NFKC and NFKD turn into combining marks.
const LONG_RUN_OF_MARKS = /[\p{M}\uff9e\uff9f]{64}/gu;

/**
 * Sorting a run of combining marks takes quadratic time, so a run is normalized 64 marks at a time.
 * No text has such runs: Unicode's stream-safe format allows 30.
 */
function countNormalized(text: string, form: string): number {
  let count = 0;
  let start = 0;
  for (const { 0: marks, index } of text.matchAll(LONG_RUN_OF_MARKS)) {
    count += countCodePoints(text.slice(start, index + marks.length).normalize(form));
    start = index + marks.length;
  }
  return count + countCodePoints(text.slice(start).normalize(form));
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  }
  return count;
}

function verifyBounds({ min, max }: SizeBounds): void {
  assertCount('min', min);
  if (max !== Infinity) assertCount('max', max);
  if (min > max) throw emptyRange(min, max);
}

// The keys are literals, since a concatenated string would be hashed again for each error's lookup.
const TEXT_KEYS = {
  exact: 'Size.text.exact',
  min: 'Size.text.min',
  max: 'Size.text.max',
  between: 'Size.text.between',
};
const LIST_KEYS = {
  exact: 'Size.list.exact',
  min: 'Size.list.min',
  max: 'Size.list.max',
  between: 'Size.list.between',
};

function sizeMessageKey({ min, max }: SizeBounds, value: Sized): string {
  const keys = typeof value === 'string' ? TEXT_KEYS : LIST_KEYS;
  if (min === max) return keys.exact;
  if (max === Infinity) return keys.min;
  return min === 0 ? keys.max : keys.between;
}
