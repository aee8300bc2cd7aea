import { ownDeclarations } from '../model/declarations';
import { foreignPropertiesOf } from '../model/foreign-rules';
import { type Class, findDescriptor, lineageOf, mixins } from '../reflection/classes';

/** The properties that a class declares as fields. Unlike its model, this resolves no `() => Dto`. */
export function declaredProperties(type: Class): string[] {
  return lineageOf(type).flatMap((owner) => {
    const mixin = mixins.get(owner);
    const own = [...(ownDeclarations(owner)?.members ?? [])]
      .filter(
        ([, { isMethod, annotations }]) => !isMethod && !annotations.some((one) => one.ignored),
      )
      .map(([property]) => property);
    return [...(mixin ? declaredProperties(mixin) : []), ...own, ...foreignPropertiesOf(owner)];
  });
}

const hidingGetters = new WeakSet<object>();

/** Whether an accessor was added to a derived class only to hide the default of its source's. */
export function hidesDefault({ get }: PropertyDescriptor): boolean {
  return get !== undefined && hidingGetters.has(get);
}

/** Makes an accessor read as `undefined` until it is set, since its default cannot be deleted. */
function hideDefault(type: Class, property: string): WeakSet<object> | undefined {
  const { get, set } = findDescriptor(type, property) ?? {};
  if (!get || !set) return undefined;
  const unset = new WeakSet<object>();
  function getIfSet(this: object): unknown {
    return unset.has(this) ? undefined : get?.call(this);
  }
  hidingGetters.add(getIfSet);
  Object.defineProperty(type.prototype, property, {
    configurable: true,
    get: getIfSet,
    set(this: object, value: unknown) {
      const wasUnset = unset.delete(this);
      try {
        set.call(this, value);
      } catch (error) {
        if (wasUnset) unset.add(this);
        throw error;
      }
    },
  });
  return unset;
}

/** Keeps a value for the class's own code, but out of a copy or JSON until something assigns it. */
function hideUntilAssigned(instance: object, property: string, value: unknown): void {
  Reflect.defineProperty(instance, property, {
    enumerable: false,
    get: () => value,
    set(this: object, assigned: unknown) {
      const descriptor = { value: assigned, enumerable: true, writable: true, configurable: true };
      Object.defineProperty(this, property, descriptor);
    },
  });
}

/**
 * Makes the function that takes from a new instance of `type` the properties that `drops` selects.
 * Those that are not fields, such as a `Set` that a setter fills, are only hidden, unless `named`.
 */
export function propertyRemover(
  type: Class,
  drops: (property: string) => boolean,
  named: readonly string[],
): (instance: object) => void {
  const removable = new Set([...declaredProperties(type), ...named]);
  const accessors = [...removable].filter(drops).flatMap((name) => hideDefault(type, name) ?? []);
  return (instance) => {
    // V8 can keep an object compact if it is always the last property that is deleted.
    for (const key of Object.keys(instance).reverse()) {
      if (!drops(key)) continue;
      const value: unknown = removable.has(key) ? undefined : Reflect.get(instance, key);
      if (value === undefined) Reflect.deleteProperty(instance, key);
      else hideUntilAssigned(instance, key, value);
    }
    for (const unset of accessors) unset.add(instance);
  };
}
