import { generate } from '../codegen/generate';
import { typeOfValue } from '../declare/shapes';
import { isOfKind } from '../declare/value-kinds';
import { entriesOf, type TypeOfKind, type ValueType } from '../declare/value-type';
import { Visits } from '../run/visits';
import type { Check } from './object-check';

/** Checks each object in a list or a map. */
export function containerCheck(check: Check, codegen: boolean): Check {
  const plain: Check = (container, run, depth) => {
    for (const [key, element] of entriesOf(container)) {
      if (run.stopped) return;
      run.cursor.keys[depth] = key;
      if (typeof element === 'object' && element !== null) check(element, run, depth + 1);
    }
  };
  if (!codegen) return plain;
  return generate(
    { check, plain },
    `function checkList(list, run, depth) {
      if (!Array.isArray(list)) return plain(list, run, depth);
      for (let index = 0; index < list.length && !run.stopped; index++) {
        const element = list[index];
        run.cursor.keys[depth] = index;
        if (typeof element === 'object' && element !== null) check(element, run, depth + 1);
      }
    }`,
  );
}

/** For a value without a declared type: checks it, or the objects in it if it is a list or a map. */
export function throughContainers(checkObject: Check): Check {
  const check: Check = (value, run, depth) =>
    (isOfKind(['list', 'map'], value) ? elements : checkObject)(value, run, depth);
  const elements = guardedCheck(containerCheck(check, false));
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

/** Checks a value of an `anyOf` as the member that it belongs to. */
export function memberCheck(
  union: TypeOfKind<'anyOf'>,
  plan: (member: ValueType) => Check | undefined,
): Check | undefined {
  const checks = new Map(union.members.map((member) => [member, plan(member)]));
  const first = [...checks.values()].find((check) => check !== undefined);
  if (!first) return undefined;
  // An existing object of no member is still checked, as it is in a field that is no union.
  checks.set(union, first);
  return (value, run, depth) => {
    if (typeof value === 'object') checks.get(typeOfValue(union, value))?.(value, run, depth);
  };
}
