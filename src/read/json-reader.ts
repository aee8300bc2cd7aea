import { isPlainObject } from '../reflection/properties';
import { reportTooDeep } from './binding-errors';
import type { Read } from './reader';

/** Makes the reader for `Json`, which gives back the input itself if it is JSON data. */
export function jsonReader(maxDepth: number): Read {
  const read: Read = (input, run, depth) => {
    if (typeof input !== 'object' || input === null) {
      const isJson = input === null || typeof input === 'string' || typeof input === 'boolean';
      return isJson || Number.isFinite(input) ? input : undefined;
    }
    if (!Array.isArray(input) && !isPlainObject(input)) return undefined;
    if (depth >= maxDepth) return reportTooDeep(run, maxDepth);
    const isJson = (value: unknown): boolean => read(value, run, depth + 1) !== undefined;
    return Object.values(input).every(isJson) ? input : undefined;
  };
  return read;
}
