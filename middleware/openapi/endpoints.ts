import { warn } from '../../src/diagnostics/warnings';
import type { PartPlan } from '../route-plan';
import {
  hidesApp,
  isExpress4,
  isStrict,
  type Layer,
  layersOf,
  matchedBy,
  type Route,
} from './layers';
import { type MountPaths, Mounts } from './mounts';
import { combined } from './operation';
import {
  concat,
  countParameters,
  pathBeneath,
  type PathTemplate,
  templatesOf,
} from './path-templates';
import { noteOf, type RouteNote } from './route-notes';

/** A part of the request that is bound on the way to a handler. */
export interface BoundPart extends PartPlan {
  /** How many of the path's parameters have been matched where it is bound, if not all. */
  readonly parameterCount?: number;
}

/** One method of one path, with all that is bound and documented on the way to its handler. */
export interface Endpoint {
  readonly method: string;
  readonly template: PathTemplate;
  readonly route: Route;
  /** The last function of the route for this method. One from `app.all` is the same for all. */
  readonly handler: object | undefined;
  readonly parts: readonly BoundPart[];
  readonly operation: ReturnType<typeof combined>;
  /** The notes that document it, the outermost first. */
  readonly operations: readonly RouteNote[];
}

/** What this library's middleware among some handlers binds and documents. */
interface Declarations {
  readonly parts: readonly BoundPart[];
  operations: readonly RouteNote[];
}

/** Middleware that runs before later routes: from `use`, or from a route without a handler. */
interface SharedMiddleware extends Declarations {
  readonly prefix: PathTemplate;
  readonly layer: Layer;
  readonly method?: string;
  /** Whether a later route lies beneath it. */
  isUsed?: boolean;
}

const WITH_BODY = ['post', 'put', 'patch'];
const COMMON_METHODS = ['get', ...WITH_BODY, 'delete'];
const IN_OPENAPI = [...COMMON_METHODS, 'head', 'options', 'trace'];

/** The name of an endpoint in messages, such as `GET /products/{id}`. */
export function routeName({ method, template }: Endpoint): string {
  return `${method.toUpperCase()} ${template.path || '/'}`;
}

function declarationsOf(handlers: readonly object[]): Declarations {
  const notes = handlers.flatMap((handler) => noteOf(handler) ?? []);
  return {
    parts: notes.flatMap(({ parts }) => parts ?? []),
    operations: notes.filter(({ operation }) => operation),
  };
}

const isEmpty = ({ parts, operations }: Declarations): boolean =>
  parts.length + operations.length === 0;

const isOurs = (handler: object): boolean => noteOf(handler) !== undefined;

function routesIn(router: object): Route[] {
  return (layersOf(router) ?? []).flatMap(({ route, handle }) => route ?? routesIn(handle));
}

/** Whether a router holds this library's middleware, or a sub-app that might. */
function mayHoldOurs(router: object): boolean {
  return (layersOf(router) ?? []).some((layer) =>
    (layer.route?.stack ?? [layer]).some(
      ({ handle }) => hidesApp(layer) || isOurs(handle) || mayHoldOurs(handle),
    ),
  );
}

/** `app.all` adds its handlers once for every method that Node knows. `router.all` names none. */
const isFromAppAll = ({ stack }: Route): boolean =>
  stack.some(({ method }) => method === 'm-search');

function methodsOf(route: Route): { methods: string[]; servesAll: boolean } {
  const { stack } = route;
  const named = [...new Set(stack.flatMap(({ method }) => method ?? []))];
  const servesAll = isFromAppAll(route) || (stack.length > 0 && stack.at(-1)?.method === undefined);
  return { methods: servesAll ? COMMON_METHODS : named, servesAll };
}

/** Follows the routers in the order in which a request does. */
class Walk {
  /** `asShared` is set for a route without a handler, which may only run before later routes. */
  readonly found: (Endpoint & { readonly asShared: SharedMiddleware | undefined })[] = [];
  readonly #shared: SharedMiddleware[] = [];

  constructor(readonly mounts: Mounts) {}

  visit(router: object, prefix: PathTemplate): void {
    const start = this.#shared.length;
    for (const layer of layersOf(router) ?? []) {
      const { route, handle } = layer;
      if (route) this.#route(layer, route, prefix, isStrict(router));
      else if (isOurs(handle)) this.#shared.push({ prefix, layer, ...declarationsOf([handle]) });
      else if (hidesApp(layer)) this.#app(layer, prefix);
      else if (layersOf(handle)) this.#router(layer, prefix);
    }
    // A router's binders also run for a request that goes on to a later router at the same path.
    // Its documentation is meant for its own routes alone.
    for (const shared of this.#shared.slice(start)) shared.operations = [];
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
    const mayInherit = this.#shared.some(
      (shared) =>
        !shared.layer.route &&
        !isEmpty(shared) &&
        pathBeneath(shared.prefix.path, prefix.path) !== undefined,
    );
    if (templates.length > 0 || !(mayHoldOurs(layer.handle) || (route && mayInherit))) return;
    const which = route
      ? ` with the route ${route.stack[0]?.method?.toUpperCase() ?? 'ALL'} ${String(route.path)}`
      : '';
    throw new TypeError(
      `toOpenApi does not know where the router${which} is mounted. ` +
        "Give its full path, as in { mounts: { '/api/products': router } }.",
    );
  }

  #route(layer: Layer, route: Route, prefix: PathTemplate, strict: boolean): void {
    const { methods, servesAll } = methodsOf(route);
    for (const method of methods) {
      const handlers = route.stack
        .filter((one) => (one.method ?? method) === method)
        .map(({ handle }) => handle);
      // A tracer may give each method's copy of a handler a wrapper of its own.
      const handler = isFromAppAll(route) ? route.stack.at(-1)?.handle : handlers.at(-1);
      const own = declarationsOf(handlers);
      const asShared = handler && isOurs(handler) ? { prefix, layer, method, ...own } : undefined;
      const needsBody = own.parts.some(({ source }) => source.part === 'body');
      const paths = servesAll && needsBody && !WITH_BODY.includes(method) ? [] : [route.path];
      for (const path of paths.flat(Infinity)) {
        const templates = IN_OPENAPI.includes(method)
          ? templatesOf(path, isExpress4(layer), strict)
          : undefined;
        if (!templates && !isEmpty(own) && !combined(own.operations).hidden) {
          warn(
            `toOpenApi leaves out ${method.toUpperCase()} ${String(path)}, which OpenAPI cannot state.`,
          );
        }
        for (const template of (templates ?? []).map((one) => concat(prefix, one))) {
          const all = [...this.#declaredBefore(method, template), own];
          if (all.every(isEmpty)) continue;
          const parts = all.flatMap((one) => one.parts);
          const operations = all.flatMap((one) => one.operations);
          const declared = { parts, operations, operation: combined(operations) };
          this.found.push({ method, template, route, handler, asShared, ...declared });
        }
      }
      if (asShared) this.#shared.push(asShared);
    }
  }

  #declaredBefore(method: string, { path }: PathTemplate): Declarations[] {
    return this.#shared.flatMap((shared) => {
      const { prefix, layer, operations } = shared;
      const rest =
        (shared.method ?? method) === method ? pathBeneath(prefix.path, path) : undefined;
      const matched = rest === undefined ? undefined : matchedBy(layer, rest);
      if (matched === undefined) return [];
      shared.isUsed = true;
      const parameterCount = countParameters(prefix.path + matched);
      return { parts: shared.parts.map((part) => ({ ...part, parameterCount })), operations };
    });
  }
}

/** The endpoints of an app or a router on which this library's middleware runs. */
export function endpointsOf(root: object, paths: MountPaths): Endpoint[] {
  if (!layersOf(root)) throw new TypeError('toOpenApi needs an Express app or router.');
  const walk = new Walk(new Mounts(paths));
  for (const prefix of walk.mounts.ofRoot(root)) walk.visit(root, prefix);
  walk.mounts.assertAllUsed();
  // A route without a handler is not an endpoint if it runs before a later route. For one from
  // `all()`, a later route with any method shows that, or it would be listed for the other methods.
  const used = new Set(
    walk.found.flatMap(({ route, asShared }) => (asShared?.isUsed ? route : [])),
  );
  return walk.found.filter(
    ({ route, asShared }) =>
      !asShared || !(asShared.isUsed || (used.has(route) && methodsOf(route).servesAll)),
  );
}
