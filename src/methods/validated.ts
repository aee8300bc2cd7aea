import {
  annotationOf,
  assertCalled,
  isStandardCall,
  type Site,
  siteOf,
} from '../decorators/decorator';
import { assertNotRest } from '../decorators/rest-parameter';
import { annotateParameter, memberOf, ownDeclarations } from '../model/declarations';
import { assertOptions, VALIDATION_OPTIONS, type ValidationOptions } from '../plan/options';
import { type Class, classOfInstance, findDescriptor, lineageOf } from '../reflection/classes';
import { isDeclaredAsync, isThenable } from '../reflection/promises';
import { assertValidator } from '../validators/validator';
import type { MethodChecks } from './method-checks';
import {
  optionsOf,
  planEarly,
  planMethod,
  warnOfOverrides,
  type WrappedMethod,
} from './validated-methods';

/** The options of {@link Validated}. */
export interface ValidatedOptions extends ValidationOptions {
  /**
   * On a method: the decorators of each parameter, since the standard form has no parameter
   * decorators. For example `[[NotNull(), Valid()], [Min(1)]]`.
   */
  parameters?: readonly (readonly object[])[];
}

/** A decorator for a class or a method, in the legacy and the standard form. */
export interface ValidatedDecorator {
  (target: Class, context?: { kind: 'class' }): void;
  <M extends (...args: never[]) => unknown>(method: M, context: { kind: 'method' }): M;
  (target: object, key: string, descriptor: PropertyDescriptor): void;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

const wrappers = new WeakSet<object>();

async function callAsync(
  plan: MethodChecks,
  call: () => unknown,
  args: unknown[],
): Promise<unknown> {
  const checking = plan.checkArguments(args, false);
  if (checking) await checking;
  return checkedLater(plan, call());
}

async function checkedLater(plan: MethodChecks, promise: unknown): Promise<unknown> {
  const result: unknown = await promise;
  await plan.checkResult(result, false);
  return result;
}

function wrap(method: Method, wrapped: WrappedMethod): Method {
  const { name, site } = wrapped;
  // Planned late, since a `() => Dto` cannot be resolved while the class is being declared.
  const plans = new WeakMap<object, MethodChecks>();
  let wasCalled = false;
  void Promise.resolve().then(() => wasCalled || planEarly(wrapped));
  const planFor = (type: Class | undefined): MethodChecks => {
    wasCalled = true;
    const plan = planMethod(wrapped, type);
    plans.set(type ?? site, plan);
    warnOfOverrides(type);
    return plan;
  };
  const isAsync = isDeclaredAsync(method);
  function validated(this: unknown, ...args: unknown[]): unknown {
    const type = typeof this === 'object' && this !== null ? classOfInstance(this) : undefined;
    const plan = plans.get(type ?? site) ?? planFor(type);
    // An optional argument that was left out counts as `undefined`.
    const values = Array.from(
      { length: Math.max(args.length, method.length) },
      (_, at) => args[at],
    );
    if (isAsync || plan.returnsPromise)
      return callAsync(plan, () => method.apply(this, args), values);
    void plan.checkArguments(values, true);
    const result = method.apply(this, args);
    if (plan.checksResult && isThenable(result)) return checkedLater(plan, result);
    void plan.checkResult(result, true);
    return result;
  }
  Object.defineProperties(validated, { name: { value: name }, length: { value: method.length } });
  wrappers.add(validated);
  return validated;
}

function decorateClass(type: Class, { declarations, label }: Site): void {
  const inherited = lineageOf(type).flatMap((owner) => ownDeclarations(owner) ?? []);
  const members = [...inherited, declarations].flatMap((own) => [...own.members]);
  const methods = members.filter(([, member]) => member.isMethod);
  if (methods.length === 0) {
    throw new TypeError(
      `@Validated on ${label} has nothing to check. Decorate a method or its parameters.`,
    );
  }
  for (const [name, member] of methods) {
    member.validated = true;
    const descriptor = findDescriptor(type, name);
    const method = descriptor?.value as Method;
    if (wrappers.has(method)) continue;
    Object.defineProperty(type.prototype, name, {
      ...descriptor,
      value: wrap(method, { name, site: declarations, owner: type }),
    });
  }
}

/**
 * Checks the arguments and the result of a method, or of each method of a class that has
 * constraints, and throws a `ConstraintViolationException`. Async rules need an async method.
 *
 * - `@Field(type, { required: true })` on a parameter checks that the argument is there and is of
 *   that type, with the codes `required` and `typeMismatch`. Nothing is converted, so `@Trim` and
 *   `@Normalize` are refused. The types of a DTO's own fields are not checked.
 * - A mistake in a declaration throws at each call. Most also give a warning once the module has
 *   loaded, such as a constraint that does not fit its parameter's type.
 * - There is a warning if a call has no argument that one of the method's validators supports.
 * - An override without `@Validated()` is not checked. It gets a warning as soon as any checked
 *   method runs on an instance of its class, and not before.
 * - A rule on a rest parameter throws where it is declared. Take a list, with `@Each` or `@Valid`.
 * @example
 * @Validated({ validators: [uniqueEmail] })
 * class UserService {
 *   async register(@NotNull() @Valid() user: User) {}
 * }
 */
export function Validated(options?: ValidatedOptions): ValidatedDecorator;
export function Validated(...given: unknown[]): unknown {
  assertCalled('Validated', given);
  if (typeof given[0] === 'function') throw new TypeError('@Validated lacks its parentheses.');
  const { parameters = [], ...options } = (given[0] ?? {}) as ValidatedOptions;
  assertOptions('@Validated', options, [...VALIDATION_OPTIONS, 'parameters']);
  options.validators?.forEach(assertValidator);

  return (...args: unknown[]): unknown => {
    const site = siteOf('Validated', args);
    const { kind, declarations, name, label } = site;
    if (kind === 'class' && parameters.length === 0) {
      optionsOf.set(declarations, options);
      return decorateClass(args[0] as Class, site);
    }
    if (kind !== 'method') {
      throw new TypeError(
        `@Validated on ${label}: it goes on a class or, with parameters, a method.`,
      );
    }
    const member = memberOf(declarations, name, true);
    member.validated = true;
    optionsOf.set(member, options);
    const descriptor = isStandardCall(args) ? undefined : (args[2] as PropertyDescriptor);
    const method = (descriptor?.value ?? args[0]) as Method;
    parameters.forEach((decorators, index) => {
      if (decorators.length > 0) assertNotRest(label, method, index);
      for (const decorator of decorators.toReversed()) {
        annotateParameter(member, index, annotationOf('@Validated: parameters', decorator));
      }
    });
    const owner = descriptor && ((args[0] as object).constructor as Class);
    const value = wrap(method, { name, site: declarations, owner });
    return descriptor ? { ...descriptor, value } : value;
  };
}
