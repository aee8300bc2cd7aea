import { modelOf, reachableClasses } from '../declare/class-model';
import type { GroupConversion } from '../declare/declarations';
import { Default, type Group, withParents } from '../declare/groups';
import type { ValueType } from '../declare/value-type';
import { warnOnce } from '../diagnostics/warnings';

/** Plain groups that are checked together, with all that they extend. */
export type GroupSet = ReadonlySet<Group>;

/** What a list of groups asks for: one selection, and sequences of selections. */
export interface GroupOrder {
  readonly together: GroupSet;
  readonly sequences: readonly (readonly GroupSet[])[];
}

/** Equal for equal selections. */
export function keyOf(groups: Iterable<Group>): string {
  return Array.from(groups, ({ id }) => id)
    .sort((a, b) => a - b)
    .join();
}

/** Spells out groups and sequences. */
export function orderOf(groups: readonly Group[]): GroupOrder {
  return {
    together: withParents(groups.filter(({ steps }) => !steps)),
    sequences: groups.flatMap(({ steps }) =>
      steps ? [steps.map((step) => withParents([step]))] : [],
    ),
  };
}

/** What is asked of a nested object. A group that is not converted brings no parents back in. */
export function converted(groupSet: GroupSet, conversions: readonly GroupConversion[]): GroupOrder {
  const applied = conversions.filter(({ from }) => groupSet.has(from));
  const kept = [...groupSet].filter((group) => !applied.some(({ from }) => from === group));
  const { together, sequences } = orderOf([...new Set(applied.map(({ to }) => to))]);
  return { together: new Set([...kept, ...together]), sequences };
}

/** Warns if the groups leave out constraints that name no group, unless that is stated as meant. */
export function warnOfUngrouped(scope: object, type: ValueType, groups: readonly Group[]): void {
  const plain = groups.flatMap((group) => group.steps ?? [group]);
  const vague = plain.find(({ parents }) => parents === undefined);
  if (!vague || withParents(plain).has(Default)) return;
  for (const owner of reachableClasses(type)) {
    const { fields, constraints } = modelOf(owner);
    const all = [...[...fields.values()].flatMap((field) => field.constraints), ...constraints];
    if (!all.some(({ groups: own }) => own.length === 1 && own[0] === Default)) continue;
    warnOnce(
      scope,
      `The group ${vague.name} leaves out ${owner.name}'s constraints that name no group. Write ` +
        `group('${vague.name}', { extends: [Default] }) to check them, or { extends: [] } if that is meant.`,
    );
    return;
  }
}
