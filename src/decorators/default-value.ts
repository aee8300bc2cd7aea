import { isDecorated } from '../model/field-model';
import { resolveType } from '../model/resolve-type';
import { classOfInstance } from '../reflection/classes';
import { isObject, isPlainObject } from '../reflection/properties';
import { classOfValue } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { assignFields, copyValue, type InstanceCopier } from '../values/copy';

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

const DEFAULTS: InstanceCopier = {
  classOf: (type, value) => classOfValue(type ?? UNKNOWN, value),
  fill: assignFields,
};

/** Gives a function that makes a field's default, so that no two instances share a mutable one. */
export function defaultFactory(value: unknown, type: unknown): (() => unknown) | undefined {
  if (value === undefined || typeof value === 'function')
    return value as (() => unknown) | undefined;
  if (!isObject(value)) return () => value;
  assertCopyable(value);
  // Not resolved yet, as `() => Dto` may name a class that is declared further down.
  let resolved: ValueType | undefined;
  return () => copyValue(value, (resolved ??= resolveType(type)), DEFAULTS);
}
