import type { RecordedError } from '../errors/object-error';
import type { FieldPath } from '../paths/field-path';
import type { PathKey } from '../paths/path-keys';

/** What tells one error from another, and is known before its codes and message are built. */
export interface ErrorSite {
  readonly path: FieldPath;
  /** The path of the value that the rule checked, which is `path` or holds it. */
  readonly anchor?: FieldPath | undefined;
  readonly rank?: number | undefined;
  /** `undefined` for what a getter or a class-level rule has thrown. */
  readonly code: string | undefined;
}

/** Stands between the rules and a run's error list, and may hold errors back to decide later. */
export interface ErrorFilter {
  /** Whether it holds an error back. It calls `report` later if the error is to be a failure. */
  holds(site: ErrorSite, report: () => void): boolean;
  /** An error that is not held back, as it is to be recorded. */
  rewrite(error: RecordedError): RecordedError;
  /** Whether an error that it has held back or moved keeps the async rules at a path from running. */
  guards(path: FieldPath, isClassLevel: boolean): boolean;
  /** Whether the rules of the value under the first `depth` keys are not to run. */
  skips(keys: readonly PathKey[], depth: number): boolean;
  /** Called when a group sequence goes on to its next step. */
  nextStep(): void;
}
