import type { Settings } from '../../src/plan/options';
import type { PartPlan } from '../route-plan';
import type { OperationOptions } from './operation';

/** The binder options that change how a response is written, and so its schema. */
export type ResponseSettings = Pick<Settings, 'requiredByDefault' | 'naming' | 'adapter'>;

/** What one middleware tells `toOpenApi` about the routes that it runs on. */
export interface RouteNote {
  /** The parts of the request that it binds. */
  readonly parts?: readonly PartPlan[];
  /** Its summary, responses and so on. */
  readonly operation?: OperationOptions;
  /** For the types among its responses, in place of the document's options. */
  readonly settings?: ResponseSettings;
  /** Whether it writes responses by these types, so that no other middleware's note replaces one. */
  readonly writesResponses?: boolean;
}

// Tracers such as OpenTelemetry replace a layer's function with a wrapper, and pass on the properties
// that `for…in` finds. So the key is an enumerable string, and not a symbol.
const ORIGINAL = 'dataBinderMiddleware';
const notes = new WeakMap<object, RouteNote>();

/**
 * Makes a middleware known to `toOpenApi`, and returns it.
 * @example
 * return withNote(middleware, { operation: { responses }, settings, writesResponses: true });
 */
export function withNote<M extends object>(middleware: M, note: RouteNote): M {
  notes.set(middleware, note);
  return Object.assign(middleware, { [ORIGINAL]: middleware });
}

/** The note of a middleware, or of the one that a wrapper has taken its properties from. */
export function noteOf(handler: object): RouteNote | undefined {
  return notes.get((handler as { [ORIGINAL]?: object })[ORIGINAL] ?? handler);
}
