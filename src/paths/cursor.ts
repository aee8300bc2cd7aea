import { FieldPath } from './field-path';
import type { PathKey } from './path-keys';
import type { Root } from './root';

// V8 shares the elements of an array of literals, and would have to copy them at the first store.
const NO_KEY = '';

/**
 * The current position in an object graph. Readers and checks store one key for each level and
 * pass the depth on, so valid input costs one array write for each step and builds no path.
 */
export class PathCursor {
  /** Only the first `depth` keys are current. Filled in advance, so that stores need not grow it. */
  readonly keys: PathKey[] = [NO_KEY, NO_KEY, NO_KEY, NO_KEY];
  readonly #root: Root;
  /** The paths that were last made, by depth. The elements of a list share those above them. */
  #paths: FieldPath[] | undefined = undefined;

  constructor(root: Root) {
    this.#root = root;
  }

  /** The path that the first `depth` keys make. */
  pathAt(depth: number): FieldPath {
    const paths = (this.#paths ??= [FieldPath.of(this.#root)]);
    let path = paths[0] as FieldPath;
    for (let index = 0; index < depth; index++) {
      const key = this.keys[index] as PathKey;
      const last = paths[index + 1];
      const isSame = last !== undefined && last.parent === path && last.lastKey === key;
      path = isSame ? last : (paths[index + 1] = path.child(key));
    }
    return path;
  }

  /** Moves to `path`, and returns its depth. */
  moveTo(path: FieldPath): number {
    const paths = (this.#paths ??= [FieldPath.of(this.#root)]);
    for (let step = path; step.parent; step = step.parent) {
      this.keys[step.depth - 1] = step.lastKey as PathKey;
      paths[step.depth] = step;
    }
    return path.depth;
  }
}
