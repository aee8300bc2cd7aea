import { getOrSet } from '../cache/get-or-set';
import { modelOf } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import { forEachPart } from '../positions/parts';
import type { FieldPosition, Position } from '../positions/position';
import { hasSetter } from '../read/setters';
import type { Class } from '../reflection/classes';
import { isObject } from '../reflection/properties';
import type { Run } from '../run/run';
import { classOfValue, isOfType, isOpenType } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { tryCreate } from '../values/copy';

/** Where a list, a map or a DTO lies in a normalized value. The value itself has no place. */
export interface Place {
  readonly holder: Place | undefined;
  readonly key: string | number;
}

/** A DTO in a normalized value that a copy would have to take something over from. */
export interface TrackedObject {
  readonly object: object;
  readonly place: Place | undefined;
  readonly fields: readonly FieldPosition[];
  /** Set if the walk did not go on into the object's own value for the normalized field. */
  readonly isLast: boolean;
}

/** What a walk over a normalized value has found. */
export interface Survey {
  /** All DTOs. */
  readonly objects: object[];
  readonly tracked: TrackedObject[];
  /** The parts that are not of their declared types. */
  readonly mistyped: Set<unknown>;
}

const accessorsByClass = new WeakMap<Class, ReadonlySet<string>>();

/** The fields whose getters need not give the type that their setters take. */
function accessorsOf(owner: Class): ReadonlySet<string> {
  return getOrSet(accessorsByClass, owner, () => {
    const sample = tryCreate(owner) ?? (owner.prototype as object);
    const properties = [...modelOf(owner).fields.keys()];
    return new Set(properties.filter((one) => hasSetter(sample, one) || one in Object.prototype));
  });
}

function fitsElement(element: unknown, type: ValueType): boolean {
  return element === null ? type.nullable : element !== undefined && isOfType(type, element);
}

/**
 * Walks a value of a normalized field. In a recursive class, such as a `Node` with a normalized
 * `next: Node`, each level walking all beneath it would be quadratic. So `levels` says how often
 * the walk may pass through that field again.
 */
export function surveyOf(
  root: unknown,
  normalized: FieldPosition,
  levels: number,
  run: Run,
): Survey {
  const parts: Survey = { objects: [], tracked: [], mistyped: new Set() };
  /** The objects that hold others. Only those can close a cycle. */
  const holders = new Set<object>();
  const visit = (
    value: unknown,
    position: Position,
    place: Place | undefined,
    left: number,
  ): void => {
    if (!isObject(value) || holders.has(value) || isOpenType(position.type)) return;
    const at = position.narrow(value);
    const owner = classOfValue(at.type, value);
    const accessors = owner && accessorsOf(owner);
    const table = owner && at.fieldsOf(owner);
    let isTracked =
      run.unbound?.fieldsOf(value) !== undefined || (!!accessors?.size && !!run.setterValues);
    forEachPart(value, at, (key, part, inner) => {
      if (typeof key !== 'object') {
        if (!fitsElement(part, inner.type)) parts.mistyped.add(part);
        if (isObject(part)) visit(part, inner, { holder: place, key }, left);
        return;
      }
      // Whether a field may be missing is for its constraints to say. Nothing converts an extension's.
      if (part === undefined || part === null || !table?.model.fields.has(key.property)) return;
      if (!accessors?.has(key.property) && !isOfType(inner.type, part)) parts.mistyped.add(part);
      const isAgain = isSameField(key, normalized.field);
      isTracked ||= isAgain && left === 0;
      if (!isObject(part) || (isAgain && left === 0)) return;
      holders.add(value);
      visit(part, inner, { holder: place, key: key.property }, isAgain ? left - 1 : left);
    });
    if (!table) return;
    parts.objects.push(value);
    if (isTracked)
      parts.tracked.push({ object: value, place, fields: table.own, isLast: left === 0 });
  };
  visit(root, normalized, undefined, levels);
  return parts;
}

/** Whether two fields are one declaration. Each subclass has a model of its own for it. */
export function isSameField(a: Partial<FieldModel>, b: FieldModel): boolean {
  return a.property === b.property && a.normalizers?.[0] === b.normalizers[0];
}
