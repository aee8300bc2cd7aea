import { allFieldsOf } from '../src/model/class-model';
import { setOwn } from '../src/reflection/properties';
import { classesOf, tagOf } from '../src/types/queries';
import type { ValueType } from '../src/types/value-type';

function declares(type: ValueType, name: string): boolean {
  if (type.kind === 'map' || tagOf(type) === name) return true;
  return classesOf(type).some((owner) =>
    allFieldsOf(owner).some(({ property, wireName }) => name === property || name === wireName),
  );
}

/** A copy of an instance. Its methods and accessors use the original, which has the `#` fields. */
function copyOf(instance: object): object {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  const copy = Object.create(prototype, Object.getOwnPropertyDescriptors(instance)) as object;
  let holder = prototype;
  while (holder && holder !== Object.prototype) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (name === 'constructor' || Object.hasOwn(copy, name)) continue;
      Object.defineProperty(copy, name, {
        configurable: true,
        get(): unknown {
          const member: unknown = Reflect.get(instance, name);
          return typeof member === 'function' ? member.bind(instance) : member;
        },
        set: (value: unknown) => void Reflect.set(instance, name, value),
      });
    }
    holder = Object.getPrototypeOf(holder) as object | null;
  }
  return copy;
}

/**
 * The new `req.params`: the bound object, with the parameters that its type does not declare.
 * Those go on a copy, so that `bound()` has only the declared fields.
 */
export function withOtherParams(bound: object, type: ValueType, params: object): object {
  const others = Object.entries(params).filter(([name]) => !declares(type, name));
  if (others.length === 0) return bound;
  const copy = copyOf(bound) as Record<string, unknown>;
  for (const [name, value] of others) setOwn(copy, name, value);
  return copy;
}
