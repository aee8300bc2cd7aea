import type { FieldPath } from './field-path';
import { nameOfKey } from './path-keys';

interface Node<V> {
  value: V | undefined;
  children: Map<string, Node<V>> | undefined;
}

const nameOf = (path: FieldPath): string => `${nameOfKey(path.lastKey)}`;

/**
 * Values by path, in a tree of the paths' keys. A `Map` by path text would read a long map key
 * again for each element beneath it.
 */
export class PathMap<V> {
  readonly #root: Node<V> = { value: undefined, children: undefined };
  /** The last path that was looked up at each depth. Its siblings then take one step each. */
  readonly #recent: { path: FieldPath; node: Node<V> | undefined }[] = [];

  get(path: FieldPath): V | undefined {
    return this.#nodeAt(path)?.value;
  }

  set(path: FieldPath, value: V): void {
    this.#createdAt(path).value = value;
  }

  #nodeAt(path: FieldPath): Node<V> | undefined {
    if (!path.parent) return this.#root;
    const recent = this.#recent[path.depth - 1];
    if (recent?.path === path) return recent.node;
    const node = this.#nodeAt(path.parent)?.children?.get(nameOf(path));
    this.#recent[path.depth - 1] = { path, node };
    return node;
  }

  #createdAt(path: FieldPath): Node<V> {
    let node = this.#nodeAt(path);
    if (node) return node;
    const parent = this.#createdAt(path.parent as FieldPath);
    node = { value: undefined, children: undefined };
    (parent.children ??= new Map()).set(nameOf(path), node);
    this.#recent[path.depth - 1] = { path, node };
    return node;
  }
}

/** Paths without repeats, in the order of adding. They are indexed only when they are read. */
export class PathSet {
  #added: FieldPath[] = [];
  readonly #paths: FieldPath[] = [];
  readonly #index = new PathMap<true>();

  add(path: FieldPath): void {
    this.#added.push(path);
  }

  has(path: FieldPath): boolean {
    this.#update();
    return this.#index.get(path) === true;
  }

  get paths(): readonly FieldPath[] {
    this.#update();
    return this.#paths;
  }

  #update(): void {
    if (this.#added.length === 0) return;
    for (const path of this.#added) {
      if (this.#index.get(path)) continue;
      this.#index.set(path, true);
      this.#paths.push(path);
    }
    this.#added = [];
  }
}
