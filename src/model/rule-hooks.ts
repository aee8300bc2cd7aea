import type { Class } from '../reflection/classes';
import type { ClassModel } from './class-model';
import type { DeclaredConstraint, FieldModel } from './field-model';

/** Stands for the value of a getter whose rules cannot be checked. */
export const SKIPPED: unique symbol = Symbol('skipped');

/** As much of a run as a hook can see. */
export interface RunInfo {
  readonly root: { readonly requiredByDefault?: boolean | undefined };
}

/** Reads an accessor of an object. It may give {@link SKIPPED}. */
export type AccessorReader<R extends RunInfo> = (object: object, run: R) => unknown;

/** Lets a class whose instances lack some fields by design adjust how its rules run. */
export interface RuleHooks {
  /** Called once the class's rules are planned, for warnings. */
  onPlanned(type: Class): void;
  /** The class that a class-level constraint was written for, and whose fields it may name. */
  ownerOf(type: Class, constraint: DeclaredConstraint): Class;
  /** Wraps the function that reads a getter for its rules. */
  wrapGetter<R extends RunInfo>(
    type: Class,
    model: ClassModel,
    getter: FieldModel,
    read: AccessorReader<R>,
  ): AccessorReader<R>;
  /** Whether to skip a rule that has thrown on this object, in place of failing with its error. */
  excuses(
    error: unknown,
    object: object,
    model: ClassModel,
    constraint: DeclaredConstraint,
    isClassLevel: boolean,
  ): boolean;
}
