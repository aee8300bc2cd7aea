import type { FieldPath } from '../paths/field-path';
import type { PathKey } from '../paths/path-keys';

/** For a target that began as a copy of the app's data: tells that data from what the input did. */
export interface Baseline {
  /** The paths whose values the input has set or cleared, directly or through the app's code. */
  readonly changedFields: string[];
  /** Whether the value under the first `depth` keys is as it was, with all that it holds. */
  isUnchanged(keys: readonly PathKey[], depth?: number): boolean;
  /** Whether the value at a path comes from the input alone. */
  isSent(path: FieldPath): boolean;
}
