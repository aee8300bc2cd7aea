import { converted, type GroupOrder, type GroupSet } from '../check/group-order';
import { modelOf } from '../declare/class-model';
import type { Constraint, JsonSchema } from '../declare/constraint';
import type { DeclaredConstraint, FieldModel } from '../declare/field-model';
import { Default, withParents } from '../declare/groups';
import type { ValueType } from '../declare/value-type';
import type { Class } from '../reflection/classes';

/** No groups, and so no constraints. */
export const UNCHECKED: GroupSet = new Set();

/** The groups that a valid value has passed. Their order only decides which errors are seen. */
export function allGroupsOf({ together, sequences }: GroupOrder): GroupSet {
  return new Set([together, ...sequences.flat()].flatMap((groupSet) => [...groupSet]));
}

/** The groups that the objects in a field are checked for. */
export function groupsBeneath(field: FieldModel, groups: GroupSet): GroupSet {
  return field.cascade ? allGroupsOf(converted(groups, field.conversions)) : UNCHECKED;
}

function unconditional(constraint: Constraint): Constraint[] {
  if (constraint.when) return [];
  const { parts, scope, definition } = constraint;
  if (!parts) return definition.schema ? [constraint] : [];
  return parts.flatMap((part) => unconditional({ ...part, scope }));
}

/** Those of a class's constraints that always hold for the groups, and that have keywords. */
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

/** The rules that reach into a list or a map by this step, as rules for what they reach. */
export function rulesWithin(rules: readonly Constraint[], step: 'each' | 'keys'): Constraint[] {
  return rules.flatMap((rule) =>
    rule.scope[0] === step ? [{ ...rule, scope: rule.scope.slice(1) }] : [],
  );
}

function ownSchemas(rules: readonly Constraint[], type: ValueType): JsonSchema[] {
  return rules
    .filter(({ scope }) => scope.length === 0)
    .map(({ definition: { schema }, attributes }) => {
      // Whether null is allowed is decided for all rules together.
      const present = { ...type, nullable: false };
      return (typeof schema === 'function' ? schema(attributes, present) : schema) ?? {};
    });
}

/** The keywords of each rule for a value that is there. */
export function keywordsOf(rules: readonly Constraint[], type: ValueType): JsonSchema[] {
  return ownSchemas(rules, type).map(({ required, ...keywords }) =>
    Array.isArray(required) ? { ...keywords, required } : keywords,
  );
}

/** Whether a rule refuses a value that is missing or `null`. */
export function needsValue(rules: readonly Constraint[], type: ValueType): boolean {
  return ownSchemas(rules, type).some(({ required }) => required === true);
}
