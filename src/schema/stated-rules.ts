import { modelOf } from '../model/class-model';
import type { Constraint, JsonSchema } from '../model/constraint';
import type { DeclaredConstraint, FieldModel } from '../model/field-model';
import { Default, withParents } from '../model/groups';
import type { Class } from '../reflection/classes';
import { converted, type GroupOrder, type GroupSet } from '../rules/group-order';
import type { ValueType } from '../types/value-type';

/** No groups, and so no constraints. */
export const UNCHECKED: GroupSet = new Set();

/** All groups of an order. A valid value passes each, so a schema can ignore their sequence. */
export function allGroupsOf({ together, sequences }: GroupOrder): GroupSet {
  return new Set([together, ...sequences.flat()].flatMap((groupSet) => [...groupSet]));
}

/** The groups that the objects in a field are checked for. */
export function groupsBeneath(field: FieldModel, groups: GroupSet): GroupSet {
  return field.cascade ? allGroupsOf(converted(groups, field.conversions)) : UNCHECKED;
}

/** A constraint, or its parts, as far as they have keywords and no `when`. */
export function unconditional(constraint: DeclaredConstraint): DeclaredConstraint[] {
  if (constraint.when) return [];
  const { parts, scope, definition, fromPartial = false } = constraint;
  if (!parts) return definition.schema ? [constraint] : [];
  return parts.flatMap((part) => unconditional({ ...part, scope, fromPartial }));
}

/** The constraints that a schema can state: those of the groups that have keywords and no `when`. */
export function statedRules(
  owner: Class,
  constraints: readonly DeclaredConstraint[],
  groups: GroupSet,
): Constraint[] {
  const steps = withParents((groups.has(Default) && modelOf(owner).sequence) || []);
  return constraints
    .filter(({ groups: own, inSequence }) =>
      own.some((group) => groups.has(group) || (inSequence && steps.has(group))),
    )
    .flatMap(unconditional);
}

/** The rules under `@Each` or `@Keys`, rewritten as rules for one element or one key. */
export function rulesWithin(rules: readonly Constraint[], step: 'each' | 'keys'): Constraint[] {
  return rules.flatMap((rule) =>
    rule.scope[0] === step ? [{ ...rule, scope: rule.scope.slice(1) }] : [],
  );
}

function ownSchemas(rules: readonly Constraint[], type: ValueType): JsonSchema[] {
  return rules
    .filter(({ scope }) => scope.length === 0)
    .map(({ definition: { schema }, attributes }) => {
      // Each rule describes a value that is present. `needsValue` decides about `null` for all rules.
      const present = { ...type, nullable: false };
      return (typeof schema === 'function' ? schema(attributes, present) : schema) ?? {};
    });
}

/** The keywords of each rule, without `required: true`, which is not a JSON Schema keyword. */
export function keywordsOf(rules: readonly Constraint[], type: ValueType): JsonSchema[] {
  return ownSchemas(rules, type).map(({ required, ...keywords }) =>
    Array.isArray(required) ? { ...keywords, required } : keywords,
  );
}

/** Whether a rule refuses a value that is missing or `null`. */
export function needsValue(rules: readonly Constraint[], type: ValueType): boolean {
  return ownSchemas(rules, type).some(({ required }) => required === true);
}
