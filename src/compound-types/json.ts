import { reportTooDeep } from '../read/binding-errors';
import type { Read } from '../read/reader';
import { isPlainObject } from '../reflection/properties';
import type { JsonValue } from '../types/json-value';
import { SHAPES } from '../types/shapes';
import { TypeToken } from '../types/token';
import type { ValueType } from '../types/value-type';

/** Any JSON value. */
export type Json = JsonValue;

/** Makes the reader for `Json`, which gives back the input itself if it is JSON data. */
function jsonReader(maxDepth: number): Read {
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

/** The type that {@link Json} stands for. */
export const JSON_VALUE: ValueType = {
  kind: 'json',
  nullable: true,
  def: {
    name: () => 'Json',
    shapes: () => SHAPES,
    fits: () => true,
    resembles: () => true,
    reader: (_, { settings }) => ({ read: jsonReader(settings.maxDepth) }),
  },
};

/** Any JSON value, `null` included, bound as it was sent. */
export const Json: TypeToken<Json> = new TypeToken(() => JSON_VALUE);
