import { modelOf } from '../declare/class-model';
import type { Class } from '../declare/class';
import { isOfKind } from '../declare/value-kinds';
import { canHoldObjects, classOfValue, entriesOf, isContainer } from '../declare/value-type';
import { type Location, stepInto } from '../errors/location';
import type { Run } from '../errors/run';

/** An object that a validator can be given. */
export interface Found {
  readonly object: Location;
  readonly type: Class;
}

/**
 * The objects at a location: the one there, or the elements of a list or a map. With `deep`, also
 * all that their fields cascade to, each once: the paths through a cyclic graph are too many.
 */
export function objectsAt(start: Location, run: Run, deep: boolean): Found[] {
  const found: Found[] = [];
  const visited = new Set<unknown>();
  const visit = (location: Location): void => {
    const { place, value } = location;
    if (typeof value !== 'object' || value === null || !canHoldObjects(place.type)) return;
    if (visited.has(value) || run.isPlaceholder(value)) return;
    visited.add(value);
    const type = classOfValue(place.type, value);
    if (type) {
      found.push({ object: location, type });
      for (const field of deep ? modelOf(type).fields.values() : []) {
        if (field.cascade) visit(stepInto(location, field.property));
      }
    } else if (isContainer(place.type) || isOfKind(['list', 'map'], value)) {
      for (const [key, element] of entriesOf(value))
        visit({ place: place.child(key), value: element });
    }
    if (!deep) visited.delete(value);
  };
  visit(start);
  return found;
}
