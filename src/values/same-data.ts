import { isPlainObject } from '../reflection/properties';

function contentsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set || value instanceof Map) return [...value];
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof RegExp) return [String(value)];
  return undefined;
}

/**
 * Whether two values hold the same data, as a value and its copy do. An instance of another class,
 * such as a `URL`, is never copied and may hide its state, so it equals only itself.
 */
export function isSameData(a: unknown, b: unknown, open?: Set<unknown>): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  // Back at a value that is being compared: the first visit decides.
  if (open?.has(a)) return true;
  const path = (open ?? new Set()).add(a);
  const isSame = hasSameParts(a, b, path);
  path.delete(a);
  return isSame;
}

function hasSameParts(a: object, b: object, open: Set<unknown>): boolean {
  if (isPlainObject(a) && isPlainObject(b)) {
    const keys = Object.keys(a);
    return (
      keys.length === Object.keys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && isSameData(a[key], b[key], open))
    );
  }
  const [left, right] = [contentsOf(a), contentsOf(b)];
  if (!left || left.length !== right?.length || a.constructor.name !== b.constructor.name)
    return false;
  return left.every((part, index) => isSameData(part, right[index], open));
}
