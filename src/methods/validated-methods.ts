import { warnOnce } from '../diagnostics/warnings';
import { type ClassDeclarations, ownDeclarations } from '../model/declarations';
import { mergeSettings, type ValidationOptions } from '../plan/options';
import { type Class, lineageOf } from '../reflection/classes';
import { MethodChecks, type MethodDeclaration } from './method-checks';

/** The options of `@Validated`, by the declarations of a class or of a method. */
export const optionsOf: WeakMap<object, ValidationOptions> = new WeakMap();

/** A method that `@Validated` has wrapped. */
export interface WrappedMethod {
  readonly name: string;
  readonly site: ClassDeclarations;
  /** Its class. A standard method decorator is not given that. */
  readonly owner: Class | undefined;
}

interface Declarer {
  readonly owner: Class | undefined;
  readonly own: ClassDeclarations | undefined;
}

const defines = (owner: Class | undefined, name: string): boolean =>
  owner !== undefined && Object.hasOwn(owner.prototype as object, name);

/** The classes whose declarations apply to a call, the base class first. */
function declarersOf({ name, site, owner }: WrappedMethod, type: Class | undefined): Declarer[] {
  for (const candidate of [type, owner]) {
    const all = lineageOf(candidate).map((one) => ({ owner: one, own: ownDeclarations(one) }));
    const at = all.findIndex(({ own }) => own === site);
    if (at === -1) continue;
    // An override's rules are about its own call, not about what it passes to `super` or gets back.
    const override = all.findIndex((one, index) => index > at && defines(one.owner, name));
    return override === -1 ? all : all.slice(0, override);
  }
  return [{ owner, own: site }];
}

/** Plans the checks of a method, for calls on instances of `type`. Throws for a mistake. */
export function planMethod(method: WrappedMethod, type: Class | undefined): MethodChecks {
  const classes = declarersOf(method, type);
  const declarations = classes.flatMap(({ owner, own }): MethodDeclaration[] => {
    const member = own?.members.get(method.name);
    return member ? [{ owner, member }] : [];
  });
  const scopes = [...classes.map(({ own }) => own), ...declarations.map(({ member }) => member)];
  const levels = scopes.flatMap((scope) => (scope && optionsOf.get(scope)) ?? []);
  const validators = levels.flatMap((level) => level.validators ?? []);
  const own = declarations.flatMap(({ member }) => optionsOf.get(member)?.validators ?? []);
  const className = (type ?? method.owner)?.name ?? 'target';
  const options = { ...mergeSettings(levels), validators };
  return new MethodChecks(className, method.name, declarations, options, own);
}

/** Warns of a mistake at start-up. The first call throws it, but may come much later. */
export function planEarly(method: WrappedMethod): void {
  const member = method.site.members.get(method.name);
  // Without its class, an override that only inherits its rules would seem to have none.
  if (!method.owner && member?.parameters.size === 0 && member.annotations.length === 0) return;
  try {
    planMethod(method, method.owner);
  } catch (error) {
    // A `() => Dto` whose module is still loading throws a ReferenceError, and is no mistake.
    let cause = error;
    while (cause instanceof Error && cause.cause) cause = cause.cause;
    if (cause instanceof ReferenceError) return;
    warnOnce(method.site, `${(error as Error).message} Each call will throw this.`);
  }
}

/** Warns of the methods of a class that override a checked one, and are not checked themselves. */
export function warnOfOverrides(type: Class | undefined): void {
  const checked = new Set<string>();
  for (const owner of lineageOf(type)) {
    const own = ownDeclarations(owner);
    own?.members.forEach(({ validated }, name) => validated && checked.add(name));
    // @Validated on a class also wraps the overrides in it.
    if (own && optionsOf.has(own)) continue;
    for (const name of checked) {
      if (!defines(owner, name) || own?.members.get(name)?.validated) continue;
      const what = `${owner.name}.${name} overrides a @Validated method, and is not checked`;
      warnOnce(owner, `${what}. Add @Validated() to it or to its class.`);
    }
  }
}
