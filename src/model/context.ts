import { Default, type Group } from './groups';

/** What validators and constraints can know about the validation that they are part of. */
export interface ValidationContext {
  /** The groups that were asked for: `[Default]` when none were. */
  readonly groups: readonly Group[];
  /** The `clock` option: the current time. */
  readonly clock: () => Date | number;
}

/** The context of a validation that was given no options. */
export const PLAIN_CONTEXT: ValidationContext = Object.freeze({
  groups: Object.freeze([Default]),
  clock: (): number => Date.now(),
});

/** An error that a constraint reports in place of its default one. */
export interface Violation {
  /** A property path from the checked value, such as a field of the class that is checked. */
  field?: string;
  /** A message, or `'{key}'`. It is a template: pass values through `params`. */
  message?: string;
  /** Values for the message's placeholders. They join the attributes in the response's `params`. */
  params?: Readonly<Record<string, unknown>>;
}

/** The context of one call to a constraint's `isValid`. */
export interface ConstraintContext extends ValidationContext {
  /** The object that holds the checked field, or the checked object itself. */
  readonly object: object;
  /** Reports an error in place of the default one. Call it once for each error. */
  addViolation(violation: Violation): void;
}
