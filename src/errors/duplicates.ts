import { isSameData } from '../values/same-data';
import type { RecordedError } from './object-error';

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
