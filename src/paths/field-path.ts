import { memberOfShape } from '../declare/shapes';
import { isContainer, nameOfType, UNKNOWN, type ValueType } from '../declare/value-type';
import { joinPaths, pathVariants } from '../messages/message-codes';
import type { MessageSourceResolvable } from '../messages/resolvable';
import { nameOfKey, type PathKey, pointerOf, wirePathOf, withName } from './path-keys';
import type { Root } from './root';

// Clients choose indices and map keys, so the cached paths and codes of one root have a ceiling.
const MAX_CACHED = 1000;
const MAX_CACHED_LENGTH = 200;
const rootPaths = new WeakMap<Root, FieldPath>();

/** A position in a bound object. Its wire path, pointer and codes are built on first use and cached. */
export class FieldPath {
  readonly root: Root;
  readonly keys: readonly PathKey[];
  readonly type: ValueType;
  /** The path in property names, such as `items[0].qty`. Empty at the root. */
  readonly field: string;
  #children: Map<PathKey, FieldPath> | undefined;
  #codes: Map<string, readonly string[]> | undefined;
  #wireField: string | undefined;
  #pointer: string | undefined;
  #label: MessageSourceResolvable | undefined;
  readonly #rootPath: FieldPath;
  /** On the empty path: how many paths and code lists are cached beneath it. */
  #cached = 0;

  /** The empty path, which stands for the root object itself. */
  static of(root: Root): FieldPath {
    let path = rootPaths.get(root);
    if (!path) rootPaths.set(root, (path = new FieldPath(root, [], root.type, '')));
    return path;
  }

  private constructor(
    root: Root,
    keys: readonly PathKey[],
    type: ValueType,
    field: string,
    rootPath?: FieldPath,
  ) {
    this.root = root;
    this.keys = keys;
    this.type = type;
    this.field = field;
    this.#rootPath = rootPath ?? this;
  }

  #countCached(): void {
    const rootPath = this.#rootPath;
    if (++rootPath.#cached < MAX_CACHED) return;
    rootPath.#children = rootPath.#codes = undefined;
    rootPath.#cached = 0;
  }

  /** The path of a field, an element or an entry of the value here. */
  child(key: PathKey): FieldPath {
    return this.#children?.get(key) ?? this.#createChild(key);
  }

  #createChild(key: PathKey): FieldPath {
    const isField = typeof key === 'object';
    const holder =
      memberOfShape(this.type, typeof key === 'number' ? 'array' : 'object') ?? this.type;
    const type = isField ? key.type : isContainer(holder) ? holder.element : UNKNOWN;
    const field = isField ? withName(this.field, key.property) : `${this.field}[${key}]`;
    const child = new FieldPath(this.root, [...this.keys, key], type, field, this.#rootPath);
    if (field.length <= MAX_CACHED_LENGTH && !(isField && key.order === Infinity)) {
      (this.#children ??= new Map()).set(key, child);
      this.#countCached();
    }
    return child;
  }

  /** Whether this is `other` or lies beneath it. */
  isWithin(other: FieldPath): boolean {
    return other.keys.every((key, index) => nameOfKey(key) === nameOfKey(this.keys[index]));
  }

  /** The message codes for an error here. */
  codesFor(code: string): readonly string[] {
    let codes = this.#codes?.get(code);
    if (codes) return codes;
    const { codesResolver, objectName } = this.root;
    const resolved =
      this.keys.length === 0
        ? codesResolver.resolveMessageCodes(code, objectName)
        : codesResolver.resolveMessageCodes(code, objectName, this.field, nameOfType(this.type));
    codes = Object.freeze([...resolved]);
    if (code.length <= MAX_CACHED_LENGTH) {
      (this.#codes ??= new Map()).set(code, codes);
      this.#countCached();
    }
    return codes;
  }

  /** The path in wire names. */
  get wireField(): string {
    return (this.#wireField ??= wirePathOf(this.keys));
  }

  /** The path as a JSON Pointer. */
  get pointer(): string {
    return (this.#pointer ??= pointerOf(this.keys));
  }

  /** The field's name in messages, which fills `{{field}}`. */
  get label(): MessageSourceResolvable {
    return (this.#label ??= this.#createLabel());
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
