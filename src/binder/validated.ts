import {
  type Class,
  classOfInstance,
  findDescriptor,
  isDeclaredAsync,
  isThenable,
  lineageOf,
} from '../declare/class';
import {
  annotateParameter,
  type ClassDeclarations,
  memberOf,
  ownDeclarations,
} from '../declare/declarations';
import {
  annotationOf,
  assertCalled,
  isStandardCall,
  type Site,
  siteOf,
} from '../declare/decorator';
import { type MethodDeclaration, MethodPlan } from './method-plan';
import {
  assertOptions,
  mergeSettings,
  VALIDATION_OPTIONS,
  type ValidationOptions,
} from './options';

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

/** By the declarations of a class or of a method. */
const optionsOf = new WeakMap<object, ValidationOptions>();
const wrappers = new WeakSet<object>();

function planMethod(site: ClassDeclarations, name: string, type: Class | undefined): MethodPlan {
  const lineage = lineageOf(type).map((owner) => ({ owner, own: ownDeclarations(owner) }));
  const classes = lineage.some(({ own }) => own === site)
    ? lineage
    : [{ owner: undefined, own: site }];
  const declarations = classes.flatMap(({ owner, own }): MethodDeclaration[] => {
    const member = own?.members.get(name);
    return member ? [{ owner, member }] : [];
  });
  const scopes = [...classes.map(({ own }) => own), ...declarations.map(({ member }) => member)];
  const levels = scopes.flatMap((scope) => (scope && optionsOf.get(scope)) ?? []);
  const validators = levels.flatMap((level) => level.validators ?? []);
  return new MethodPlan(type?.name ?? 'target', name, declarations, {
    ...mergeSettings(levels),
    validators,
  });
}

async function callAsync(plan: MethodPlan, call: () => unknown, args: unknown[]): Promise<unknown> {
  const checking = plan.checkArguments(args, false);
  if (checking) await checking;
  return checkedLater(plan, call());
}

async function checkedLater(plan: MethodPlan, promise: unknown): Promise<unknown> {
  const result: unknown = await promise;
  await plan.checkResult(result, false);
  return result;
}

function wrap(method: Method, site: ClassDeclarations, name: string): Method {
  // Planned at the first call, when every `() => Dto` can be resolved.
  const plans = new WeakMap<object, MethodPlan>();
  const isAsync = isDeclaredAsync(method);
  function validated(this: unknown, ...args: unknown[]): unknown {
    const type = typeof this === 'object' && this !== null ? classOfInstance(this) : undefined;
    const plan = plans.get(type ?? site) ?? planMethod(site, name, type);
    plans.set(type ?? site, plan);
    if (isAsync || plan.returnsPromise)
      return callAsync(plan, () => method.apply(this, args), args);
    void plan.checkArguments(args, true);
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
      value: wrap(method, declarations, name),
    });
  }
}

/**
 * Checks the arguments and the result of a method, or of each method of a class that has
 * constraints, and throws a `ConstraintViolationException`. Async rules need an async method.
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
    parameters.forEach((decorators, index) => {
      for (const decorator of decorators.toReversed()) {
        annotateParameter(member, index, annotationOf('@Validated: parameters', decorator));
      }
    });
    if (isStandardCall(args)) return wrap(args[0] as Method, declarations, name);
    const descriptor = args[2] as PropertyDescriptor;
    return { ...descriptor, value: wrap(descriptor.value as Method, declarations, name) };
  };
}
