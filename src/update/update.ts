import { FieldPath } from '../paths/field-path';
import { type PathKey, withName } from '../paths/path-keys';
import type { Baseline } from '../run/baseline';
import type { Run } from '../run/run';
import { PathTree } from './path-tree';

/** Who gave a value: the client, or the app's code, which may have built it from stored data. */
type Author = 'client' | 'app';

interface Change {
  /** Set if the value was replaced whole. Without it, only some of its parts have changed. */
  replacedBy: Author;
  /** Whether the value counts as changed because it is also in a place that has changed. */
  isShared: boolean;
  /** Whether the patch has this key. */
  isSentKey: boolean;
  /** The map keys that the patch has here, each as {@link folded} gives it. */
  sentKeys: Set<string>;
}

/** The changed parts of a value. A part that has no node is as it was stored. */
export type Changes = PathTree<Change>;

const folded = (key: string): string => key.trim().toLowerCase();

function addFields(changes: Changes, field: string, fields: string[]): string[] {
  if (changes.data.replacedBy) {
    fields.push(field);
    return fields;
  }
  for (const child of changes.children) {
    const { key } = child;
    const inner = typeof key === 'object' ? withName(field, key.property) : `${field}[${key}]`;
    addFields(child, inner, fields);
  }
  return fields;
}

/** Whether the client knows a key of a map. It knows `eur` if it has sent `EUR`. */
function isKnownKey(map: Changes | undefined, key: string): boolean {
  if (!map) return false;
  map.data.sentKeys ??= new Set(
    [...map.children].flatMap((child) =>
      child.data.isSentKey && typeof child.key === 'string' ? folded(child.key) : [],
    ),
  );
  return map.child(key)?.data.isSentKey ?? (!!map.child(key) && map.data.sentKeys.has(folded(key)));
}

/** The state of a run that applies a patch to a stored object. */
export class Update implements Baseline {
  /** Makes a new copy of the stored object, without the patch. */
  readonly copyStored: () => unknown;
  readonly changes: Changes = new PathTree();
  /** Whether the result can differ from the stored object in more than what the patch has sent. */
  mayHaveSideEffects = false;
  /** The nodes along the path that was last sent. The next one mostly differs in its last key. */
  readonly #lastSent: Changes[] = [];

  /** The update that a run applies. Only for code that runs in no other run. */
  static of(run: Run): Update {
    return run.baseline as Update;
  }

  constructor(copyStored: () => unknown) {
    this.copyStored = copyStored;
  }

  get changedFields(): string[] {
    return addFields(this.changes, '', []);
  }

  /** Records that the value under the first `depth` keys comes from the client alone. */
  markSent(keys: readonly PathKey[], depth: number): void {
    const trail = this.#lastSent;
    let index = 0;
    while (index < depth && index < trail.length && trail[index]?.key === keys[index]) index++;
    trail.length = index;
    let changes = trail.at(-1) ?? this.changes;
    for (; index < depth; index++) {
      trail.push((changes = changes.add(keys[index] as PathKey)));
      changes.data.isSentKey = true;
    }
    changes.data.replacedBy = 'client';
  }

  /** Records that the app's code has replaced the value at a path. */
  markChanged(keys: readonly PathKey[]): void {
    this.#add(keys).data.replacedBy = 'app';
  }

  /** Records that nothing is to be forgiven in the value at a path, changed or not. */
  markShared(keys: readonly PathKey[]): void {
    this.#add(keys).data.isShared = true;
  }

  #add(keys: readonly PathKey[]): Changes {
    return keys.reduce((changes, key) => changes.add(key), this.changes);
  }

  isSent({ keys }: FieldPath): boolean {
    let changes: Changes | undefined = this.changes;
    for (const key of keys)
      if (changes?.data.replacedBy !== 'client') changes = changes?.child(key);
    return changes?.data.replacedBy === 'client';
  }

  isUnchanged(keys: readonly PathKey[], depth = keys.length): boolean {
    return this.firstUnchanged(keys, depth) !== undefined;
  }

  /** The key at which a path enters a part that the patch has left as it was. */
  firstUnchanged(keys: readonly PathKey[], depth = keys.length): PathKey | undefined {
    let { changes } = this;
    for (let index = 0; index < depth; index++) {
      if (changes.data.replacedBy ?? changes.data.isShared) break;
      const inner = changes.child(keys[index] as PathKey);
      if (!inner) return keys[index];
      changes = inner;
    }
    return undefined;
  }

  /** As much of a path as an error may show: it ends before the first map key that was not sent. */
  shownPath(path: FieldPath): FieldPath {
    let shown = FieldPath.of(path.root);
    let changes: Changes | undefined = this.changes;
    for (const key of path.keys) {
      if (changes?.data.replacedBy === 'client') break;
      if (typeof key === 'string' && !isKnownKey(changes, key)) return shown;
      shown = shown.child(key);
      changes = changes?.child(key);
    }
    return path;
  }
}
