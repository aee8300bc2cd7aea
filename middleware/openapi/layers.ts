/** An entry in the stack of an Express 4 or 5 router: the properties that are read here. */
export interface Layer {
  readonly handle: object;
  readonly name: string;
  readonly route?: Route | undefined;
  /** Express 4. */
  readonly regexp?: RegExp & { readonly fast_slash?: boolean };
  /** Express 5. */
  readonly matchers?: readonly ((path: string) => false | { readonly path: string })[];
  readonly slash?: boolean;
}

/** A path with its handlers. A handler without a method serves every method. */
export interface Route {
  readonly path: unknown;
  readonly stack: readonly { readonly handle: object; readonly method?: string | undefined }[];
}

interface Routing {
  readonly stack?: Layer[];
  readonly strict?: boolean;
  readonly lazyrouter?: unknown;
  readonly _router?: Routing;
  readonly router?: Routing;
}

/** Whether the value is an Express app, as opposed to a router. */
export function isApp(value: unknown): boolean {
  return typeof value === 'function' && 'handle' in value && 'set' in value;
}

/** Whether an app is one of Express 4. */
export function isExpress4App(app: object): boolean {
  return Boolean((app as Routing).lazyrouter);
}

function routerOf(value: object): Routing | undefined {
  const routing = value as Routing;
  if (!isApp(value)) return routing;
  // On Express 4, reading `router` throws, and an app without routes has no router.
  return isExpress4App(value) ? routing._router : routing.router;
}

/** Whether an app or a router tells `/items/` from `/items`. */
export function isStrict(value: object): boolean {
  return Boolean(routerOf(value)?.strict);
}

/** The layers of an app or a router, and `undefined` for anything else. */
export function layersOf(value: unknown): readonly Layer[] | undefined {
  if (typeof value !== 'function') return undefined;
  const stack = routerOf(value)?.stack;
  if (isApp(value)) return stack ?? [];
  return Array.isArray(stack) ? stack : undefined;
}

/** Whether a layer's function is this router or app, or a wrapper that has taken its properties. */
export function isSameRouter(handle: object, router: object): boolean {
  return handle === router || layersOf(handle) === layersOf(router);
}

/** Whether a layer holds a sub-app. `app.use` wraps one in a closure, where it cannot be read. */
export function hidesApp(layer: Layer): boolean {
  // A bundler may rename the wrapper, by adding a number.
  return /^mounted_app\d*$/.test(layer.name);
}

/** Whether the layer's path is in the syntax of Express 4. */
export function isExpress4(layer: Layer | undefined): boolean {
  return layer?.regexp !== undefined;
}

/** Whether `use` was given no path, or `/`. */
export function hasNoPath(layer: Layer): boolean {
  return layer.slash === true || layer.regexp?.fast_slash === true;
}

/** The start of `path` that a layer matches, or `undefined` if the layer does not match. */
export function matchedBy(layer: Layer, path: string): string | undefined {
  if (hasNoPath(layer)) return '';
  const sent = path || '/';
  const matches = layer.matchers?.flatMap((matcher) => matcher(sent) || []);
  return (matches?.[0]?.path ?? layer.regexp?.exec(sent)?.[0])?.replace(/\/$/, '');
}
