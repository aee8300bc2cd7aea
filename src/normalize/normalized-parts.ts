import { modelOf } from '../declare/class-model';
import { tryCreate } from '../declare/copy';
import type { FieldModel } from '../declare/field-model';
import { hasSetter } from '../read/setters';
import type { Class } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { classOfValue, entriesOf, isContainer, isOfType } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import type { ValueType } from '../types/value-type';

/** Where a list, a map or a DTO lies in a normalized value. The value itself has no place. */
export interface Place {
  readonly holder: Place | undefined;
  readonly key: string | number;
}

/** A DTO in a normalized value that a copy would have to take something over from. */
export interface FoundObject {
  readonly object: object;
  readonly place: Place | undefined;
  readonly fields: readonly DataField[];
  /** Set if the walk did not go on into the object's own value for the normalized field. */
  readonly isLast: boolean;
}

/** What a walk over a normalized value has found. */
export interface Parts {
  /** All DTOs. */
  readonly objects: object[];
  readonly tracked: FoundObject[];
  /** The parts that are not of their declared types. */
  readonly mistyped: Set<unknown>;
}

interface DataField {
  readonly field: FieldModel;
  /** A getter need not give the type that its setter takes. */
  readonly isAccessor: boolean;
}

const placeOf = (holder: Place | undefined, key: Place['key'] | undefined): Place | undefined =>
  key === undefined ? undefined : { holder, key };

const dataFields = new WeakMap<Class, DataField[]>();

function dataFieldsOf(owner: Class): DataField[] {
  let fields = dataFields.get(owner);
  if (fields) return fields;
  const sample = tryCreate(owner) ?? (owner.prototype as object);
  fields = [...modelOf(owner).fields.values()].flatMap((field) => {
    const isAccessor = hasSetter(sample, field.property) || field.property in Object.prototype;
    return field.computed ? [] : { field, isAccessor };
  });
  dataFields.set(owner, fields);
  return fields;
}

/**
 * Walks a value of a normalized field. In a recursive class, such as a `Node` with a normalized
 * `next: Node`, each level walking all beneath it would be quadratic. So `levels` says how often
 * the walk may pass through that field again.
 */
export function partsOf(root: unknown, normalized: FieldModel, levels: number, run: Run): Parts {
  const parts: Parts = { objects: [], tracked: [], mistyped: new Set() };
  /** The objects that hold others. Only those can close a cycle. */
  const holders = new Set<object>();
  const visit = (
    value: unknown,
    declared: ValueType,
    holder: Place | undefined,
    key: Place['key'] | undefined,
    left: number,
  ): void => {
    if (typeof value !== 'object' || value === null) return;
    const type = typeOfValue(declared, value);
    if (isContainer(type)) {
      const place = placeOf(holder, key);
      const { element } = type;
      for (const [index, one] of entriesOf(value)) {
        const isAbsent = one === undefined || (one === null && element.kind !== 'json');
        if (isAbsent ? one === undefined || !element.nullable : !isOfType(element, one))
          parts.mistyped.add(one);
        visit(one, element, place, index, left);
      }
      return;
    }
    const owner = type.kind === 'unknown' ? undefined : classOfValue(type, value);
    if (!owner || holders.has(value)) return;
    const fields = dataFieldsOf(owner);
    parts.objects.push(value);
    let isTracked = run.unbound?.fieldsOf(value) !== undefined;
    for (const { field, isAccessor } of fields) {
      isTracked ||= isAccessor && run.setterValues !== undefined;
      const one = tryGet(value, field.property);
      // Whether a field may be missing is for its constraints to say.
      if (one === undefined || one === null) continue;
      if (!isAccessor && !isOfType(field.type, one)) parts.mistyped.add(one);
      const isAgain = isSameField(field, normalized);
      isTracked ||= isAgain && left === 0;
      if (typeof one !== 'object' || (isAgain && left === 0)) continue;
      holders.add(value);
      visit(one, field.type, placeOf(holder, key), field.property, isAgain ? left - 1 : left);
    }
    if (isTracked)
      parts.tracked.push({
        object: value,
        place: placeOf(holder, key),
        fields,
        isLast: left === 0,
      });
  };
  visit(root, normalized.type, undefined, undefined, levels);
  return parts;
}

/** Whether two fields are one declaration. Each subclass has a model of its own for it. */
export function isSameField(a: Partial<FieldModel>, b: FieldModel): boolean {
  return a.property === b.property && a.normalizers?.[0] === b.normalizers[0];
}
