import { warnOnce } from '../diagnostics/warnings';
import type { Constraint } from '../model/constraint';
import { leavesOf } from '../model/constraint-fit';
import type { FieldModel } from '../model/field-model';
import type { Class } from '../reflection/classes';
import { memberOfShape, membersOf } from '../types/shapes';
import { fitsKinds } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';

const fits = ({ definition: { types } }: Constraint, type: ValueType): boolean =>
  !types || fitsKinds(types, type);

/**
 * For a union such as `anyOf(String, [String])`, the client chooses between one value and a list of
 * them. This warns if only one of the two has rules for such a value, since the other gets past them.
 */
export function warnOfOneSidedRules(owner: Class, field: FieldModel): void {
  const { type, constraints } = field;
  const list = type.kind === 'anyOf' ? memberOfShape(type, 'array') : undefined;
  if (list?.kind !== 'list') return;
  // Two enums or two classes are different types, and a DTO's own rules run in both places.
  const single = membersOf(type).find(({ kind }) => kind === list.element.kind);
  if (!single || ['enum', 'object', 'oneOf'].includes(single.kind)) return;
  const rulesAt = (scope: string): Constraint[] =>
    constraints
      .filter((constraint) => constraint.scope.join() === scope)
      .flatMap(leavesOf)
      .filter((rule) => fits(rule, single));
  const [own, each] = [rulesAt(''), rulesAt('each')];
  const forSingleOnly = own.find((rule) => !fits(rule, list));
  const unmatched = each.find(({ definition }) => !own.some((it) => it.definition === definition));
  const where = `${owner.name}.${field.property}`;
  if (forSingleOnly && each.length === 0) {
    const { name } = forSingleOnly.definition;
    warnOnce(
      owner,
      `${where}: @${name} does not check a list's elements. Add @Each(${name}(...)).`,
    );
  } else if (unmatched && !forSingleOnly) {
    const { name } = unmatched.definition;
    warnOnce(owner, `${where}: @Each(${name}(...)) does not check a single value. Add @${name}.`);
  }
}
