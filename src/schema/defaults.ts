import type { Constraint } from '../model/constraint';
import { PLAIN_CONTEXT } from '../model/context';
import { type FieldModel, isDecorated } from '../model/field-model';
import { bindableFields, hasValue, sampleOf } from '../read/bindable';
import { type Class, findDescriptor } from '../reflection/classes';
import { getOwn, isObject, tryGet } from '../reflection/properties';
import type { GroupSet } from '../rules/group-order';
import { passes, preparedTest } from '../rules/value-test';
import { instanceWithDefaults } from '../serialize/written-fields';
import { tryWrite } from '../types/parsed-values';
import { classesOf, classOfValue, entriesOf, isContainer } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { STRING } from '../types/single/string';
import { isOfKind } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import { groupsBeneath, needsValue, rulesWithin, statedRules } from './stated-rules';

/** What a field holds when it is not sent. */
export interface FieldDefault {
  readonly value: unknown;
  /** Whether there is a default. `value` misses one that only a getter returns. */
  readonly exists: boolean;
  /** The value as a client would send it, if it is plain data and the same each time. */
  readonly json: unknown;
}

/** Whether the field has a setter, which may change the input before the rules see it. */
export function fieldHasSetter(owner: Class, { property }: FieldModel): boolean {
  return findDescriptor(owner, property)?.set !== undefined;
}

function jsonOf(value: unknown, declared: ValueType): unknown {
  const type = typeOfValue(declared, value);
  if (value === null) return type.nullable ? null : undefined;
  if (type.kind === 'parsed' && value !== undefined)
    return jsonOf(tryWrite(type, value), type.from);
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  if (typeof value !== 'object') {
    // A default day is most often today, which would be out of date tomorrow.
    const isData =
      typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    if (!isData || type.kind === 'localDate' || type.kind === 'localDateTime') return undefined;
    return type.format ? type.format.write(value) : value;
  }
  if (!isContainer(type) && type.kind !== 'json') return undefined;
  if (!isOfKind(['list', 'map'], value)) return undefined;
  const element = isContainer(type) ? type.element : type;
  const entries = [...entriesOf(value)].map(([key, inner]) => [key, jsonOf(inner, element)]);
  if (entries.some(([, inner]) => inner === undefined)) return undefined;
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

/** Gives the defaults of a class's fields. It compares two instances, to leave out random values. */
export function defaultsOf(owner: Class): (field: FieldModel) => FieldDefault {
  const samples = [sampleOf(owner), sampleOf(owner)] as const;
  return ({ property, type }) => {
    const values = samples.map((sample) => getOwn(sample, property));
    const [json, again] = values.map((value) => jsonOf(value, type));
    const isConstant = JSON.stringify(json) === JSON.stringify(again);
    return {
      value: values[0],
      exists: hasValue(samples[0], property),
      json: isConstant ? json : undefined,
    };
  };
}

/** Gives the defaults that `serialize` writes for the fields that a row lacks. */
export function writtenDefaultsOf(owner: Class): (field: FieldModel) => FieldDefault {
  const sample = instanceWithDefaults(owner);
  return ({ property, computed }) => {
    const exists = !computed && hasValue(sample, property);
    return { value: exists ? tryGet(sample, property) : undefined, exists, json: undefined };
  };
}

function defaultsAsText(owner: Class): string {
  const seen = new Set<unknown>();
  return JSON.stringify({ ...instanceWithDefaults(owner) }, (_, value: unknown) => {
    if (!isObject(value)) return String(value);
    if (seen.has(value)) return undefined;
    seen.add(value);
    return value instanceof Set || value instanceof Map ? [...value] : value;
  });
}

/** Whether equal input may bind to values that differ, as it does where an id defaults to a UUID. */
export function hasChangingDefault(type: ValueType, seen = new Set<Class>()): boolean {
  return classesOf(type).some((owner) => {
    if (seen.has(owner) || !isDecorated(owner)) return false;
    seen.add(owner);
    if (defaultsAsText(owner) !== defaultsAsText(owner)) return true;
    return bindableFields(owner).some((field) => hasChangingDefault(field.type, seen));
  });
}

/**
 * Whether a default is sure to break a rule, as `''` does under `@NotBlank()`, so that the field
 * has to be sent. Only tests from `prepare` are run, since an `isValid` may call a database.
 */
export function breaksRules(
  value: unknown,
  type: ValueType,
  rules: readonly Constraint[],
  groups: GroupSet,
  seen = new Set<unknown>(),
): boolean {
  if (value === undefined || value === null) return needsValue(rules, type);
  const fails = (constraint: Constraint): boolean => {
    const { types } = constraint.definition;
    const applies = constraint.scope.length === 0 && (!types || isOfKind(types, value));
    const test = applies && preparedTest(constraint, type, true);
    return test ? !passes(test, value, PLAIN_CONTEXT.clock) : false;
  };
  if (rules.some(fails)) return true;
  if (typeof value !== 'object' || seen.has(value)) return false;
  seen.add(value);
  const member = typeOfValue(type, value);
  if (isContainer(member)) {
    const [each, keys] = [rulesWithin(rules, 'each'), rulesWithin(rules, 'keys')];
    return [...entriesOf(value)].some(
      ([key, element]) =>
        breaksRules(element, member.element, each, groups, seen) ||
        breaksRules(key, STRING, keys, groups, seen),
    );
  }
  const owner = classOfValue(type, value);
  if (!owner) return false;
  return bindableFields(owner).some((field) => {
    if (field.readOnly) return false;
    const inner = getOwn(value, field.property);
    if (fieldHasSetter(owner, field) || (field.partial && inner === undefined)) return false;
    const own = statedRules(owner, field.constraints, groups);
    return breaksRules(inner, field.type, own, groupsBeneath(field, groups), seen);
  });
}
