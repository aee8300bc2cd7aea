import { type Sized, sizeKeywords, sizeOf } from '../values/measure';
import { defineBuiltIn } from './define-built-in';

/**
 * The value must be `null` or `undefined`.
 * @example
 * class Draft { @Field(Integer) @Null({ groups: [OnCreate] }) id?: number; }
 */
export const Null = defineBuiltIn<unknown>({
  name: 'Null',
  prepare: () => (value) => value === undefined || value === null,
  schema: { const: null },
});

/**
 * The value must be neither `null` nor `undefined`.
 * @example
 * class Line { @Field(Integer) @NotNull() quantity!: number; }
 */
export const NotNull = defineBuiltIn<unknown>({
  name: 'NotNull',
  checksMissing: true,
  prepare: () => (value) => value !== undefined && value !== null,
  schema: { required: true },
});

/**
 * The string, list or map must be there and must not be empty.
 * @example
 * class Order { @Field([Line]) @NotEmpty() lines!: Line[]; }
 */
export const NotEmpty = defineBuiltIn<Sized>({
  name: 'NotEmpty',
  types: ['string', 'list', 'map'],
  checksMissing: true,
  prepare: () => (value: Sized | null | undefined) =>
    value !== undefined && value !== null && sizeOf(value) > 0,
  schema: (_, type) => ({ required: true, ...sizeKeywords({ min: 1, max: Infinity }, type) }),
});

/**
 * The string must be there and must hold something that `trim()` does not remove.
 * @example
 * class Product { @NotBlank() name!: string; }
 */
export const NotBlank = defineBuiltIn<string>({
  name: 'NotBlank',
  types: ['string'],
  checksMissing: true,
  prepare: () => isFilledIn,
  schema: { required: true, minLength: 1, pattern: '\\S' },
});

function isFilledIn(value: string | null | undefined): boolean {
  if (typeof value !== 'string' || value.length === 0) return false;
  const first = value.charCodeAt(0);
  // No character between U+0020 and U+00A0 is white space, so most strings need no trimming.
  return (first > 0x20 && first < 0xa0) || value.trimStart().length > 0;
}
