import { converted, type GroupSet } from '../check/group-order';
import { modelOf } from '../declare/class-model';
import type { Constraint } from '../declare/constraint';
import type { Class } from '../reflection/classes';
import type { FormKey } from './form-keys';

/** What will be checked at a position, whatever else is sent. An upload may be cut short by it. */
export interface SureChecks {
  /** The groups for the objects here. */
  readonly groups: GroupSet;
  /** The constraints on the value, with their scopes counted from here. */
  readonly constraints: readonly Constraint[];
}

/** Where nothing is certain. */
export const NO_CHECKS: SureChecks = { groups: new Set(), constraints: [] };

/** The checks of a field, in an object that is checked with these groups. */
export function checksOfField(groups: GroupSet, owner: Class, key: FormKey): SureChecks {
  if (groups.size === 0 || !key.isCheckedAsRead) return NO_CHECKS;
  const { cascade, conversions, constraints } = key.field;
  const isSure = ({ when, groups: own }: Constraint): boolean =>
    !when && !modelOf(owner).sequence && own.some((group) => groups.has(group));
  return {
    groups: cascade ? converted(groups, conversions).together : NO_CHECKS.groups,
    constraints: constraints.filter(isSure),
  };
}

/** The checks of each element of a list or a map. */
export function checksOfElements({ groups, constraints }: SureChecks): SureChecks {
  return {
    groups,
    constraints: constraints
      .filter(({ scope }) => scope[0] === 'each')
      .map((constraint) => ({ ...constraint, scope: constraint.scope.slice(1) })),
  };
}
