import { assertKnownKeys } from '../diagnostics/declaration-errors';

let groupCount = 0;

/** A validation group or a sequence of groups. Made by {@link group} and {@link groupSequence}. */
export class Group {
  /** The name, for messages. Groups are told apart by identity. */
  readonly name: string;
  /** @internal */
  readonly id: number = groupCount++;
  /** @internal The `extends` list, if one was given. */
  readonly parents: readonly Group[] | undefined;
  /** @internal The plain groups of a sequence, in order. */
  readonly steps: readonly Group[] | undefined;
  // Makes the type nominal, so that a class or `{ name }` is not taken for a group.
  declare private readonly brand: never;

  /** @internal */
  constructor(name: string, parents?: readonly Group[], steps?: readonly Group[]) {
    this.name = name;
    this.parents = parents;
    this.steps = steps;
  }

  toString(): string {
    return this.name;
  }
}

/** The group of every constraint that names none. */
export const Default: Group = new Group('Default', []);

/**
 * Makes a validation group. Asking for it also checks the groups that it `extends`.
 * @example
 * const OnCreate = group('OnCreate', { extends: [Default] });
 */
export function group(name: string, options: { extends?: readonly Group[] } = {}): Group {
  assertKnownKeys(`group('${name}')`, options, ['extends']);
  const parents = options.extends && plainGroups(`group('${name}')`, options.extends);
  return new Group(name, parents);
}

/**
 * Makes a sequence: its groups are checked in order, up to the first one that finds an error.
 * @example
 * const Ordered = groupSequence('Ordered', [Default, Database]);
 */
export function groupSequence(name: string, groups: readonly Group[]): Group {
  return new Group(name, undefined, stepsOf(`groupSequence('${name}')`, groups));
}

/** The plain groups of a sequence, with inner sequences replaced by their groups. */
export function stepsOf(owner: string, groups: readonly Group[]): readonly Group[] {
  const steps = checkedGroups(owner, groups).flatMap((step) => step.steps ?? [step]);
  if (steps.length === 0) throw new TypeError(`${owner} needs at least one group.`);
  return [...new Set(steps)];
}

/** Throws unless `groups` is a list of groups or sequences. */
export function checkedGroups(owner: string, groups: unknown): readonly Group[] {
  if (Array.isArray(groups) && groups.every((entry) => entry instanceof Group)) return [...groups];
  throw new TypeError(`${owner} needs a list of groups made by group() or groupSequence().`);
}

/** Throws unless `groups` is a list of groups, none of them a sequence. */
export function plainGroups(owner: string, groups: unknown): readonly Group[] {
  const checked = checkedGroups(owner, groups);
  const sequence = checked.find((entry) => entry.steps);
  if (sequence) {
    throw new TypeError(`${owner} cannot take the sequence ${sequence.name}. Name its groups.`);
  }
  return checked;
}

/** The given plain groups and all that they extend. */
export function withParents(groups: readonly Group[]): Set<Group> {
  const all = new Set(groups);
  for (const member of all) member.parents?.forEach((parent) => all.add(parent));
  return all;
}
