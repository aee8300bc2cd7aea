import { warnOnce } from '../diagnostics/warnings';
import { classOfInstance } from '../reflection/classes';
import { descriptorOf, hasOnlySetter } from '../reflection/properties';
import type { Run } from '../run/run';

/** The value that the rules of a field check, where reading it may run the class's own code. */
export function readField(object: object, property: string, run: Run): unknown {
  let value: unknown;
  try {
    value = (object as Record<string, unknown>)[property];
  } catch (error) {
    // A getter such as `this.#email.toLowerCase()` throws until its setter has had a value.
    const given = run.setterValues?.get(object, property);
    const isMissing = given === undefined || given === null;
    if (isMissing && error instanceof TypeError && descriptorOf(object, property)?.set)
      return given;
    throw error;
  }
  // A field called `valueOf` that was never set is missing, whatever it inherits.
  if (typeof value === 'function' && property in Object.prototype) return undefined;
  if (value !== undefined || !hasOnlySetter(object, property)) return value;
  if (!run.input) {
    const type = classOfInstance(object);
    const what = `${type.name}.${property} has only a setter, so it counts as missing`;
    warnOnce(type, `${what} on an object that is not being bound. Add a getter.`);
  }
  return run.setterValues?.get(object, property);
}
