import type { JsonSchema } from '../model/constraint';
import { isOpenType } from '../types/queries';
import type { ValueType } from '../types/value-type';

/** The values that have a size. */
export type Sized =
  | string
  | readonly unknown[]
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>
  | Readonly<Record<string, unknown>>;

/** The least and the greatest size allowed. */
export interface SizeBounds {
  min: number;
  max: number;
}

/** The number of UTF-16 units, elements or entries. */
export function sizeOf(value: Sized): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  return value instanceof Set || value instanceof Map ? value.size : Object.keys(value).length;
}

/**
 * Whether a bound string is the one that was sent. A decimal or a date may be trimmed or respelled.
 */
export function keepsText(type: ValueType): boolean {
  return ['string', 'enum', 'json', 'unknown'].includes(type.kind);
}

/** The JSON Schema keywords that bound the size of a type's values. */
export function sizeKeywords({ min, max }: SizeBounds, type: ValueType): JsonSchema {
  const isOpen = isOpenType(type);
  const applies = {
    Length: keepsText(type),
    Items: isOpen || type.kind === 'list',
    Properties: isOpen || type.kind === 'map',
  };
  const keywords: JsonSchema = {};
  for (const [unit, isApplied] of Object.entries(applies)) {
    if (isApplied && min > 0) keywords[`min${unit}`] = min;
    if (isApplied && max < Infinity) keywords[`max${unit}`] = max;
  }
  return keywords;
}
