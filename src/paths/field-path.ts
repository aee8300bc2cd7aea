import { joinPaths, pathVariants } from '../messages/message-codes';
import type { MessageSourceResolvable } from '../messages/resolvable';
import { isContainer, nameOfType } from '../types/queries';
import { memberOfShape, type Shape } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { nameOfKey, type PathKey, pointerOf, wirePathOf, withName } from './path-keys';
import type { Root } from './root';

// Clients choose indices and map keys, so the cached paths and codes of one root have a ceiling.
const MAX_CACHED = 1000;
const MAX_CACHED_LENGTH = 200;
const rootPaths = new WeakMap<Root, FieldPath>();

/** Caching these would let one long list push out all other paths, again and again. */
const isLateIndex = (key: number | string): boolean => typeof key === 'number' && key >= 200;

function keysOf(path: FieldPath): PathKey[] {
  const keys: PathKey[] = [];
  for (let step = path; step.parent; step = step.parent) keys.push(step.lastKey as PathKey);
  return keys.reverse();
}

/** What is worked out for a path on first use. Most paths need none of it. */
class Details {
  keys: readonly PathKey[] | undefined = undefined;
  codes: Map<string, readonly string[]> | undefined = undefined;
  wireField: string | undefined = undefined;
  pointer: string | undefined = undefined;
  label: MessageSourceResolvable | undefined = undefined;
}

/** The paths that are cached for a root. A full cache is replaced by an empty one. */
interface Cache {
  readonly rootPath: FieldPath;
  size: number;
}

function elementTypeOf(type: ValueType, shape: Shape): ValueType {
  const holder = memberOfShape(type, shape) ?? type;
  if (holder.kind === 'parsed') return elementTypeOf(holder.from, shape);
  return isContainer(holder) ? holder.element : UNKNOWN;
}

/**
 * A position in a bound object: its parent's position and one more key. Making one takes the same
 * time at any depth and under keys of any length, since its texts are built on first use.
 */
export class FieldPath {
  readonly root: Root;
  /** The path of what holds the value. The root has none. */
  readonly parent: FieldPath | undefined;
  /** The step from the parent. */
  readonly lastKey: PathKey | undefined;
  /** The number of keys. */
  readonly depth: number;
  /** Whether its declaration forbids showing a value here. It is worked out at the first error. */
  isSecret: boolean | undefined = undefined;
  #field: string | undefined;
  #children: Map<PathKey, FieldPath> | undefined;
  #details: Details | undefined;
  /** The cache that holds this path, if one does. */
  #cache: Cache | undefined;

  /** The empty path, which stands for the root object itself. */
  static of(root: Root): FieldPath {
    let path = rootPaths.get(root);
    if (!path) {
      rootPaths.set(root, (path = new FieldPath(root, undefined, undefined)));
      path.#cache = { rootPath: path, size: 0 };
    }
    return path;
  }

  private constructor(root: Root, parent: FieldPath | undefined, lastKey: PathKey | undefined) {
    this.root = root;
    this.parent = parent;
    this.lastKey = lastKey;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  #known(): Details {
    return (this.#details ??= new Details());
  }

  /** The steps from the root. */
  get keys(): readonly PathKey[] {
    return (this.#known().keys ??= keysOf(this));
  }

  /** The declared type of the value here. */
  get type(): ValueType {
    const { parent, lastKey } = this;
    if (!parent) return this.root.type;
    if (typeof lastKey === 'object') return lastKey.type;
    return elementTypeOf(parent.type, typeof lastKey === 'number' ? 'array' : 'object');
  }

  /** The path in property names, such as `items[0].qty`. Empty at the root. */
  get field(): string {
    const { parent, lastKey } = this;
    if (!parent) return '';
    return (this.#field ??=
      typeof lastKey === 'object'
        ? withName(parent.field, lastKey.property)
        : `${parent.field}[${lastKey}]`);
  }

  /** The path of a field, an element or an entry of the value here. */
  child(key: PathKey): FieldPath {
    return this.#children?.get(key) ?? this.#createChild(key);
  }

  #createChild(key: PathKey): FieldPath {
    const child = new FieldPath(this.root, this, key);
    const cache = this.#cache;
    const mayRecur = typeof key === 'object' ? key.order !== Infinity : !isLateIndex(key);
    if (cache && cache.size < MAX_CACHED && mayRecur && child.field.length <= MAX_CACHED_LENGTH) {
      (this.#children ??= new Map()).set(key, child);
      child.#cache = cache;
      this.#countCached();
    }
    return child;
  }

  #countCached(): void {
    const cache = this.#cache;
    if (!cache || ++cache.size !== MAX_CACHED) return;
    const { rootPath } = cache;
    rootPath.#details = rootPath.#children = undefined;
    rootPath.#cache = { rootPath, size: 0 };
  }

  /** Whether this is `other` or lies beneath it. */
  isWithin(other: FieldPath): boolean {
    if (this.depth > other.depth) return (this.parent as FieldPath).isWithin(other);
    if (this.depth < other.depth) return false;
    if (this === other || !this.parent) return true;
    return (
      nameOfKey(this.lastKey) === nameOfKey(other.lastKey) &&
      this.parent.isWithin(other.parent as FieldPath)
    );
  }

  /** The message codes for an error here. */
  codesFor(code: string): readonly string[] {
    let codes = this.#details?.codes?.get(code);
    if (codes) return codes;
    const { codesResolver, objectName } = this.root;
    const resolved =
      this.depth === 0
        ? codesResolver.resolveMessageCodes(code, objectName)
        : codesResolver.resolveMessageCodes(code, objectName, this.field, nameOfType(this.type));
    codes = Object.freeze([...resolved]);
    if (code.length <= MAX_CACHED_LENGTH) {
      (this.#known().codes ??= new Map()).set(code, codes);
      this.#countCached();
    }
    return codes;
  }

  /** The path in wire names. */
  get wireField(): string {
    return (this.#known().wireField ??= wirePathOf(this.keys));
  }

  /** The path as a JSON Pointer. */
  get pointer(): string {
    return (this.#known().pointer ??= pointerOf(this.keys));
  }

  /** The field's name in messages, which fills `{{field}}`. */
  get label(): MessageSourceResolvable {
    return (this.#known().label ??= this.#createLabel());
  }

  #createLabel(): MessageSourceResolvable {
    const { objectName } = this.root;
    const last = this.keys.findLast((key) => typeof key === 'object');
    const paths = pathVariants(this.field);
    const codes = [...paths.map((path) => joinPaths(objectName, path)), ...paths, last?.property];
    // The client chose an undeclared key, so looking it up would reveal any of the app's messages.
    const usable = last?.undeclared ? [] : codes.filter((code): code is string => Boolean(code));
    return Object.freeze({
      codes: Object.freeze([...new Set(usable)]),
      defaultMessage: this.wireField || objectName,
    });
  }
}
