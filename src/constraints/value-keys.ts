import { modelOf } from '../declare/class-model';
import { typeOfValue } from '../declare/shapes';
import { isContainer, UNKNOWN, type ValueType } from '../declare/value-type';
import { classOfInstance } from '../reflection/classes';
import { isPlainObject, tryGet } from '../reflection/properties';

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

/**
 * Gives equal values the same key. Each object is read once and without recursion, so shared,
 * deep and cyclic data take linear time. A reference that closes a cycle is compared by identity.
 */
export class ValueKeys {
  private readonly identities = new Map<unknown, string>();
  private readonly byObject = new Map<object, string | undefined>();
  private readonly byContent = new Map<string, string>();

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
    if (typeof value === 'function' || typeof value === 'symbol') return this.identityOf(value);
    if (typeof value !== 'object' || value === null) return primitiveKey(value, type);
    if (value instanceof Date) return `t${value.getTime()}`;
    if (this.byObject.has(value)) return this.byObject.get(value) ?? this.identityOf(value);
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
    let key = this.byContent.get(content);
    if (key === undefined) this.byContent.set(content, (key = `#${this.byContent.size}`));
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
    let key = this.identities.get(value);
    if (key === undefined) this.identities.set(value, (key = `@${this.identities.size}`));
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
