import { isType } from '../declare/is-type';
import type { ValueType } from '../declare/value-type';
import { typeOfTarget } from '../results/binding-result';

/** Marks an object as the target, so that it is not taken for a type whatever it holds. */
export class ExistingTarget {
  constructor(
    readonly object: object,
    readonly type: ValueType,
  ) {}
}

/** The existing object that a `DataBinder` was given, or `undefined` if it was given a type. */
export function existingTargetOf(given: unknown): ExistingTarget | undefined {
  if (given instanceof ExistingTarget) return given;
  return isType(given) ? undefined : new ExistingTarget(given as object, typeOfTarget(given));
}
