import type { NextFunction } from 'express';
import type { ResponseWriter } from './response-writer';
import type { Move } from './router-moves';

/** What one `responds` declares, by status, range or `default`. `null` stands for a description. */
export type DeclaredResponses = ReadonlyMap<number | string, ResponseWriter | null>;

/** One `responds` that a request has passed. */
interface Passed {
  readonly declared: DeclaredResponses;
  /** The `req.next` of its router. */
  readonly router: unknown;
  /** `own`: on the route that it was given to. The others are for one that was given to `use()`. */
  place: 'own' | 'mounted' | 'beforeRoute' | 'route' | 'afterRoute';
}

// An error handler cannot be told from other middleware. So before the first route only a success is
// guarded, and after a route nothing is.
function guards({ place }: Passed, status: number): boolean {
  return place === 'beforeRoute' ? status < 400 : place !== 'afterRoute';
}

/** The `responds` that hold for a request at this moment. */
export class ActiveResponses {
  /** The nearest comes last. */
  #passed: Passed[] = [];

  /** Whether `req.route` is where the request is. Express leaves it set after the route has passed. */
  isAtRoute = false;

  /** Set while an earlier wrapper of `res.json` runs, so that its own call is not written twice. */
  isSending = false;

  /** Set while the handler that gave a broken response is still running. */
  isMuted = false;

  /** `next` is for a test's mock request, which has no `req.next`. */
  constructor(readonly next: NextFunction) {}

  add(declared: DeclaredResponses, router: unknown, isOnRoute: boolean): void {
    this.isAtRoute ||= isOnRoute;
    this.#passed.push({ declared, router, place: isOnRoute ? 'own' : 'mounted' });
  }

  /** Ends those that the request has left. */
  follow(move: Move, routers: readonly unknown[]): void {
    this.isAtRoute = move === 'route';
    this.#passed = this.#passed.filter(({ router, place }) => {
      const hasLeftRoute = place === 'own' && move !== 'exit' && router === routers.at(-1);
      return !hasLeftRoute && routers.includes(router);
    });
    for (const one of this.#passed) {
      if (one.place === 'own') continue;
      // No router is entered with an error, so what follows an entry is no error handler.
      const isPastRoute = move !== 'entry' && (one.place === 'route' || one.place === 'afterRoute');
      one.place = move === 'route' ? 'route' : isPastRoute ? 'afterRoute' : 'beforeRoute';
    }
  }

  /** Ends them all, since what follows is the answer to an error. */
  end(): void {
    this.#passed = [];
  }

  /**
   * The writer for a status, as a client would choose it from the document. It is `null` if the
   * status has no type, and `undefined` if no `responds` holds.
   */
  writerFor(status: number): ResponseWriter | null | undefined {
    const holding = this.#passed.filter((one) => guards(one, status));
    if (holding.length === 0) return undefined;
    const nearest = (key: number | string): DeclaredResponses | undefined =>
      holding.findLast(({ declared }) => declared.has(key))?.declared;
    const own = nearest(status);
    if (own) return own.get(status);
    const range = `${Math.floor(status / 100)}XX`;
    const key = nearest(range) ? range : 'default';
    return nearest(key)?.get(key) ?? null;
  }
}
