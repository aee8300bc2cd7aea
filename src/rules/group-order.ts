import { warnOnce } from '../diagnostics/warnings';
import { modelOf } from '../model/class-model';
import type { GroupConversion } from '../model/declarations';
import type { FieldModel } from '../model/field-model';
import { Default, type Group, withParents } from '../model/groups';
import { reachableClasses } from '../model/reachable';
import { type Class, isSubclass } from '../reflection/classes';
import { innermostType } from '../types/queries';
import type { ValueType } from '../types/value-type';

/** Plain groups that are checked together, with all that they extend. */
export type GroupSet = ReadonlySet<Group>;

/** A list of groups, expanded: those that are checked together, and the steps of each sequence. */
export interface GroupOrder {
  readonly together: GroupSet;
  readonly sequences: readonly (readonly GroupSet[])[];
}

/** A cache key that is the same for the same groups, in any order. */
export function keyOf(groups: Iterable<Group>): string {
  return Array.from(groups, ({ id }) => id)
    .sort((a, b) => a - b)
    .join();
}

/** Expands groups into their parents, and sequences into their steps. */
export function orderOf(groups: readonly Group[]): GroupOrder {
  return {
    together: withParents(groups.filter(({ steps }) => !steps)),
    sequences: groups.flatMap(({ steps }) =>
      steps ? [steps.map((step) => withParents([step]))] : [],
    ),
  };
}

/** The groups for a nested object. Kept groups are not expanded again, which could undo a conversion. */
export function converted(groupSet: GroupSet, conversions: readonly GroupConversion[]): GroupOrder {
  const applied = conversions.filter(({ from }) => groupSet.has(from));
  const kept = [...groupSet].filter((group) => !applied.some(({ from }) => from === group));
  const { together, sequences } = orderOf([...new Set(applied.map(({ to }) => to))]);
  return { together: new Set([...kept, ...together]), sequences };
}

/** Warns if the groups leave out constraints that name no group, unless they have an `extends`. */
export function warnOfUngrouped(scope: object, type: ValueType, groups: readonly Group[]): void {
  const plain = groups.flatMap((group) => group.steps ?? [group]);
  const withoutExtends = plain.find(({ parents }) => parents === undefined);
  if (!withoutExtends || withParents(plain).has(Default)) return;
  for (const owner of reachableClasses(type)) {
    const { fields, constraints } = modelOf(owner);
    const all = [...[...fields.values()].flatMap((field) => field.constraints), ...constraints];
    if (!all.some(({ groups: own }) => own.length === 1 && own[0] === Default)) continue;
    warnOnce(
      scope,
      `The group ${withoutExtends.name} leaves out ${owner.name}'s constraints that name no group. Write ` +
        `group('${withoutExtends.name}', { extends: [Default] }) to check them, or { extends: [] } if that is meant.`,
    );
    return;
  }
}

/** Warns as a route does, if a field's `convertGroup` takes `Default` away from its objects. */
export function warnOfConversions(owner: object, field: FieldModel, groupSet: GroupSet): void {
  const applied = field.conversions.filter(({ from }) => groupSet.has(from));
  if (!applied.some(({ from }) => from === Default)) return;
  warnOfUngrouped(
    owner,
    field.type,
    applied.map(({ to }) => to),
  );
}

/** Whether a field converts a group to a sequence, and may lead to another object of its class. */
export function repeatsAtEachLevel(owner: Class, { conversions, type }: FieldModel): boolean {
  if (!conversions.some(({ to }) => to.steps)) return false;
  if (innermostType(type).kind === 'unknown') return true;
  return [...reachableClasses(type)].some((nested) => isSubclass(owner, nested));
}
