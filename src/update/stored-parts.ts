import { nameOfKey, type PathKey, undeclaredKey, wireKeyOf } from '../paths/path-keys';
import { forEachPart } from '../positions/parts';
import type { Position } from '../positions/position';
import { tryGet } from '../reflection/properties';
import { tagOf } from '../types/queries';

/** A field, an element or an entry of a value. */
export type Part = readonly [key: PathKey, value: unknown, position: Position];

/** The parts of a value, or `undefined` if it has none. The tag of a `oneOf` is one, even without a field. */
export function partsOf(value: unknown, position: Position): Part[] | undefined {
  const parts: Part[] = [];
  if (!forEachPart(value, position, (...part) => void parts.push(part))) return undefined;
  const at = position.narrow(value);
  const tag = tagOf(at.type);
  const holdsTag = ([key]: Part): boolean => nameOfKey(key) === tag || wireKeyOf(key) === tag;
  if (tag !== undefined && !parts.some(holdsTag))
    parts.push([undeclaredKey(tag), tryGet(value as object, tag), at.element()]);
  return parts;
}
