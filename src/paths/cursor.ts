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
  #rootPath: FieldPath | undefined = undefined;

  constructor(root: Root) {
    this.#root = root;
  }

  /** The path that the first `depth` keys make. */
  pathAt(depth: number): FieldPath {
    let path = (this.#rootPath ??= FieldPath.of(this.#root));
    for (let index = 0; index < depth; index++) path = path.child(this.keys[index] as PathKey);
    return path;
  }

  /** Moves to `path`, and returns its depth. */
  moveTo(path: FieldPath): number {
    path.keys.forEach((key, index) => (this.keys[index] = key));
    return path.keys.length;
  }
}
