import type { Request } from 'express';
import { stateOf } from '../request-state';

// Express has no hook for a request that moves on to an error handler or another route. But a router
// assigns `req.params` before each of its layers, so a setter on the one request sees every move.

/** Where a request has been taken: to a route, to a layer from `use()`, or into or out of a router. */
export type Move = 'route' | 'middleware' | 'entry' | 'exit';

interface CallSite {
  getFunctionName?(): string | null;
  getPosition?(): number;
}

const TWO_CALL_SITES = {
  prepareStackTrace: (_: unknown, sites: unknown): unknown => sites,
  stackTraceLimit: 2,
};

/** The calls that led to the latest call of a function, the nearest first. */
function callersOf(callee: (value: never) => void): readonly CallSite[] {
  const entries = Object.entries(TWO_CALL_SITES);
  const saved = entries.map(([name]): unknown => Reflect.get(Error, name));
  for (const [name, value] of entries) Reflect.set(Error, name, value);
  try {
    const holder: { stack?: CallSite[] } = {};
    Error.captureStackTrace(holder, callee);
    return holder.stack ?? [];
  } finally {
    entries.forEach(([name], index) => Reflect.set(Error, name, saved[index]));
  }
}

/** Whether `caller` itself has called `callee`. A stack shows only names, so their callers must agree too. */
function isCalledBy(callee: (value: never) => void, caller: (value: never) => void): boolean {
  const [own, outer] = callersOf(callee);
  return (
    own?.getFunctionName?.() === caller.name &&
    outer?.getPosition?.() === callersOf(caller)[0]?.getPosition?.()
  );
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
      return isNewRoute ? 'route' : next && isCalledBy(set, next) ? 'middleware' : undefined;
    // A router that is done puts its parent's `next` back, from a function without a name.
    const isExit = level >= 0 || (!isNewRoute && callersOf(set)[0]?.getFunctionName?.() === null);
    if (isExit) routers.length = Math.max(level, 0);
    routers.push(next);
    return isExit ? 'exit' : isNewRoute ? 'route' : 'entry';
  }

  function set(value: Request['params']): void {
    params = value;
    const move = value === stateOf(request).params?.bound ? undefined : moveOf();
    if (move) onMove(move, routers);
  }

  const get = (): unknown => params;
  Object.defineProperty(request, 'params', { get, set, configurable: true, enumerable: true });
}
