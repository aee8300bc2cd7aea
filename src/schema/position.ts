import type { GroupSet } from '../check/group-order';
import type { Constraint } from '../declare/constraint';
import { canCheck } from '../declare/constraint-fit';
import { isScalarShape, shapesOf } from '../declare/shapes';
import type { ValueType } from '../declare/value-type';
import type { FieldFilter } from '../read/field-filter';
import { rulesWithin } from './stated-rules';

/** A position in the input, with the field lists, groups and rules that apply there. */
export interface SchemaPosition {
  readonly type: ValueType;
  readonly filter: FieldFilter;
  readonly groups: GroupSet;
  readonly rules: readonly Constraint[];
  /** Whether an object or a map that is sent here is merged into a stored one. */
  readonly isPatch: boolean;
}

/** The position of a list's elements or a map's values. `name` is a key that a field list names. */
export function positionWithin(
  { type, filter, groups, rules, isPatch }: SchemaPosition,
  element: ValueType,
  name?: string,
): SchemaPosition {
  const isMap = type.kind === 'map';
  return {
    type: element,
    filter: filter.into(isMap ? { kind: 'entry', name } : { kind: 'element' }, element),
    groups,
    rules: rulesWithin(rules, 'each'),
    // A merge patch replaces a list, so its elements have to be complete.
    isPatch: isPatch && isMap,
  };
}

/** The members of an `anyOf` that a form or a URL can reach. A `String` takes every single value. */
export function membersInText(members: readonly ValueType[]): readonly ValueType[] {
  if (!members.some(({ kind }) => kind === 'string')) return members;
  return members.filter((one) => one.kind === 'string' || !shapesOf(one).every(isScalarShape));
}

/** The positions of the members of an `anyOf`, without those that a field list keeps out. */
export function memberPositions(
  position: SchemaPosition,
  members: readonly ValueType[],
): SchemaPosition[] {
  return members.flatMap((type) => {
    const filter = position.filter.forMember(type);
    const rules = position.rules.filter((rule) => canCheck(rule, type));
    return filter.blocks(type) ? [] : { ...position, type, filter, rules };
  });
}

/** Whether the rules here see the stored value with the changes applied, and not what was sent. */
export function isMerged({ type, isPatch }: SchemaPosition): boolean {
  return isPatch && ['object', 'oneOf', 'map', 'json'].includes(type.kind);
}
