import { getOrSet } from '../cache/get-or-set';
import { isDtoClass } from '../model/class-model';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject } from '../reflection/properties';

/** Whether binding makes such values. An instance of any other class comes from the app's own code. */
function isBoundData(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Array.isArray(value) || isPlainObject(value) || isDtoClass(classOfInstance(value));
}

function objectsIn(targets: readonly unknown[]): Set<object> {
  // A set's loop also reaches what is added during it.
  const found = new Set(targets.filter(isBoundData));
  for (const object of found) {
    for (const inner of Object.values(object)) if (isBoundData(inner)) found.add(inner);
  }
  return found;
}

/** Whether an object is one of the bound `targets`, or lies within one. */
export function isPartOfBound(value: object, targets: readonly unknown[]): boolean {
  return objectsIn(targets).has(value);
}

const objectsByInput = new WeakMap<object, Set<object>>();

/** {@link isPartOfBound} for the target of a run. All its errors share one walk through the target. */
export function sentTestOf(run: {
  readonly input: object | undefined;
  readonly target: unknown;
}): ((value: object) => boolean) | undefined {
  const { input } = run;
  if (!input) return undefined;
  return (value) => getOrSet(objectsByInput, input, () => objectsIn([run.target])).has(value);
}
