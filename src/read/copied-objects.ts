import { modelOf } from '../declare/class-model';
import { typeOfValue } from '../declare/shapes';
import {
  classesOf,
  classOfValue,
  entriesOf,
  isContainer,
  type ValueType,
} from '../declare/value-type';
import { tryGet } from '../reflection/properties';
import type { Run } from '../run/run';

type Keys = readonly (string | number)[];

interface Found {
  readonly keys: Keys;
  readonly properties: readonly string[];
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The DTOs in a value, each with the keys that lead to it. */
function objectsIn(
  value: unknown,
  declared: ValueType,
  keys: Keys = [],
  found = new Map<object, Found>(),
): Map<object, Found> {
  const type = typeOfValue(declared, value);
  if (!isObject(value) || found.has(value) || classesOf(type).length === 0) return found;
  if (isContainer(type)) {
    for (const [key, element] of entriesOf(value))
      objectsIn(element, type.element, [...keys, key], found);
    return found;
  }
  const owner = classOfValue(type, value);
  const fields = owner
    ? [...modelOf(owner).fields.values()].filter(({ computed }) => !computed)
    : [];
  found.set(value, { keys, properties: fields.map(({ property }) => property) });
  for (const { property, type: inner } of fields)
    objectsIn(tryGet(value, property), inner, [...keys, property], found);
  return found;
}

/** In a list that has become shorter, the last element stands in, so that no error is lost. */
function valueAt(root: unknown, keys: Keys): unknown {
  return keys.reduce((value: unknown, key) => {
    if (Array.isArray(value) && typeof key === 'number')
      return value[Math.min(key, value.length - 1)] as unknown;
    return isObject(value) ? tryGet(value, `${key}`) : undefined;
  }, root);
}

/**
 * What a run knows about a bound object, such as that a field was sent as `null`, is kept by the
 * object's identity. Call this before code that may copy the objects in a value, and the function
 * that it gives with the result: each copy takes over from the object that was in its place.
 */
export function trackCopies(
  before: unknown,
  type: ValueType,
  run: Run,
): ((after: unknown) => void) | undefined {
  const { unbound, setterValues } = run;
  if (!unbound?.affectsChecks && !setterValues) return undefined;
  const originals = objectsIn(before, type);
  return (after) => {
    const results = objectsIn(after, type);
    for (const [original, { keys, properties }] of originals) {
      const copy = results.has(original) ? undefined : valueAt(after, keys);
      if (!isObject(copy) || originals.has(copy)) continue;
      unbound
        ?.fieldsOf(original)
        ?.forEach((reason, property) => unbound.addField(copy, property, reason));
      for (const property of properties) {
        const value = setterValues?.get(original, property);
        if (value !== undefined) setterValues?.set(copy, property, value);
      }
    }
  };
}
