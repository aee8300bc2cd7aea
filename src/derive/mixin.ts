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

/** Gives its argument as the new instance, so that a subclass adds its private fields to that. */
class Given {
  constructor(object: object) {
    return object;
  }
}

/** Links two objects. A `WeakMap` with an entry for each element of a long list slows the collector. */
class Link extends Given {
  readonly #owner: Instance;

  constructor(delegate: object, owner: Instance) {
    super(delegate);
    this.#owner = owner;
  }

  static ownerOf(delegate: object): Instance {
    return #owner in delegate
      ? delegate.#owner
      : Link.ownerOf(Object.getPrototypeOf(delegate) as object);
  }
}

/** An accessor for a delegate that stands for its owner's property. All delegates share it. */
function forwarderFor(name: string): PropertyDescriptor {
  return {
    configurable: true,
    get(this: object): unknown {
      const owner = Link.ownerOf(this);
      const value = owner[name];
      return typeof value === 'function' && !Object.hasOwn(owner, name) ? value.bind(owner) : value;
    },
    set(this: object, value: unknown): void {
      Link.ownerOf(this)[name] = value;
    },
  };
}

/**
 * A subclass of `base` that also has the properties and members of `mixin`. Only a constructor can
 * give an object #private state, so the mixin's members run on an instance of the mixin, the
 * delegate, whose public properties stand for those of the object.
 */
export function withMixin(base: new () => object, mixin: new () => object): new () => object {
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
  const forwarders = new Map<string, readonly [PropertyDescriptor, PropertyDescriptor]>();
  let delegateOf: (object: object) => object;

  function forward(delegate: object, name: string, enumerable: boolean): void {
    let both = forwarders.get(name);
    if (!both) {
      const hidden = { ...forwarderFor(name), enumerable: false };
      forwarders.set(name, (both = [hidden, { ...hidden, enumerable: true }]));
    }
    Reflect.defineProperty(delegate, name, both[enumerable ? 1 : 0]);
  }

  class Mixed extends base {
    readonly #delegate: object | undefined;

    static {
      delegateOf = (object) =>
        (Object(object) === object && #delegate in object && object.#delegate) || object;
    }

    constructor() {
      super();
      const delegate = new mixin() as Instance;
      const keys = Object.getOwnPropertyNames(delegate);
      for (const key of keys) {
        const descriptor = Object.getOwnPropertyDescriptor(delegate, key) as PropertyDescriptor;
        if (!descriptor.enumerable) Object.defineProperty(this, key, descriptor);
        else if (delegate[key] !== undefined || !(key in this))
          setOwn(this as unknown as Instance, key, delegate[key]);
      }
      // A base class's property would hide the mixin's accessor of the same name.
      for (const name of members.keys()) Reflect.deleteProperty(this, name);
      if (members.size === 0 && !keys.some((key) => typeof delegate[key] === 'function')) return;
      names ??= [...new Set([...declaredProperties(mixin), ...membersOf(mixin).keys()])];
      // Turning a value into an accessor makes V8 hold the object in a large hash table.
      for (const key of [...keys].reverse()) Reflect.deleteProperty(delegate, key);
      for (const key of keys) forward(delegate, key, true);
      for (const name of names) if (!keys.includes(name)) forward(delegate, name, false);
      this.#delegate = new Link(delegate, this as unknown as Instance);
    }
  }

  const onDelegate = (method: Method): Method =>
    function (...args) {
      const delegate = delegateOf(this);
      const result = method.apply(delegate, args);
      return result === delegate ? this : result;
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
      typeof part === 'function' ? onDelegate(part as Method) : part,
    ]);
    Object.defineProperty(Mixed.prototype, name, Object.fromEntries(wrapped) as PropertyDescriptor);
  }
  mixins.set(Mixed, mixin);
  return Mixed;
}
