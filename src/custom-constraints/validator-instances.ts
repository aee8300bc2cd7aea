import { getOrSet } from '../cache/get-or-set';
import { warnOnce } from '../diagnostics/warnings';
import type { Attributes, ConstraintValidator } from '../model/constraint';
import type { Class } from '../reflection/classes';
import { isDeclaredAsync, isThenable, markHandled } from '../reflection/promises';
import type { Resolve } from '../rules/class-rules';
import { isSameData } from '../values/same-data';

interface Initializable {
  initialize(attributes: Attributes): unknown;
}

// A parameter with a default value does not count in a function's `length`.
const HAS_PARAMETER = /^[^(]*\(\s*[\w${]/;
const HAS_ONLY_REST = /^[^(]*\(\s*\.{3}/;
// Not kept for each `resolve`, because several may ask one container.
const initializedWith = new WeakMap<object, Attributes>();

/** An `initialize` without a parameter is the app's own, such as a container's lifecycle method. */
function takesAttributes(type: Class, instance: object): instance is Initializable {
  const { initialize } = instance as { initialize?: unknown };
  if (typeof initialize !== 'function') return false;
  const source = String(initialize);
  if (initialize.length > 0 || HAS_PARAMETER.test(source)) {
    if (!isDeclaredAsync(initialize)) return true;
    warnOnce(
      type,
      `${type.name}.initialize is not called, because it is async. To get the attributes, make it ` +
        'synchronous. If it is for something else, rename it.',
    );
  }
  if (HAS_ONLY_REST.test(source)) {
    warnOnce(
      type,
      `${type.name}.initialize is not called, because it has only a rest parameter, as a decorator's ` +
        'wrapper does. To get the attributes, give it a parameter for them.',
    );
  }
  return false;
}

function initialize(type: Class, instance: Initializable, attributes: Attributes): void {
  const earlier = initializedWith.get(instance);
  if (earlier && isSameData(earlier, attributes)) return;
  if (earlier) {
    throw new TypeError(
      `resolve(${type.name}) gave one instance for different attributes, and its initialize ` +
        'can keep only one set. Return a new instance each time.',
    );
  }
  const returned = instance.initialize(attributes);
  if (isThenable(returned)) {
    void markHandled(returned);
    throw new TypeError(`${type.name}.initialize must be synchronous. Do lookups in isValid.`);
  }
  initializedWith.set(instance, attributes);
}

function create(type: Class, resolve: Resolve | undefined): ConstraintValidator {
  if (!resolve && type.length > 0) {
    throw new TypeError(
      `${type.name} takes constructor arguments. Supply it with the option resolve.`,
    );
  }
  const concrete = type as new () => object;
  const instance = (resolve ? resolve(concrete) : new concrete()) as
    ConstraintValidator | undefined;
  if (typeof instance?.isValid !== 'function') {
    throw new TypeError(`resolve(${type.name}) must return an object with an isValid method.`);
  }
  return instance;
}

const NO_RESOLVE = {};
const byResolve = new WeakMap<object, WeakMap<Class | Attributes, ConstraintValidator>>();

/** Gets one instance of each `validatedBy` class, or one for each use if it has `initialize`. */
export function instanceOf(
  type: Class,
  attributes: Attributes,
  resolve: Resolve | undefined,
): ConstraintValidator {
  const instances = getOrSet(byResolve, resolve ?? NO_RESOLVE, () => new WeakMap());
  const known = instances.get(type) ?? instances.get(attributes);
  if (known) return known;
  const instance = create(type, resolve);
  const isForOneUse = takesAttributes(type, instance);
  if (isForOneUse) initialize(type, instance, attributes);
  instances.set(isForOneUse ? attributes : type, instance);
  return instance;
}
