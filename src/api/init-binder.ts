import { assertCalled, siteOf } from '../decorators/decorator';
import { sourcesOf } from '../model/class-origins';
import { ownDeclarations } from '../model/declarations';
import { type Class, classOfInstance, isSubclass, lineageOf } from '../reflection/classes';
import { classesOf } from '../types/queries';
import type { ValueType } from '../types/value-type';
import type { ConfigLevel } from './config-levels';
import type { DataBinder } from './data-binder';

type InitMethod = (binder: DataBinder) => void;

/** A decorator for a method that configures binders, in the legacy and the standard form. */
export interface InitBinderDecorator {
  (method: InitMethod, context: { kind: 'method' }): void;
  (target: object, key: string, descriptor: { value?: InitMethod }): void;
}

/**
 * Marks a method of a controller that configures the binder of each route, or only of the routes
 * for the given classes and their subclasses.
 * @example
 * class Users {
 *   @InitBinder(PasswordChange) passwords(binder: DataBinder) { binder.addValidators(notReused); }
 * }
 */
export function InitBinder(...classes: Class[]): InitBinderDecorator {
  assertCalled('InitBinder', classes);
  if (!classes.every((type) => typeof type === 'function')) {
    throw new TypeError(
      '@InitBinder takes DTO classes. If one is undefined, two files import each other.',
    );
  }
  return (...args: unknown[]) => {
    const { kind, declarations, name, label } = siteOf('InitBinder', args);
    if (kind !== 'method')
      throw new TypeError(`@InitBinder cannot be used on ${label}, only on a method.`);
    const others = declarations.initBinders.get(name);
    const isForAll = classes.length === 0 || others?.length === 0;
    declarations.initBinders.set(name, isForAll ? [] : [...classes, ...(others ?? [])]);
  };
}

/** The levels of a controller object's methods: `initBinder`, and then the decorated ones. */
export function levelsOfController(controller: object): ConfigLevel[] {
  const methods = controller as Record<string, InitMethod | undefined>;
  const classesByMethod = new Map<string, readonly Class[]>();
  if (typeof methods.initBinder === 'function') classesByMethod.set('initBinder', []);
  for (const owner of lineageOf(classOfInstance(controller))) {
    ownDeclarations(owner)?.initBinders.forEach((classes, name) =>
      classesByMethod.set(name, classes),
    );
  }
  return [...classesByMethod].map(([name, classes]) => ({
    options: { initBinder: (binder) => methods[name]?.(binder) },
    origin: {
      identity: controller,
      shared: classes.length === 0,
      ...(classes.length > 0 && { classes }),
    },
  }));
}

/** Whether a level applies to a route for this type. */
export function concerns({ origin: { classes } }: ConfigLevel, type: ValueType): boolean {
  if (!classes) return true;
  const own = classesOf(type).flatMap((one) => [one, ...sourcesOf(one)]);
  return own.some((one) => classes.some((named) => isSubclass(one, named)));
}
