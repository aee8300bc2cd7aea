import { getOwn, isPlainObject } from '../declare/class';
import { lacksProperty, modelOf } from '../declare/class-model';
import { isLeftOut } from '../declare/derived-classes';
import { bareField } from '../declare/field-model';
import { classesOf, classOfValue, isContainer, isOpenType } from '../declare/value-type';
import type { Place } from './place';

/** A place, with the value that the target has there. */
export interface Location {
  readonly place: Place;
  readonly value: unknown;
  /** The location that this one was reached from. */
  readonly parent?: Location;
  /** Why the step to here is a mistake, if it is one. */
  readonly mistake?: string | undefined;
}

// No bound value is deeper. A path that is has a client's key in it, and each step costs more.
const MAX_STEPS = 1000;
const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/** The location one step further in. The name is a property, an index or a map key. */
export function stepInto(parent: Location, name: string, bracketed = false): Location {
  const { place, value } = parent;
  const { type } = place;
  const isOpen = isOpenType(type);
  const isList = type.kind === 'list' || (isOpen && (Array.isArray(value) || value instanceof Set));
  if (INDEX.test(name) && (isList || (isOpen && bracketed && !value))) {
    const list: unknown = value instanceof Set ? [...(value as Set<unknown>)] : value;
    return { parent, place: place.child(Number(name)), value: getOwn(list, name) };
  }
  if (type.kind === 'map' || value instanceof Map || (isOpen && bracketed)) {
    const entry: unknown = value instanceof Map ? value.get(name) : getOwn(value, name);
    return { parent, place: place.child(name), value: entry };
  }
  return stepToField(parent, name);
}

function stepToField(parent: Location, name: string): Location {
  const { place, value } = parent;
  const { type } = place;
  const actual = isContainer(type) ? undefined : classOfValue(type, value);
  const classes = actual ? [actual] : isContainer(type) ? [] : classesOf(type);
  const field = classes.map((owner) => modelOf(owner).fields.get(name)).find(Boolean);
  const isKnown =
    type.kind === 'oneOf'
      ? name === type.tag || classesOf(type).some((owner) => !lacksProperty(owner, name, value))
      : actual
        ? !lacksProperty(actual, name, value)
        : isOpenType(type);
  const owner = actual?.name ?? (place.field || place.subject.objectName);
  return {
    parent,
    place: place.child(field ?? bareField(name)),
    value: readProperty(value, name),
    mistake: isKnown || field ? undefined : `${owner} has no field "${name}"`,
  };
}

function readProperty(holder: unknown, name: string): unknown {
  if (typeof holder !== 'object' || holder === null) return undefined;
  if (isPlainObject(holder) || name in Object.prototype) return getOwn(holder, name);
  try {
    return (holder as Record<string, unknown>)[name];
  } catch {
    // A getter may need fields that are missing, and its error must still be reportable.
    return undefined;
  }
}

/** Follows a property path such as `items[0].qty`, whether or not the objects on the way exist. */
export function follow(start: Location, path: string): Location {
  const location = walk(start, path, false);
  if (path.indexOf(']') === path.lastIndexOf(']') || !mistakeBetween(start, location))
    return location;
  // With the keys `a` and `a].b`, a client can make the shorter one seem to be meant.
  return walk(start, path, true);
}

function walk(start: Location, path: string, prefersLongKeys: boolean): Location {
  let location = start;
  for (let at = 0; at < path.length;) {
    if (location.place.keys.length >= MAX_STEPS) return stepInto(location, path.slice(at));
    const close = path[at] === '[' ? closingBracket(path, at, location.value, prefersLongKeys) : -1;
    if (close !== -1) {
      location = stepInto(location, path.slice(at + 1, close), true);
      at = close + 1;
    } else {
      const length = path.slice(at + 1).search(/[.[]|$/) + 1;
      location = stepInto(location, path.slice(at, at + length));
      at += length;
    }
    if (path[at] === '.') at++;
  }
  return location;
}

/** A map key may hold brackets itself, so the keys that the map has decide where it ends. */
function closingBracket(path: string, open: number, holder: unknown, prefersLong: boolean): number {
  const first = path.indexOf(']', open);
  if (first === -1 || first === path.lastIndexOf(']')) return first;
  if (!isPlainObject(holder) && !(holder instanceof Map)) return first;
  const endsHere = (key: string): boolean =>
    path.startsWith(`${key}]`, open + 1) && '.['.includes(path.charAt(open + key.length + 2));
  const shortest = path.slice(open + 1, first);
  const has = holder instanceof Map ? holder.has(shortest) : Object.hasOwn(holder, shortest);
  if (!prefersLong && has && endsHere(shortest)) return first;
  const keys = holder instanceof Map ? Array.from(holder.keys(), String) : Object.keys(holder);
  const key = keys.filter(endsHere).sort((a, b) => b.length - a.length)[0];
  return key === undefined ? first : open + key.length + 1;
}

/** The locations on the way from `start`, which is left out, to `end`. */
export function stepsBetween(start: Location, end: Location): Location[] {
  const steps: Location[] = [];
  for (let step = end; step !== start && step.parent; step = step.parent) steps.unshift(step);
  return steps;
}

function mistakeBetween(start: Location, end: Location): string | undefined {
  return stepsBetween(start, end).find((step) => step.mistake)?.mistake;
}

/** Throws if the way from `start` to `end` names a field that a DTO class does not have. */
export function assertFieldsExist(start: Location, end: Location): void {
  const mistake = mistakeBetween(start, end);
  if (mistake === undefined) return;
  throw new TypeError(`Cannot use the path "${end.place.field}": ${mistake}. Use property names.`);
}

/** Whether `end` is in a field that `partialOf`, `pickOf` or `omitOf` left out of `object`. */
export function isInLeftOutField(object: Location, end: Location): boolean {
  const type = classOfValue(object.place.type, object.value);
  const key = end.place.keys[object.place.keys.length];
  if (!type || typeof key !== 'object' || !end.place.isWithin(object.place)) return false;
  return isLeftOut(modelOf(type), object.value as object, key.property);
}
