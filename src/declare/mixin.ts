import { type Class, lineageOf, mixins } from '../reflection/classes';
import { setOwn } from '../reflection/properties';
import { declaredProperties, hidesDefault } from './derived-instances';

type Instance = Record<string, unknown>;
type Method = (this: object, ...args: unknown[]) => unknown;

/** The methods and accessors of a class and its parents. */
function membersOf(type: Class): Map<string, PropertyDescriptor> {
  const descriptors = lineageOf(type).map(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype as object)),
  );
  return new Map(
    descriptors.flat().filter(([name, one]) => name !== 'constructor' && !hidesDefault(one)),
  );
}

/** Makes the named properties of `from` stand for those of `to`. */
function forward(from: object, to: Instance, names: Iterable<string>): void {
  for (const name of names) {
    Reflect.defineProperty(from, name, {
      configurable: true,
      enumerable: Object.hasOwn(from, name),
      get(): unknown {
        const value = to[name];
        return typeof value === 'function' && !Object.hasOwn(to, name) ? value.bind(to) : value;
      },
      set: (value) => void (to[name] = value),
    });
  }
}

/**
 * A subclass of `base` that also has the properties and members of `mixin`. Only a constructor can
 * give an object #private state, so the mixin's members run on an instance of the mixin, whose
 * public properties stand for those of the object.
 */
export function withMixin(base: new () => object, mixin: new () => object): new () => object {
  const twins = new WeakMap<object, object>();
  const inherited = new Set(lineageOf(base));
  const members = membersOf(mixin);
  // What both classes inherit from one parent is there already, maybe overridden.
  for (const [name, { get, set, value }] of members) {
    const isShared = [...inherited].some(({ prototype }) => {
      const own = Object.getOwnPropertyDescriptor(prototype, name);
      return own !== undefined && own.get === get && own.set === set && own.value === value;
    });
    if (isShared) members.delete(name);
  }
  let names: string[] | undefined;

  class Mixed extends base {
    constructor() {
      super();
      const twin = new mixin() as Instance;
      const keys = Object.getOwnPropertyNames(twin);
      for (const key of keys) {
        const descriptor = Object.getOwnPropertyDescriptor(twin, key) as PropertyDescriptor;
        if (!descriptor.enumerable) Object.defineProperty(this, key, descriptor);
        else if (twin[key] !== undefined || !(key in this))
          setOwn(this as Instance, key, twin[key]);
      }
      // A base class's property would hide the mixin's accessor of the same name.
      for (const name of members.keys()) Reflect.deleteProperty(this, name);
      if (members.size === 0 && !keys.some((key) => typeof twin[key] === 'function')) return;
      names ??= [...new Set([...declaredProperties(mixin), ...membersOf(mixin).keys()])];
      forward(twin, this as Instance, [...keys, ...names]);
      twins.set(this, twin);
    }
  }

  const onTwin = (method: Method): Method =>
    function (...args) {
      const twin = twins.get(this) ?? this;
      const result = method.apply(twin, args);
      return result === twin ? this : result;
    };
  for (const [name, descriptor] of members) {
    // A derived class overrides an accessor when it is first constructed, so look it up each time.
    if (descriptor.get)
      descriptor.get = function (): unknown {
        return Reflect.get(mixin.prototype as object, name, this);
      };
    if (descriptor.set)
      descriptor.set = function (value: unknown): void {
        Reflect.set(mixin.prototype as object, name, value, this);
      };
    const wrapped = Object.entries(descriptor).map(([key, part]: [string, unknown]) => [
      key,
      typeof part === 'function' ? onTwin(part as Method) : part,
    ]);
    Object.defineProperty(Mixed.prototype, name, Object.fromEntries(wrapped) as PropertyDescriptor);
  }
  mixins.set(Mixed, mixin);
  return Mixed;
}
