import { isContainer, nameOfType, UNKNOWN, type ValueType } from '../declare/value-type';
import type { MessageSourceResolvable } from '../messages/resolvable';
import { joinPaths, type MessageCodesResolver, pathVariants } from './message-codes';

/** The part of a request that an object is bound from. */
export type RequestPart = 'body' | 'query' | 'params' | 'headers';

/** What is bound or validated. Fixed at set-up. */
export interface Subject {
  readonly type: ValueType;
  readonly objectName: string;
  readonly codesResolver: MessageCodesResolver;
  readonly errorLimit: number;
  readonly part: RequestPart | undefined;
  /** Whether every value arrives as text, as in a form. */
  readonly isText: boolean;
}

/** A field, as a step of a path. */
export interface FieldKey {
  readonly property: string;
  readonly wireName: string;
  readonly type: ValueType;
  readonly order: number;
  /** A key that the client made up. */
  readonly stray?: boolean;
}

/** One step of a path: a field, a list index or a map key. */
export type PathKey = FieldKey | number | string;

/** The step for a key that the client made up. */
export function strayKey(name: string): FieldKey {
  return { property: name, wireName: name, type: UNKNOWN, order: Infinity, stray: true };
}

// Clients choose indices and map keys, so all remembered places share one ceiling.
const MAX_CACHED = 4000;
const MAX_CACHED_LENGTH = 200;
let roots = new WeakMap<Subject, Place>();
let cached = 0;

function countCached(): void {
  if (++cached < MAX_CACHED) return;
  roots = new WeakMap();
  cached = 0;
}

/** A position in a bound object. Its spellings are made at its first error, and then kept. */
export class Place {
  readonly subject: Subject;
  readonly keys: readonly PathKey[];
  readonly type: ValueType;
  /** The path in property names, such as `items[0].qty`. Empty at the root. */
  readonly field: string;
  #children: Map<PathKey, Place> | undefined;
  #codes: Map<string, readonly string[]> | undefined;
  #wireField: string | undefined;
  #pointer: string | undefined;
  #label: MessageSourceResolvable | undefined;

  /** The place of the subject as a whole. */
  static rootOf(subject: Subject): Place {
    let root = roots.get(subject);
    if (!root) roots.set(subject, (root = new Place(subject, [], subject.type, '')));
    return root;
  }

  private constructor(subject: Subject, keys: readonly PathKey[], type: ValueType, field: string) {
    this.subject = subject;
    this.keys = keys;
    this.type = type;
    this.field = field;
  }

  /** The place one step further in. */
  child(key: PathKey): Place {
    return this.#children?.get(key) ?? this.#createChild(key);
  }

  #createChild(key: PathKey): Place {
    const isField = typeof key === 'object';
    const type = isField ? key.type : isContainer(this.type) ? this.type.element : UNKNOWN;
    const field = isField ? withName(this.field, key.property) : `${this.field}[${key}]`;
    const child = new Place(this.subject, [...this.keys, key], type, field);
    if (field.length <= MAX_CACHED_LENGTH && !(isField && key.order === Infinity)) {
      (this.#children ??= new Map()).set(key, child);
      countCached();
    }
    return child;
  }

  /** Whether this is `other` or lies beneath it. */
  isWithin(other: Place): boolean {
    return other.keys.every((key, index) => nameOfKey(key) === nameOfKey(this.keys[index]));
  }

  /** The message codes for an error here. */
  codesFor(code: string): readonly string[] {
    let codes = this.#codes?.get(code);
    if (codes) return codes;
    const { codesResolver, objectName } = this.subject;
    const resolved =
      this.keys.length === 0
        ? codesResolver.resolveMessageCodes(code, objectName)
        : codesResolver.resolveMessageCodes(code, objectName, this.field, nameOfType(this.type));
    codes = Object.freeze([...resolved]);
    if (code.length <= MAX_CACHED_LENGTH) {
      (this.#codes ??= new Map()).set(code, codes);
      countCached();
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

  /** What `{{field}}` stands for. */
  get label(): MessageSourceResolvable {
    return (this.#label ??= this.#createLabel());
  }

  #createLabel(): MessageSourceResolvable {
    const { objectName } = this.subject;
    const last = this.keys.findLast((key) => typeof key === 'object');
    const paths = pathVariants(this.field);
    const codes = [...paths.map((path) => joinPaths(objectName, path)), ...paths, last?.property];
    // A made-up key must not fetch whichever of the app's texts it names.
    const usable = last?.stray ? [] : codes.filter((code): code is string => Boolean(code));
    return Object.freeze({
      codes: Object.freeze([...new Set(usable)]),
      defaultMessage: this.wireField || objectName,
    });
  }
}

function withName(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

function nameOfKey(key: PathKey | undefined): string | number | undefined {
  return typeof key === 'object' ? key.property : key;
}

/** A step as the input spells it. */
export function wireKeyOf(key: PathKey): string | number {
  return typeof key === 'object' ? key.wireName : key;
}

/** A path in wire names. */
export function wirePathOf(keys: readonly PathKey[]): string {
  let path = '';
  for (const key of keys) {
    path = typeof key === 'object' ? withName(path, key.wireName) : `${path}[${key}]`;
  }
  return path;
}

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** A path as a JSON Pointer in its URI fragment form (RFC 6901, section 6). */
export function pointerOf(keys: readonly PathKey[]): string {
  let pointer = '#';
  for (const key of keys) {
    const token = `${wireKeyOf(key)}`;
    pointer += /^\w*$/.test(token) ? `/${token}` : `/${escapeToken(token)}`;
  }
  return pointer;
}

function escapeToken(token: string): string {
  const escaped = token.replaceAll('~', '~0').replaceAll('/', '~1');
  // A lone surrogate has no UTF-8 form, and would make encodeURI throw.
  return encodeURI(escaped.replace(LONE_SURROGATE, '\uFFFD')).replaceAll('#', '%23');
}
