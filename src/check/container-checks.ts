import { Visits } from '../run/visits';
import { entriesOf } from '../types/queries';
import { isOfKind } from '../types/value-kinds';
import type { Check } from './object-check';

/** Checks each object in a list or a map. */
export function containerCheck(check: Check): Check {
  return (container, run, depth) => {
    for (const [key, element] of entriesOf(container)) {
      if (run.stopped) return;
      run.cursor.keys[depth] = key;
      if (typeof element === 'object' && element !== null) check(element, run, depth + 1);
    }
  };
}

/** For a value without a declared type: checks it, or the objects in it if it is a list or a map. */
export function throughContainers(checkObject: Check): Check {
  const check: Check = (value, run, depth) =>
    (isOfKind(['list', 'map'], value) ? elements : checkObject)(value, run, depth);
  const elements = guardedCheck(containerCheck(check));
  return check;
}

/** Makes a check safe for object graphs that have cycles or share objects. */
export function guardedCheck(check: Check): Check {
  return (object, run, depth) => {
    const visits = (run.visits ??= new Visits());
    const visit = visits.enter(check, object);
    if (!visit) return;
    const { failures } = run;
    check(object, run, depth);
    // An object with errors is reported under each path that leads to it, up to the error limit.
    // Nothing would limit its async rules, so those run under the first path only.
    visits.leave(visit, depth > 0 && run.failures === failures);
  };
}
