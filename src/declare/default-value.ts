import { classOfInstance } from '../reflection/classes';
import { isPlainObject, setOwn } from '../reflection/properties';
import { modelOf } from './class-model';
import { isDecorated } from './field-model';
import { resolveType } from './resolve-type';
import { typeOfValue } from './shapes';
import { classOfValue, isContainer, UNKNOWN, type ValueType } from './value-type';

type Instance = Record<string, unknown>;

const isObject = (value: unknown): value is Instance => typeof value === 'object' && value !== null;

function assertCopyable(value: unknown, holders: readonly object[] = []): void {
  if (!isObject(value) || value instanceof Date) return;
  const isData =
    Array.isArray(value) || isPlainObject(value) || isDecorated(classOfInstance(value));
  if (!isData || holders.includes(value)) {
    throw new TypeError(
      'optional: this default cannot be copied for each instance. Write { default: () => ... }.',
    );
  }
  for (const inner of Object.values(value)) assertCopyable(inner, [...holders, value]);
}

/** A deep copy, in which an object literal that stands for a DTO becomes an instance of it. */
function copyOf(value: unknown, declared: ValueType): unknown {
  const type = typeOfValue(declared, value);
  if (!isObject(value)) return value;
  if (value instanceof Date) return new Date(value);
  const element = isContainer(type) ? type.element : UNKNOWN;
  if (Array.isArray(value)) return value.map((inner) => copyOf(inner, element));
  const owner = classOfValue(type, value);
  const copy = owner ? new (owner as new () => Instance)() : {};
  const fields = owner && modelOf(owner).fields;
  for (const [key, inner] of Object.entries(value)) {
    setOwn(copy, key, copyOf(inner, fields?.get(key)?.type ?? element));
  }
  return copy;
}

/** Gives a function that makes a field's default, so that no two instances share a mutable one. */
export function defaultFactory(value: unknown, type: unknown): (() => unknown) | undefined {
  if (value === undefined || typeof value === 'function')
    return value as (() => unknown) | undefined;
  if (!isObject(value)) return () => value;
  assertCopyable(value);
  // Not resolved yet, as `() => Dto` may name a class that is declared further down.
  let resolved: ValueType | undefined;
  return () => copyOf(value, (resolved ??= resolveType(type)));
}
