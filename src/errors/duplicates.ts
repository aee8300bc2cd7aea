import { isPlainObject } from '../reflection/properties';
import type { RecordedError } from './object-error';

const MAX_DEPTH = 4;

/** Whether two values are equal as data: lists and object literals by their content. */
export function isSameData(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (a instanceof RegExp && b instanceof RegExp) return String(a) === String(b);
  const areData = (Array.isArray(a) && Array.isArray(b)) || (isPlainObject(a) && isPlainObject(b));
  if (!areData || depth === MAX_DEPTH) return false;
  const [left, right] = [Object.entries(a), Object.entries(b)];
  return (
    left.length === right.length &&
    left.every(
      ([key, value], at) => key === right[at]?.[0] && isSameData(value, right[at][1], depth + 1),
    )
  );
}

/** Whether `error` adds nothing to an earlier one on the same field. */
export function repeats(error: RecordedError, earlier: RecordedError): boolean {
  if (error.code !== earlier.code) return false;
  if (error.detail.path.root.part !== earlier.detail.path.root.part) return false;
  const isFromValidatorWithoutArgs =
    error.detail.origin === 'validator' && !error.arguments?.length;
  if (isFromValidatorWithoutArgs && earlier.detail.origin !== 'validator') return true;
  return (
    error.defaultMessage === earlier.defaultMessage &&
    isSameData(error.arguments ?? [], earlier.arguments ?? []) &&
    isSameData(error.detail.params, earlier.detail.params)
  );
}
