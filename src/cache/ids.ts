import { getOrSet } from './get-or-set';

const ids = new WeakMap<object, number>();
let count = 0;

/** A number that stands for an object's identity in the key of a cache. */
export function idOf(object: object): number {
  return getOrSet(ids, object, () => count++);
}
