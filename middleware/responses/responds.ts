import type { Request, RequestHandler } from 'express';
import { getOrSet } from '../../src/cache/get-or-set';
import { explainAt } from '../../src/diagnostics/declaration-errors';
import { assertOptions, mergeSettings, type Settings } from '../../src/plan/options';
import { isPlainObject } from '../../src/reflection/properties';
import type { Writable } from '../../src/serialize/row';
import type { FieldType } from '../../src/types/token';
import type { Route } from '../openapi/layers';
import { assertOperation, type OperationOptions, responseTypeOf } from '../openapi/operation';
import { noteOf, type ResponseSettings, type RouteNote, withNote } from '../openapi/route-notes';
import { stateOf } from '../request-state';
import { ActiveResponses, type DeclaredResponses } from './active-responses';
import { guardResponse } from './response-guard';
import { planResponse } from './response-writer';
import { watchMoves } from './router-moves';

/** The option of `responds` that a binding also takes. */
export interface ResponseOptions {
  /** Also checks the constraints of each response. It is meant for tests and development. */
  validateResponses?: boolean;
}

type Responses = NonNullable<OperationOptions['responses']>;

type BodyOf<Given> = Given extends string
  ? never
  : Given extends FieldType
    ? Writable<Given>
    : never;

// Express gives `res.json` and `res.send` one type, and `res.send` still takes a string or a buffer.
type ResponseBody<R> = BodyOf<R[keyof R]> | string | Uint8Array;

/** The middleware that `responds` makes. Express infers the type of `res.json` from it. */
export type ResponseMiddleware<R> = (
  request: unknown,
  response: { json: (body?: ResponseBody<R>) => unknown },
  next: (error?: unknown) => void,
) => void;

/** Makes the middleware for a route's responses. */
export type ResponseBinder = <const R extends Responses>(
  responses: R,
  options?: ResponseOptions & ResponseSettings,
) => ResponseMiddleware<NoInfer<R>>;

const OPTIONS = ['validateResponses', 'naming', 'requiredByDefault', 'adapter'];

/**
 * Whether a route has this `responds`, and a handler for it. One without, as in `app.all(path,
 * responds(…))`, is for the later routes, and `toOpenApi` says so too.
 */
function isForOwnHandler({ stack }: Route, note: RouteNote): boolean {
  return stack.some(({ handle, method }) => {
    if (noteOf(handle) !== note) return false;
    const last = stack.findLast((one) => !method || (one.method ?? method) === method);
    return last !== undefined && !noteOf(last.handle);
  });
}

/** Makes the middleware of `responds`, under the options of an app and its controllers. */
export function respondsWith(
  outer: readonly Settings[],
  responses: Responses,
  options: ResponseOptions & ResponseSettings = {},
): RequestHandler {
  if (!isPlainObject(responses as unknown) || Object.keys(responses).length === 0)
    throw new TypeError('responds needs a type for each status, as in responds({ 200: Product }).');
  assertOperation('responds', { responses });
  assertOptions('responds', options, OPTIONS);
  const settings = mergeSettings([...outer, options]);
  const declared: DeclaredResponses = new Map(
    Object.entries(responses).map(([status, given]) => [
      Number(status) || status,
      explainAt(`responds: the response ${status}`, () =>
        typeof given === 'string' ? null : planResponse(responseTypeOf(status, given), settings),
      ),
    ]),
  );
  const { naming, requiredByDefault, adapter } = settings;
  const note: RouteNote = {
    operation: { responses: { ...responses } },
    settings: { naming, requiredByDefault, adapter },
    writesResponses: true,
  };
  const routes = new WeakMap<Route, boolean>();
  // `req.route` may be an earlier route that has passed the request on.
  const isOnRoute = ({ route }: { route?: Route }): boolean =>
    route !== undefined && getOrSet(routes, route, () => isForOwnHandler(route, note));

  const responds: RequestHandler = (request: Request, response, next) => {
    const state = stateOf(request);
    if (!state.responses) {
      const active = (state.responses = new ActiveResponses(next));
      guardResponse(request, response, active);
      watchMoves(request, (move, routers) => active.follow(move, routers));
    }
    state.responses.add(declared, request.next, isOnRoute(request));
    next();
  };
  return withNote(responds, note);
}
