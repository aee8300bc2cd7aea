import { annotationOf } from '../../../src/decorators/decorator';
import type { FormField } from '../../../src/forms/form-fields';
import type { Constraint } from '../../../src/model/constraint';
import { contextOf, type PlanConfig } from '../../../src/plan/plan-config';
import { findDescriptor } from '../../../src/reflection/classes';
import { converted, type GroupSet, orderOf } from '../../../src/rules/group-order';
import { rulesWithin } from '../../../src/schema/stated-rules';
import { BeanValidator } from '../../../src/validators/bean-validator';

/** What will be checked at a position, whatever else is sent. An upload may be cut short by it. */
export interface SureChecks {
  /** The groups for the objects here. */
  readonly groups: GroupSet;
  /** The constraints on the value, with their scopes counted from here. */
  readonly constraints: readonly Constraint[];
}

const NO_CHECKS: SureChecks = { groups: new Set(), constraints: [] };

/** The checks of a whole form. */
export function checksOfRoot({ settings, validators }: PlanConfig): SureChecks {
  // An earlier validator could replace the file before its constraints see it.
  if (typeof settings.groups === 'function' || !(validators[0] instanceof BeanValidator))
    return NO_CHECKS;
  return { groups: orderOf(contextOf(settings).groups).together, constraints: [] };
}

/** The checks of a field, in an object that is checked with these groups. */
export function checksOfField({ groups }: SureChecks, { field, table }: FormField): SureChecks {
  const { property, cascade, conversions, constraints, normalizers } = field;
  const seesOtherValue =
    !table.model.fields.has(property) ||
    normalizers.length > 0 ||
    findDescriptor(table.owner, property)?.set;
  if (groups.size === 0 || seesOtherValue) return NO_CHECKS;
  const isSure = ({ when, groups: own }: Constraint): boolean =>
    !when && !table.model.sequence && own.some((group) => groups.has(group));
  const kept = conversions.length === 0 ? groups : converted(groups, conversions).together;
  return { groups: cascade ? kept : NO_CHECKS.groups, constraints: constraints.filter(isSure) };
}

/** The checks of each element of a list or a map. */
export function checksOfElements({ groups, constraints }: SureChecks): SureChecks {
  return { groups, constraints: rulesWithin(constraints, 'each') };
}

/** The uses of a built-in constraint on the value itself. An app's own may have the same name. */
export function usesOf(decorator: unknown, { constraints }: SureChecks): Constraint[] {
  const builtIn = annotationOf('form', decorator).constraints?.[0]?.definition;
  return constraints.filter(({ definition, scope }) => definition === builtIn && !scope.length);
}
