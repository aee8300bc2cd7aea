import { modelOf } from '../model/class-model';
import { isDecorated } from '../model/field-model';
import { type Class, classOfInstance } from '../reflection/classes';
import { shallowCopy, tryGet } from '../reflection/properties';
import { membersOf } from '../types/shapes';
import { assignFields, tryCreate } from '../values/copy';

type Instance = Record<string, unknown>;

/**
 * The nested objects of the sample instances that are made here. If an app's instance holds one of
 * them, its class gives all instances the same object, as `address = DEFAULT_ADDRESS` does.
 */
const defaults = new WeakSet<object>();
const sampled = new WeakMap<Class, boolean>();

function addNestedObjects(holder: object): void {
  for (const { property, type } of modelOf(classOfInstance(holder)).fields.values()) {
    const holdsDto = membersOf(type).some(({ kind }) => kind === 'object');
    const value = holdsDto ? tryGet(holder, property) : undefined;
    if (typeof value !== 'object' || value === null || defaults.has(value)) continue;
    defaults.add(value);
    addNestedObjects(value);
  }
}

/** Notes the defaults of a class. Gives `false` if its constructor needs arguments. */
function learnDefaults(type: Class): boolean {
  if (!sampled.has(type)) {
    const sample = isDecorated(type) ? tryCreate(type) : {};
    if (sample) addNestedObjects(sample);
    sampled.set(type, sample !== undefined);
  }
  return sampled.get(type) === true;
}

function copyOf(original: object): object {
  const type = classOfInstance(original);
  // Only the constructor can give the copy its #private members.
  const copy = tryCreate(type) ?? (Object.create(type.prototype as object) as Instance);
  // A setter may change a list or a Set in place.
  assignFields(original as Instance, copy, shallowCopy);
  // The copy shares what is nested in it with the original.
  addNestedObjects(original);
  return copy;
}

/** The object to bind nested input onto: `nested`, or a copy if other instances may hold it too. */
export function unshared(nested: object, holder: object): object {
  const isKnown = learnDefaults(classOfInstance(holder));
  return isKnown && !defaults.has(nested) && !Object.isFrozen(nested) ? nested : copyOf(nested);
}
