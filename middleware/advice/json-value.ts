import { setOwn } from '../../src/reflection/properties';
import { isUpload } from '../../src/types/single/uploaded-file';

const MAX_DEPTH = 64;

/** A value as a response can carry it: no cycles, no BigInt, and of a file no content or path. */
export function toJsonValue(value: unknown, holders: readonly unknown[] = []): unknown {
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value !== 'object' || value === null) return value;
  if (holders.includes(value) || holders.length >= MAX_DEPTH) return null;
  if (value instanceof RegExp) return value.source;
  if (isUpload(value))
    return { originalname: value.originalname, mimetype: value.mimetype, size: value.size };
  const inner = [...holders, value];
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    return toJsonValue((value.toJSON as () => unknown)(), inner);
  }
  if (Array.isArray(value) || value instanceof Set) {
    return Array.from(value, (element) => toJsonValue(element, inner));
  }
  const copy: Record<string, unknown> = {};
  for (const [key, entry] of value instanceof Map ? value : Object.entries(value)) {
    setOwn(copy, String(key), toJsonValue(entry, inner));
  }
  return copy;
}
