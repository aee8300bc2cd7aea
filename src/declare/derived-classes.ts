import { type Class, isSubclass } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
import { type ClassModel, defineModel, flagConstraints, modelOf } from './class-model';
import type { FieldModel } from './field-model';

/**
 * A class for PATCH: its instances hold only the keys that were sent, and no constraint runs on
 * an unsent field.
 * @example
 * app.patch('/posts/:id', body(partialOf(Post)), handler);
 */
export function partialOf<T extends object>(source: new () => T): new () => Partial<T> {
  return derive(source, { keeps: () => true, partial: true });
}

/**
 * A class with only the named fields of `source`, and their rules.
 * @example
 * class Login extends pickOf(User, ['email', 'password']) {}
 */
export function pickOf<T extends object, const K extends keyof T & string>(
  source: new () => T,
  properties: readonly K[],
): new () => Pick<T, K> {
  return derive(source, { named: properties, keeps: (name) => properties.includes(name as K) });
}

/**
 * A class with all but the named fields of `source`, and their rules.
 * @example
 * class NewUser extends omitOf(User, ['id']) {}
 */
export function omitOf<T extends object, const K extends keyof T & string>(
  source: new () => T,
  properties: readonly K[],
): new () => Omit<T, K> {
  return derive(source, { named: properties, keeps: (name) => !properties.includes(name as K) });
}

interface Derivation {
  readonly keeps: (property: string) => boolean;
  readonly named?: readonly string[];
  readonly partial?: boolean;
}

function derive<T>(source: new () => object, derivation: Derivation): new () => T {
  const { keeps, partial = false } = derivation;
  // A subclass, so that the source's methods, #private state and `instanceof` keep working.
  class Derived extends source {
    constructor() {
      super();
      for (const key of Object.keys(this)) {
        if (partial || !keeps(key)) Reflect.deleteProperty(this, key);
      }
    }
  }
  // The source's name keeps its message codes, such as Size.user.name.
  Object.defineProperty(Derived, 'name', { value: source.name });
  defineModel(Derived, () => derivedModel(source, derivation));
  return Derived as new () => T;
}

function derivedModel(source: Class, { keeps, named = [], partial }: Derivation): ClassModel {
  const model = flagConstraints(modelOf(source), { fromSource: true });
  const unknown = named.find((name) => !model.fields.has(name) && !model.ignored.has(name));
  if (unknown !== undefined) {
    throw new TypeError(
      `${source.name}.${unknown} is not a declared field, so it cannot be picked or omitted. ` +
        `The fields are: ${[...model.fields.keys()].join(', ')}.`,
    );
  }
  const fields = new Map<string, FieldModel>();
  const leftOut = new Set(model.leftOut);
  for (const [property, field] of model.fields) {
    if (!keeps(property)) leftOut.add(property);
    else fields.set(property, partial ? { ...field, partial, required: false } : field);
  }
  return { ...model, fields, leftOut, source, partial: partial ?? model.partial };
}

/** The classes that `type` was made from by `partialOf`, `pickOf` and `omitOf`, nearest first. */
export function sourcesOf(type: Class): Class[] {
  const { source } = modelOf(type);
  return source ? [source, ...sourcesOf(source)] : [];
}

/** Whether `type` is `base`, or was made from it by `partialOf`, `pickOf` or `omitOf`. */
export function isOrDerivesFrom(type: Class, base: Class): boolean {
  return type === base || (isSubclass(type, base) && sourcesOf(type).includes(base));
}

/** Whether a field of the source class is missing from this object by design. */
export function isLeftOut(model: ClassModel, object: object, property: string): boolean {
  if (model.leftOut.has(property)) return true;
  const field = model.fields.get(property);
  return field?.partial === true && !field.computed && tryGet(object, property) === undefined;
}

/** Whether code written for the source class reads a field that this object lacks by design. */
export function readsLeftOut(
  model: ClassModel,
  object: object,
  use: (watched: object) => unknown,
): boolean {
  if (!model.source) return false;
  let reads = false;
  const watched = new Proxy(object, {
    get(target, key, receiver): unknown {
      reads ||= typeof key === 'string' && isLeftOut(model, target, key);
      return Reflect.get(target, key, receiver);
    },
  });
  try {
    use(watched);
  } catch {
    // What it throws is for its real call to report, unless a missing field explains it.
  }
  return reads;
}
