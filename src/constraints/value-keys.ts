import { memoOfPass } from '../cache/pass-memo';
import { modelOf } from '../model/class-model';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject, tryGet } from '../reflection/properties';
import { tryWrite } from '../types/parsed-values';
import { isContainer } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';

/** An object that is being read, with the keys of the parts that have been read so far. */
interface Frame {
  readonly object: object;
  /** Tells lists, sets, maps and each class apart, so that they never have the same key. */
  readonly sort: string;
  readonly parts: readonly unknown[];
  /** The declared type of each part, or one type for all parts. */
  readonly types: readonly ValueType[] | ValueType;
  readonly layout: 'sequence' | 'set' | 'pairs';
  readonly keys: string[];
}

/** What all comparisons of one pass share. */
interface Known {
  readonly identities: Map<unknown, string>;
  readonly byContent: Map<string, string>;
  /** Without it, a tree with `@UniqueElements` on its children would be read again at each level. */
  readonly byInstance: Map<object, string>;
}

const nothingKnown = (): Known => ({
  identities: new Map(),
  byContent: new Map(),
  byInstance: new Map(),
});

// Content up to this length is its own key, which saves an entry for each small object.
const SHORT_CONTENT = 24;

/**
 * Gives equal values the same key. Each object is read once and without recursion, so shared,
 * deep and cyclic data take linear time. A reference that closes a cycle is compared by identity.
 */
export class ValueKeys {
  private readonly known = memoOfPass(nothingKnown);
  private readonly byObject = new Map<object, string | undefined>();
  /** Once set, keys depend on where reading began, so they are not shared. */
  private hasCycle = false;

  /**
   * `holder` is the list or object that contains the values. A reference back to it is not
   * followed.
   */
  constructor(holder: object) {
    this.byObject.set(holder, undefined);
  }

  /** The key of a value of a declared type. Keys of two `ValueKeys` cannot be compared. */
  keyOf(value: unknown, type: ValueType): string {
    const path: Frame[] = [];
    let key = this.enter(value, type, path);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const { parts, types, keys } = visit;
      if (key !== undefined) keys.push(key);
      if (keys.length < parts.length) {
        const partType = 'kind' in types ? types : types[keys.length];
        key = this.enter(parts[keys.length], partType ?? UNKNOWN, path);
      } else {
        path.pop();
        key = this.leave(visit);
      }
    }
    return key as string;
  }

  // Returns the value's key if it is known at once. Otherwise adds a frame to `path` to read its
  // parts.
  private enter(value: unknown, declared: ValueType, path: Frame[]): string | undefined {
    const type = typeOfValue(declared, value);
    const written = type.kind === 'parsed' ? tryWrite(type, value) : undefined;
    if (type.kind === 'parsed' && written !== undefined)
      return this.enter(written, type.from, path);
    if (typeof value === 'function' || typeof value === 'symbol') return this.identityOf(value);
    if (typeof value !== 'object' || value === null) return primitiveKey(value, type);
    if (value instanceof Date) return `t${value.getTime()}`;
    const key = this.known.byInstance.get(value) ?? this.byObject.get(value);
    if (key !== undefined) return key;
    if (this.byObject.has(value)) {
      this.hasCycle = true;
      return this.identityOf(value);
    }
    const visit = this.frameOf(value, isContainer(type) ? type.element : UNKNOWN);
    if (!visit) return this.identityOf(value);
    this.byObject.set(value, undefined);
    path.push(visit);
    return undefined;
  }

  private leave({ object, sort, layout, keys }: Frame): string {
    const entries = layout === 'pairs' ? joinPairs(keys) : keys;
    if (layout !== 'sequence') entries.sort();
    const content = `${sort}(${entries.join()})`;
    const { byContent, byInstance } = this.known;
    let key = content.length <= SHORT_CONTENT ? content : byContent.get(content);
    if (key === undefined) byContent.set(content, (key = `#${byContent.size}`));
    // The key of a list or a record also depends on the type that it was read as.
    if (sort.startsWith('@') && !this.hasCycle) byInstance.set(object, key);
    this.byObject.set(object, key);
    return key;
  }

  private frameOf(object: object, element: ValueType): Frame | undefined {
    const visit = (
      sort: string,
      layout: Frame['layout'],
      parts: Frame['parts'],
      types: Frame['types'] = element,
    ): Frame => ({ object, sort, layout, parts, types, keys: [] });

    if (Array.isArray(object)) return visit('list', 'sequence', object);
    if (object instanceof Set) return visit('set', 'set', [...object]);
    if (object instanceof Map) {
      const entries = [...object];
      const types = entries.flatMap(() => [UNKNOWN, element]);
      return visit('map', 'pairs', entries.flat(), types);
    }
    if (object instanceof Uint8Array) return visit('bytes', 'sequence', [object.join()]);

    const type = isPlainObject(object) ? undefined : classOfInstance(object);
    const fields = type && modelOf(type).fields;
    const names = new Set(Object.keys(object));
    // `Object.keys` misses `accessor` fields, so add the declared ones.
    for (const field of fields?.values() ?? []) if (!field.computed) names.add(field.property);
    // An instance without properties, such as a RegExp, may have hidden state, so compare it by
    // identity.
    if (type && names.size === 0) return undefined;
    const parts: unknown[] = [];
    const types: ValueType[] = [];
    for (const name of names) {
      const part = tryGet(object, name);
      if (part === undefined) continue;
      parts.push(name, part);
      types.push(UNKNOWN, fields?.get(name)?.type ?? element);
    }
    return visit(type ? this.identityOf(type) : 'record', 'pairs', parts, types);
  }

  private identityOf(value: unknown): string {
    const { identities } = this.known;
    let key = identities.get(value);
    if (key === undefined) identities.set(value, (key = `@${identities.size}`));
    return key;
  }
}

function primitiveKey(value: unknown, type: ValueType): string {
  if (typeof value !== 'string') return `=${String(value ?? null)}`;
  const canonical = type.def.single?.canonical?.(value);
  const text = canonical ?? value;
  // The length shows where the string ends, even if it holds the separators of a longer key.
  return `${canonical === undefined ? 's' : 'c'}${text.length}:${text}`;
}

function joinPairs(keys: readonly string[]): string[] {
  const pairs: string[] = [];
  for (let index = 0; index < keys.length; index += 2) {
    pairs.push(`${keys[index]}>${keys[index + 1]}`);
  }
  return pairs;
}
