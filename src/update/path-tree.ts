import { nameOfKey, type PathKey } from '../paths/path-keys';

/**
 * Data by path. It is looked up one key at a time, since joining the keys into a string would copy
 * a long map key once for each value beneath it.
 */
export class PathTree<T extends object> {
  readonly data: Partial<T> = {};
  /** The last key of this node's path. The root has none. */
  readonly key: PathKey | undefined;
  #children: Map<unknown, PathTree<T>> | undefined = undefined;

  constructor(key?: PathKey) {
    this.key = key;
  }

  /** In the order in which they were added. */
  get children(): Iterable<PathTree<T>> {
    return this.#children?.values() ?? [];
  }

  child(key: PathKey): PathTree<T> | undefined {
    return this.#children?.get(nameOfKey(key));
  }

  /** The child under a key, which is added if there is none. */
  add(key: PathKey): PathTree<T> {
    let child = this.child(key);
    if (!child) (this.#children ??= new Map()).set(nameOfKey(key), (child = new PathTree(key)));
    return child;
  }

  /** The node under the first `depth` keys. */
  find(keys: readonly PathKey[], depth = keys.length, from = 0): PathTree<T> | undefined {
    return from === depth ? this : this.child(keys[from] as PathKey)?.find(keys, depth, from + 1);
  }
}
