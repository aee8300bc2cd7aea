import type { RecordedError } from '../errors/object-error';
import { FieldPath } from '../paths/field-path';
import { nameOfKey, type PathKey } from '../paths/path-keys';

/** The changed parts of a stored value by name, or its path if the patch has replaced it whole. */
type Changes = Map<unknown, Changes> | FieldPath;

const pathsIn = (changes: Changes): string[] =>
  changes instanceof FieldPath ? [changes.field] : [...changes.values()].flatMap(pathsIn);

/** The state of a run that applies a patch to a stored object. */
export class Update {
  /** Makes a new copy of the stored object, without the patch. */
  readonly copyStored: () => unknown;
  /** Takes an error in place of the run, and says whether it did. Set while constraints run. */
  intercept: ((error: RecordedError) => boolean) | undefined = undefined;
  #changes: Changes = new Map();

  constructor(copyStored: () => unknown) {
    this.copyStored = copyStored;
  }

  /** The paths that the patch has set or cleared. */
  get replacedFields(): string[] {
    return pathsIn(this.#changes);
  }

  /** Records that the value at a path comes from the client alone. */
  markReplaced(path: FieldPath): void {
    const { keys } = path;
    if (keys.length === 0) this.#changes = path;
    let changes = this.#changes;
    for (const [index, key] of keys.entries()) {
      if (changes instanceof FieldPath) return;
      const isLast = index === keys.length - 1;
      const inner: Changes = isLast ? path : (changes.get(nameOfKey(key)) ?? new Map());
      changes.set(nameOfKey(key), inner);
      changes = inner;
    }
  }

  /** Whether the value at a path holds nothing of the stored object. */
  isReplaced(path: FieldPath): boolean {
    return this.#follow(path) === true;
  }

  /** The step at which a path enters a part that the patch has left as it was. */
  firstUnsent(path: FieldPath): PathKey | undefined {
    const end = this.#follow(path);
    return typeof end === 'boolean' ? undefined : end;
  }

  /** As much of a path as an error may show: it ends before the first map key that was not sent. */
  shownPath(path: FieldPath): FieldPath {
    let shown = FieldPath.of(path.root);
    for (const key of path.keys) {
      const inner = shown.child(key);
      if (typeof key === 'string' && this.firstUnsent(inner) !== undefined) return shown;
      shown = inner;
    }
    return path;
  }

  #follow({ keys }: FieldPath): PathKey | boolean {
    let changes = this.#changes;
    for (const key of keys) {
      if (changes instanceof FieldPath) break;
      const inner = changes.get(nameOfKey(key));
      if (!inner) return key;
      changes = inner;
    }
    return changes instanceof FieldPath;
  }
}
