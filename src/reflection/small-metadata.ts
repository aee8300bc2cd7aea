// The metadata functions of reflect-metadata, in a tenth of its size. scripts/for-bundlers.js puts
// this file in its place for bundlers. Node gets the package itself.

type Member = string | symbol | undefined;
type Entries = Map<unknown, unknown>;

const store = new WeakMap<object, Map<Member, Entries>>();

const entriesOf = (target: object, member: Member): Entries | undefined =>
  store.get(target)?.get(member);

/** The entries of the target and of its prototypes, nearest first. */
function inherited(target: object | null, member: Member): (readonly [unknown, unknown])[] {
  if (!target) return [];
  const parent = Object.getPrototypeOf(target) as object | null;
  return [...(entriesOf(target, member) ?? []), ...inherited(parent, member)];
}

function defineMetadata(key: unknown, value: unknown, target: object, member?: Member): void {
  const members = store.get(target) ?? new Map<Member, Entries>();
  const entries = members.get(member) ?? new Map<unknown, unknown>();
  store.set(target, members.set(member, entries.set(key, value)));
}

// reflect-metadata, if an app loads it later, reads what was recorded here through these functions.
if (!('defineMetadata' in (Reflect as object))) {
  Object.assign(Reflect, {
    defineMetadata,
    metadata: (key: unknown, value: unknown) => (target: object, member?: Member) =>
      defineMetadata(key, value, target, member),
    deleteMetadata: (key: unknown, target: object, member?: Member) =>
      entriesOf(target, member)?.delete(key) ?? false,
    getOwnMetadata: (key: unknown, target: object, member?: Member) =>
      entriesOf(target, member)?.get(key),
    hasOwnMetadata: (key: unknown, target: object, member?: Member) =>
      entriesOf(target, member)?.has(key) ?? false,
    getOwnMetadataKeys: (target: object, member?: Member) => [
      ...(entriesOf(target, member)?.keys() ?? []),
    ],
    getMetadata: (key: unknown, target: object, member?: Member) =>
      inherited(target, member).find(([other]) => other === key)?.[1],
    hasMetadata: (key: unknown, target: object, member?: Member) =>
      inherited(target, member).some(([other]) => other === key),
    getMetadataKeys: (target: object, member?: Member) => [
      ...new Map(inherited(target, member)).keys(),
    ],
  });
}

export {};
