import { warn } from '../../src/diagnostics/warnings';
import { partsOf } from '../route-handler';
import type { PartPlan } from '../route-plan';
import { hidesApp, isExpress4, type Layer, layersOf, matchedBy, type Route } from './layers';
import { type MountPaths, Mounts } from './mounts';
import { concat, pathBeneath, type PathTemplate, templatesOf } from './path-templates';

/** One method of one path, with all that is bound on the way to its handler. */
export interface Endpoint {
  readonly method: string;
  readonly template: PathTemplate;
  readonly parts: readonly PartPlan[];
}

/** Middleware that binds for the routes after it: from `use`, or from a route that passes on. */
interface Guard {
  readonly prefix: PathTemplate;
  readonly layer: Layer;
  readonly method?: string;
  readonly parts: readonly PartPlan[];
  isUsed?: boolean;
}

const WITH_BODY = ['post', 'put', 'patch'];
const EVERYDAY = ['get', ...WITH_BODY, 'delete'];
const IN_OPENAPI = [...EVERYDAY, 'head', 'options', 'trace'];

function routesIn(router: object): Route[] {
  return (layersOf(router) ?? []).flatMap(({ route, handle }) => route ?? routesIn(handle));
}

function mayBind(router: object): boolean {
  return (layersOf(router) ?? []).some((layer) =>
    (layer.route?.stack ?? [layer]).some(
      ({ handle }) => hidesApp(layer) || partsOf(handle) || mayBind(handle),
    ),
  );
}

function methodsOf({ stack }: Route): { methods: string[]; servesAll: boolean } {
  const named = [...new Set(stack.flatMap(({ method }) => method ?? []))];
  // `app.all` names every method that Node knows, and `router.all` names none.
  const servesAll =
    named.includes('m-search') || (stack.length > 0 && stack.at(-1)?.method === undefined);
  return { methods: servesAll ? EVERYDAY : named, servesAll };
}

/** Follows the routers in the order in which a request does. */
class Walk {
  readonly found: (Endpoint & { readonly guard: Guard | undefined })[] = [];
  readonly #guards: Guard[] = [];

  constructor(readonly mounts: Mounts) {}

  visit(router: object, prefix: PathTemplate): void {
    for (const layer of layersOf(router) ?? []) {
      const parts = partsOf(layer.handle);
      if (layer.route) this.#route(layer, layer.route, prefix);
      else if (parts) this.#guards.push({ prefix, layer, parts });
      else if (hidesApp(layer)) this.#app(layer, prefix);
      else if (layersOf(layer.handle)) this.#router(layer, prefix);
    }
  }

  #app(layer: Layer, prefix: PathTemplate): void {
    const mounted = this.mounts.ofApp(layer, prefix);
    for (const [app, template] of mounted) this.visit(app, template);
    if (mounted.length > 0) return;
    throw new TypeError(
      `toOpenApi cannot look into a sub-app under "${prefix.path || '/'}". ` +
        "Name it with its full path, as in { mounts: { '/admin': adminApp } }.",
    );
  }

  #router(layer: Layer, prefix: PathTemplate): void {
    const templates = this.mounts.ofRouter(layer, prefix);
    for (const template of templates) this.visit(layer.handle, template);
    const [route] = routesIn(layer.handle);
    const mayBeGuarded = this.#guards.some(
      (guard) => !guard.layer.route && pathBeneath(guard.prefix.path, prefix.path) !== undefined,
    );
    if (templates.length > 0 || !(mayBind(layer.handle) || (route && mayBeGuarded))) return;
    const which = route
      ? ` with the route ${route.stack[0]?.method?.toUpperCase() ?? 'ALL'} ${String(route.path)}`
      : '';
    throw new TypeError(
      `toOpenApi does not know where the router${which} is mounted. ` +
        "Give its full path, as in { mounts: { '/api/products': router } }.",
    );
  }

  #route(layer: Layer, route: Route, prefix: PathTemplate): void {
    const { methods, servesAll } = methodsOf(route);
    for (const method of methods) {
      const handlers = route.stack.filter((one) => (one.method ?? method) === method);
      const bound = handlers.map(({ handle }) => partsOf(handle));
      const own = bound.flatMap((parts) => parts ?? []);
      const guard = bound.at(-1) && { prefix, layer, method, parts: own };
      const needsBody = own.some(({ source }) => source.part === 'body');
      const paths = servesAll && needsBody && !WITH_BODY.includes(method) ? [] : [route.path];
      for (const path of paths.flat(Infinity)) {
        const templates = IN_OPENAPI.includes(method)
          ? templatesOf(path, isExpress4(layer))
          : undefined;
        if (!templates && own.length > 0) {
          warn(
            `toOpenApi leaves out ${method.toUpperCase()} ${String(path)}, which OpenAPI cannot state.`,
          );
        }
        for (const template of (templates ?? []).map((one) => concat(prefix, one))) {
          const parts = [...this.#boundBefore(method, template), ...own];
          if (parts.length > 0) this.found.push({ method, template, parts, guard });
        }
      }
      if (guard) this.#guards.push(guard);
    }
  }

  #boundBefore(method: string, { path }: PathTemplate): PartPlan[] {
    return this.#guards.flatMap((guard) => {
      const rest =
        (guard.method ?? method) === method ? pathBeneath(guard.prefix.path, path) : undefined;
      if (rest === undefined || matchedBy(guard.layer, rest) === undefined) return [];
      guard.isUsed = true;
      return guard.parts;
    });
  }
}

/** The endpoints of an app or a router on which this library's middleware runs. */
export function endpointsOf(root: object, paths: MountPaths): Endpoint[] {
  if (!layersOf(root)) throw new TypeError('toOpenApi needs an Express app or router.');
  const walk = new Walk(new Mounts(paths));
  for (const prefix of walk.mounts.ofRoot(root)) walk.visit(root, prefix);
  walk.mounts.assertAllUsed();
  // A route that only binds is no endpoint, and a wildcard one would show up for every method.
  const guards = new Set(walk.found.flatMap(({ guard }) => (guard?.isUsed ? [guard.layer] : [])));
  const isSpent = ({ layer, isUsed }: Guard): boolean =>
    isUsed === true || (guards.has(layer) && methodsOf(layer.route as Route).servesAll);
  return walk.found.filter(({ guard }) => !guard || !isSpent(guard));
}
