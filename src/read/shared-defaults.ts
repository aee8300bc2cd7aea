import { modelOf } from '../declare/class-model';
import { isDecorated } from '../declare/field-model';
import { membersOf } from '../declare/shapes';
import { type Class, classOfInstance } from '../reflection/classes';
import { descriptorOf, shallowCopy, tryGet } from '../reflection/properties';

type Instance = Record<string, unknown>;

/** The nested objects of instances that never leave this file. Another that has one shares it. */
const defaults = new WeakSet<object>();
const sampled = new WeakMap<Class, boolean>();

function create(type: Class): Instance | undefined {
  try {
    return new (type as new () => Instance)();
  } catch {
    return undefined;
  }
}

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
    const sample = isDecorated(type) ? create(type) : {};
    if (sample) addNestedObjects(sample);
    sampled.set(type, sample !== undefined);
  }
  return sampled.get(type) === true;
}

function copyOf(original: object): object {
  const type = classOfInstance(original);
  // Only the constructor can give the copy its #private members.
  const copy = create(type) ?? (Object.create(type.prototype as object) as Instance);
  for (const key of new Set([...Object.keys(original), ...modelOf(type).fields.keys()])) {
    const { set, writable, value } = descriptorOf(copy, key) ?? { writable: true };
    // A setter may change a list or a Set in place.
    const given = shallowCopy(tryGet(original, key));
    // An arrow function in a field is tied to the instance that made it.
    if (typeof value !== 'function' && (set ? given !== undefined : writable)) copy[key] = given;
  }
  // The copy shares what is nested in it with the original.
  addNestedObjects(original);
  return copy;
}

/** The object to bind nested input onto: `nested`, or a copy if other instances may hold it too. */
export function unshared(nested: object, holder: object): object {
  const isKnown = learnDefaults(classOfInstance(holder));
  return isKnown && !defaults.has(nested) && !Object.isFrozen(nested) ? nested : copyOf(nested);
}
