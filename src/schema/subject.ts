import type { Constraint } from '../model/constraint';
import { canCheck } from '../model/constraint-fit';
import type { Position } from '../positions/position';
import type { GroupSet } from '../rules/group-order';
import { hasKeys, isOpenType } from '../types/queries';
import { isScalarShape, shapesOf } from '../types/shapes';
import type { Side } from './settings';
import { rulesWithin } from './stated-rules';

/** What a schema is written for: a position, with the groups and the rules that apply there. */
export interface Subject {
  readonly at: Position;
  readonly groups: GroupSet;
  readonly rules: readonly Constraint[];
  /** Whether an object or a map that is sent here is merged into a stored one. */
  readonly isPatch: boolean;
}

/** The elements of a list or a `Json` value, or the values of a map. `key` is one that a field list names. */
export function elementOf({ at, groups, rules, isPatch }: Subject, key?: string): Subject {
  return {
    at: isOpenType(at.type) ? at.withType(at.type, undefined) : at.element(key),
    groups,
    rules: rulesWithin(rules, 'each'),
    // A merge patch replaces a list, so its elements have to be complete.
    isPatch: isPatch && at.type.kind === 'map',
  };
}

/** The members of an `anyOf` that can be sent. In a form or a URL, a `String` takes every single value. */
export function membersFor(subject: Subject, side: Side): Subject[] {
  const { members } = subject.at;
  const isString = ({ type }: Position): boolean => type.kind === 'string';
  const isHidden = (member: Position): boolean =>
    side === 'text' &&
    members.some(isString) &&
    !isString(member) &&
    shapesOf(member.type).every(isScalarShape);
  return members
    .filter((member) => !member.isBlocked && !isHidden(member))
    .map((at) => ({
      ...subject,
      at,
      rules: subject.rules.filter((rule) => canCheck(rule, at.type)),
    }));
}

/** Whether the rules here see the stored value with the changes applied, and not what was sent. */
export function isMerged({ at: { type }, isPatch }: Subject): boolean {
  return isPatch && (hasKeys(type) || type.kind === 'json');
}
