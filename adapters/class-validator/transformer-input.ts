import {
  type Class,
  getOwn,
  isContainer,
  isDecorated,
  isPlainObject,
  modelOf,
  UndecodableText,
  type ValueType,
} from '../../src/extension-api';
import { adaptedClassOf, isOmitted } from './adapted-class';
import type { Position } from './position';

type Data = Record<string, unknown>;

const hasParts = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

/** Whether the objects and lists of the input nest more than `levels` deep. */
export function isDeeperThan(input: object, levels: number): boolean {
  if (levels <= 0) return true;
  return Object.values(input).some((value) => hasParts(value) && isDeeperThan(value, levels - 1));
}

/** The first string in the input whose bytes could not be decoded. */
export function undecodableIn(input: unknown): UndecodableText | undefined {
  if (input instanceof UndecodableText) return input;
  return hasParts(input) ? Object.values(input).map(undecodableIn).find(Boolean) : undefined;
}

/** Whether a form has a file at this value. One inside a nested DTO is left to that DTO's reader. */
export function holdsFile(input: unknown, type: ValueType): boolean {
  if (!hasParts(input)) return Object.prototype.toString.call(input) === '[object File]';
  if (!Array.isArray(input) && (type.kind === 'object' || type.kind === 'oneOf')) return false;
  const inner = isContainer(type) ? type.element : type;
  return Object.values(input).some((value) => holdsFile(value, inner));
}

/** Takes a key out of class-transformer's loop. A `@Transform` can still read it from `obj`. */
export function hide(data: Data, key: string): void {
  if (Object.hasOwn(data, key)) Object.defineProperty(data, key, { enumerable: false });
}

function classAt({ type }: Position, input: Data): Class | undefined {
  if (type.kind !== 'oneOf') return type.kind === 'object' ? type.class : undefined;
  const tag = getOwn(input, type.tag);
  return typeof tag === 'object' ? undefined : type.members.get(String(tag));
}

function copyEntries(input: Data, copy: (value: unknown, key: string) => unknown): Data {
  const data: Data = {};
  for (const key of Object.keys(input)) {
    // class-transformer binds neither, but would take `constructor` for the object's class.
    if (key !== '__proto__' && key !== 'constructor') data[key] = copy(input[key], key);
  }
  return data;
}

function copyValue(input: unknown, position?: Position, hides = false): unknown {
  if (input instanceof UndecodableText) return input.toString();
  if (Array.isArray(input)) return input.map((one) => copyValue(one, position?.element(), hides));
  if (!isPlainObject(input)) return input;
  if (position?.type.kind === 'map')
    return copyEntries(input, (value, key) => copyValue(value, position.element(key), hides));
  const type = position && classAt(position.object, input);
  if (type) return copyObject(input, type, position.object, hides);
  return copyEntries(input, (value) => copyValue(value));
}

/**
 * Copies an object for class-transformer, which changes its input. Blocked keys are left out.
 * `hides` keeps it from the fields that this library reads, unless a `@Transform` may need them.
 */
export function copyObject(input: Data, type: Class, position: Position, hides: boolean): Data {
  const properties = [...(adaptedClassOf(type)?.values() ?? [])];
  const { fields, ignored, leftOut } = modelOf(type);
  const data = copyEntries(input, (value, key) => {
    const own = properties.find(({ field }) => field.wireName === key);
    if (!own || own.isMoved) return copyValue(value);
    return copyValue(value, position.field(own.field), hides && !own.hasTransform);
  });
  if (hides && isDecorated(type)) {
    const moved = [...fields.values()].flatMap(({ property, wireName }) => [property, wireName]);
    const theirs = properties.filter((one) => !one.isMoved && !isOmitted(type, one));
    for (const key of properties.length > 0 ? [...moved, ...leftOut] : Object.keys(data)) {
      if (!theirs.some(({ field }) => field.wireName === key)) hide(data, key);
    }
  }
  for (const key of ignored) delete data[key];
  for (const { field, isMoved, hasTransform, isExposed } of properties) {
    const { property, wireName } = field;
    if (position.field(field).isBlocked) {
      delete data[property];
      delete data[wireName];
    } else if (isMoved && hasTransform && Object.hasOwn(data, wireName)) {
      const shown = { value: data[wireName], enumerable: true, writable: true, configurable: true };
      Object.defineProperty(data, isExposed ? wireName : property, shown);
    }
  }
  return data;
}
