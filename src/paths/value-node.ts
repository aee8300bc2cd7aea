import { isAbsent } from '../model/absent-fields';
import { allFieldsOf, type ClassModel, lacksProperty, modelOf } from '../model/class-model';
import { classAsDeclared, isLeftOut } from '../model/class-origins';
import { bareField } from '../model/field-model';
import type { Class } from '../reflection/classes';
import { getOwn, hasOnlySetter, isPlainObject } from '../reflection/properties';
import { classesOf, classOfValue, isContainer, isOpenType, tagOf } from '../types/queries';
import { memberOfShape, typeOfValue } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import type { FieldPath } from './field-path';

/** A field path, with the value that the target has there. */
export interface ValueNode {
  readonly path: FieldPath;
  readonly value: unknown;
  /** The node that holds this one. */
  readonly parent?: ValueNode;
  /** Set on a node without a parent: what binding gave to the setters at and beneath it. */
  readonly setterValues?: { get(object: object, property: string): unknown } | undefined;
  /** Set if the parent has no such field: the reason, for an error message. */
  readonly mistake?: string | undefined;
}

// No bound value is this deep, so a longer path comes from a client's map key. The rest of such
// a path is taken as one step, which bounds the recursion over its parents.
const MAX_STEPS = 1000;
const MAX_ENDS = 1000;
const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/** In an `anyOf`, the member that a step leads into, whether or not the value is of that member. */
function typeFor({ path: { type }, value }: ValueNode, name: string): ValueType {
  if (type.kind !== 'anyOf') return type;
  const isIndex = INDEX.test(name) && typeOfValue(type, value).kind !== 'map';
  return (isIndex && memberOfShape(type, 'array')) || (memberOfShape(type, 'object') ?? type);
}

/** The child node for a property name, an index or a map key. */
export function stepInto(parent: ValueNode, name: string, bracketed = false): ValueNode {
  const { path, value } = parent;
  const type = typeFor(parent, name);
  const isOpen = isOpenType(type);
  const isList = type.kind === 'list' || (isOpen && (Array.isArray(value) || value instanceof Set));
  if (INDEX.test(name) && (isList || (isOpen && bracketed && !value))) {
    const list: unknown = value instanceof Set ? [...(value as Set<unknown>)] : value;
    return { parent, path: path.child(Number(name)), value: getOwn(list, name) };
  }
  if (type.kind === 'map' || value instanceof Map || (isOpen && bracketed)) {
    const entry: unknown = value instanceof Map ? value.get(name) : getOwn(value, name);
    return { parent, path: path.child(name), value: entry };
  }
  return stepToField(parent, type, name);
}

function stepToField(parent: ValueNode, type: ValueType, name: string): ValueNode {
  const { path, value } = parent;
  const actual = isContainer(type) ? undefined : classOfValue(type, value);
  const classes = actual ? [actual] : isContainer(type) ? [] : classesOf(type);
  const modelFor = (owner: Class): ClassModel => path.root.view(owner, tagOf(type));
  const field =
    (actual && modelFor(actual).fields.get(name)) ??
    classes
      .flatMap((owner) => allFieldsOf(owner, modelFor(owner)))
      .find(({ property }) => property === name);
  if (field) return { parent, path: path.child(field), value: readProperty(parent, name) };
  const isKnown =
    type.kind === 'oneOf'
      ? name === type.tag || classesOf(type).some((owner) => !lacksProperty(owner, name, value))
      : actual
        ? !lacksProperty(actual, name, value)
        : isOpenType(type);
  const owner = actual?.name ?? (path.field || path.root.objectName);
  return {
    parent,
    path: path.child(bareField(name)),
    value: readProperty(parent, name),
    mistake: isKnown ? undefined : `${owner} has no field "${name}"`,
  };
}

function setterValuesOf({ parent, setterValues }: ValueNode): ValueNode['setterValues'] {
  return parent ? setterValuesOf(parent) : setterValues;
}

function readProperty(node: ValueNode, name: string): unknown {
  const holder = node.value;
  if (typeof holder !== 'object' || holder === null) return undefined;
  if (isPlainObject(holder) || name in Object.prototype) return getOwn(holder, name);
  if (hasOnlySetter(holder, name)) return setterValuesOf(node)?.get(holder, name);
  try {
    return (holder as Record<string, unknown>)[name];
  } catch {
    // A getter may need fields that are missing, and its error must still be reportable.
    return undefined;
  }
}

/** Follows a property path such as `items[0].qty`, whether or not the objects on the way exist. */
export function follow(start: ValueNode, pathText: string): ValueNode {
  const node = walk(start, pathText, false);
  if (pathText.indexOf(']') === pathText.lastIndexOf(']') || !mistakeBetween(start, node))
    return node;
  // If a map has both the keys `a` and `a].b`, the shorter one may have been matched by mistake.
  return walk(start, pathText, true);
}

function walk(start: ValueNode, pathText: string, prefersLongKeys: boolean): ValueNode {
  let node = start;
  for (let at = 0; at < pathText.length;) {
    if (node.path.depth >= MAX_STEPS) return stepInto(node, pathText.slice(at));
    const close =
      pathText[at] === '[' ? closingBracket(pathText, at, node.value, prefersLongKeys) : -1;
    if (close !== -1) {
      const key = pathText.slice(at + 1, close);
      // A client may send a key with quotes, which a program then puts into a path as it is.
      const quote = hasKey(node.value, key) ? -1 : closingQuote(pathText, at);
      node = stepInto(node, quote === -1 ? key : pathText.slice(at + 2, quote), true);
      at = quote === -1 ? close + 1 : quote + 2;
    } else {
      const length = pathText.slice(at + 1).search(/[.[]|$/) + 1;
      node = stepInto(node, pathText.slice(at, at + length));
      at += length;
    }
    if (pathText[at] === '.') at++;
  }
  return node;
}

function hasKey(holder: unknown, key: string): boolean {
  return holder instanceof Map
    ? holder.has(key)
    : isPlainObject(holder) && Object.hasOwn(holder, key);
}

/** Where the key ends if it is quoted, as in `prices['eur']`. Otherwise -1. */
function closingQuote(pathText: string, open: number): number {
  const quote = pathText.charAt(open + 1);
  return quote === "'" || quote === '"' ? pathText.indexOf(`${quote}]`, open + 2) : -1;
}

/** A map key may hold brackets itself, so the keys that the map has decide where it ends. */
function closingBracket(
  pathText: string,
  open: number,
  holder: unknown,
  prefersLong: boolean,
): number {
  const first = pathText.indexOf(']', open);
  if (first === -1 || first === pathText.lastIndexOf(']')) return first;
  if (!isPlainObject(holder) && !(holder instanceof Map)) return first;
  const endsHere = (key: string): boolean =>
    pathText.startsWith(`${key}]`, open + 1) &&
    '.['.includes(pathText.charAt(open + key.length + 2));
  const shortest = pathText.slice(open + 1, first);
  if (!prefersLong && hasKey(holder, shortest) && endsHere(shortest)) return first;
  // Trying each place where the key could end is quicker than reading all keys of a large map.
  const ends = holder instanceof Map ? undefined : possibleEnds(pathText, first);
  if (ends) return ends.findLast((end) => hasKey(holder, pathText.slice(open + 1, end))) ?? first;
  const keys = holder instanceof Map ? Array.from(holder.keys(), String) : Object.keys(holder);
  const key = keys.filter(endsHere).sort((a, b) => b.length - a.length)[0];
  return key === undefined ? first : open + key.length + 1;
}

/** The closing brackets that end a step, from `first` on. `undefined` if there are too many to try. */
function possibleEnds(pathText: string, first: number): number[] | undefined {
  const ends: number[] = [];
  for (let end = first; end !== -1; end = pathText.indexOf(']', end + 1)) {
    if ('.['.includes(pathText.charAt(end + 1)) && ends.push(end) > MAX_ENDS) return undefined;
  }
  return ends;
}

/** The nodes after `start`, up to and including `end`. */
export function stepsBetween(start: ValueNode, end: ValueNode): ValueNode[] {
  const steps: ValueNode[] = [];
  for (let step = end; step !== start && step.parent; step = step.parent) steps.push(step);
  return steps.reverse();
}

function mistakeBetween(start: ValueNode, end: ValueNode): string | undefined {
  return stepsBetween(start, end).find((step) => step.mistake)?.mistake;
}

/** Throws if the path from `start` to `end` names a field that a DTO class does not have. */
export function assertFieldsExist(start: ValueNode, end: ValueNode): void {
  const mistake = mistakeBetween(start, end);
  if (mistake === undefined) return;
  throw new TypeError(`Cannot use the path "${end.path.field}": ${mistake}. Use property names.`);
}

/** Whether `end` is in a field that `partialOf`, `pickOf` or `omitOf` left out of `object`. */
export function isInLeftOutField(object: ValueNode, end: ValueNode): boolean {
  // With `deep: true`, the objects on the way are partial too.
  const isDeepPartial = ({ path, value }: ValueNode): boolean => {
    const type = value && path.isWithin(object.path) ? classOfValue(path.type, value) : undefined;
    return type !== undefined && classAsDeclared(type) !== type;
  };
  const holders = [object, ...stepsBetween(object, end).filter(isDeepPartial)];
  return holders.some((holder) => leavesOut(holder, end));
}

function leavesOut(object: ValueNode, end: ValueNode): boolean {
  const type = classOfValue(object.path.type, object.value);
  let step = end.path;
  while (step.parent && step.parent.depth > object.path.depth) step = step.parent;
  const key = step.depth > object.path.depth ? step.lastKey : undefined;
  if (!type || typeof key !== 'object' || !end.path.isWithin(object.path)) return false;
  const wasSent = setterValuesOf(object)?.get(object.value as object, key.property) !== undefined;
  return !wasSent && isLeftOut(modelOf(type), object.value as object, key.property);
}

/** Whether a node is in a field that no rule may count on, such as a read-only one. */
export function isInAbsentField(end: ValueNode): boolean {
  for (let node = end; node.parent; node = node.parent) {
    const key = node.path.lastKey;
    if (typeof key === 'object' && isAbsent(key, node.parent.value)) return true;
  }
  return false;
}
