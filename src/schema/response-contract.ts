import { getOrSet } from '../cache/get-or-set';
import { Default } from '../model/groups';
import { type GroupSet, keyOf, orderOf } from '../rules/group-order';
import type { Contract } from '../serialize/write-planner';
import { innermostType } from '../types/queries';
import { writtenDefaultsOf } from './defaults';
import { mustBeThere } from './presence';
import { allGroupsOf, groupsBeneath, statedRules } from './stated-rules';

const contracts = new Map<string, Contract>();

/** Makes a writer require the fields that the schema of a response requires. */
export function responseContract(
  requiredByDefault: boolean,
  groups: GroupSet = allGroupsOf(orderOf([Default])),
): Contract {
  return getOrSet(contracts, `${requiredByDefault} ${keyOf(groups)}`, () => ({
    requiredIn(owner) {
      const defaultOf = writtenDefaultsOf(owner);
      return (field) => {
        // A function decides about such a field, and a file is never written.
        if (field.writeOnly || innermostType(field.type).kind === 'file') return false;
        const demands = {
          at: { isRequired: false },
          groups: groupsBeneath(field, groups),
          rules: statedRules(owner, field.constraints, groups),
        };
        return mustBeThere(field, demands, defaultOf(field), requiredByDefault);
      };
    },
    beneath: (field) => responseContract(requiredByDefault, groupsBeneath(field, groups)),
  }));
}
