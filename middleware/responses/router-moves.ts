import type { Request } from 'express';
import { stateOf } from '../request-state';

// Express has no hook for a request that moves on to an error handler or another route. But a router
// assigns `req.params` before each of its layers, so a setter on the one request sees every move.

/** Where a request has been taken: to a route, to a layer from `use()`, or out of a router. */
export type Move = 'route' | 'middleware' | 'exit';

interface CallSite {
  getFunctionName?(): string | null;
}

const FIRST_CALL_SITE = {
  prepareStackTrace: (_: unknown, sites: unknown): unknown => sites,
  stackTraceLimit: 1,
};

/** The name of the function that has called this one: `null` if it has none, `undefined` if unknown. */
function callerOf(callee: (value: never) => void): string | null | undefined {
  const entries = Object.entries(FIRST_CALL_SITE);
  const saved = entries.map(([name]): unknown => Reflect.get(Error, name));
  for (const [name, value] of entries) Reflect.set(Error, name, value);
  try {
    const holder: { stack?: CallSite[] } = {};
    Error.captureStackTrace(holder, callee);
    return holder.stack?.[0]?.getFunctionName?.();
  } finally {
    entries.forEach(([name], index) => Reflect.set(Error, name, saved[index]));
  }
}

/**
 * Reports each move of a request from now on, with the `req.next` of each router that it is then in.
 * An app's own middleware may assign `req.params` too. That is no move, and only the caller tells.
 */
export function watchMoves(
  request: Request,
  onMove: (move: Move, routers: readonly unknown[]) => void,
): void {
  const routers: unknown[] = [request.next];
  let route: unknown = request.route;
  let { params } = request;

  function moveOf(): Move | undefined {
    const { next } = request;
    const level = routers.indexOf(next);
    const isNewRoute = route !== (route = request.route);
    if (level === routers.length - 1)
      return isNewRoute ? 'route' : callerOf(set) === next?.name ? 'middleware' : undefined;
    // A router that is done puts its parent's `next` back, from a function without a name.
    const isExit = level >= 0 || (!isNewRoute && callerOf(set) === null);
    if (isExit) routers.length = Math.max(level, 0);
    routers.push(next);
    return isExit ? 'exit' : isNewRoute ? 'route' : 'middleware';
  }

  function set(value: Request['params']): void {
    params = value;
    const move = value === stateOf(request).params?.bound ? undefined : moveOf();
    if (move) onMove(move, routers);
  }

  const get = (): unknown => params;
  Object.defineProperty(request, 'params', { get, set, configurable: true, enumerable: true });
}
