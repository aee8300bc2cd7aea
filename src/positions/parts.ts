import type { FieldModel } from '../model/field-model';
import { isPlainObject, tryGet } from '../reflection/properties';
import { classOfValue, entriesOf, isCompound } from '../types/queries';
import { isOfKind } from '../types/value-kinds';
import {
  byKind,
  type CompoundKind,
  type KindTable,
  type TypeOfKind,
  type ValueType,
} from '../types/value-type';
import type { Position } from './position';

/** Gets one field, element or entry of a value. */
export type VisitPart = (key: FieldModel | number | string, part: unknown, at: Position) => void;

type PartsTable = KindTable<[value: object, at: Position, visit: VisitPart], boolean, CompoundKind>;

function visitFields(type: ValueType, value: object, at: Position, visit: VisitPart): boolean {
  const owner = Array.isArray(value) ? undefined : classOfValue(type, value);
  if (!owner) return false;
  const { all, tag } = at.fieldsOf(owner);
  for (const inner of all) {
    if (!inner.field.computed) visit(inner.field, tryGet(value, inner.field.property), inner);
  }
  // A class without fields, such as a `URL` that a converter makes, is a single value.
  return all.length > 0 || tag !== undefined;
}

function visitEntries(
  type: TypeOfKind<'list' | 'map'>,
  value: object,
  at: Position,
  visit: VisitPart,
): boolean {
  if (!isOfKind([type.kind], value)) return false;
  for (const [key, part] of entriesOf(value))
    visit(key, part, at.element(typeof key === 'string' ? key : undefined));
  return true;
}

const PARTS: PartsTable = {
  object: visitFields,
  oneOf: visitFields,
  list: visitEntries,
  map: visitEntries,
  json(_type, value, at, visit) {
    if (!isPlainObject(value)) return false;
    for (const [key, part] of Object.entries(value)) visit(key, part, at);
    return true;
  },
  unknown: () => false,
  parsed: () => false,
  // A value of a member is visited as that member's, so this one is of none.
  anyOf: () => false,
};

/**
 * Visits what a value holds, one level down. Gives `false` if it has no parts, or is not of its
 * declared type, as a value in an old row may be. The caller recurses, and deals with cycles.
 */
export function forEachPart(value: unknown, position: Position, visit: VisitPart): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const at = position.narrow(value);
  return isCompound(at.type) && byKind(PARTS, at.type, value, at, visit);
}
