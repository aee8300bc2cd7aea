import type { Request } from 'express';
import { assertCalled, siteOf } from '../../src/decorators/decorator';
import { type ClassDeclarations, ownDeclarations } from '../../src/model/declarations';
import { type Class, classOfInstance, lineageOf } from '../../src/reflection/classes';
import type { BindException } from '../../src/results/binding-result';
import { ResponseStatusException } from '../../src/results/response-status-exception';
import { type Answer, answerForException } from './answers';

type HandlerResult = ResponseStatusException | BindException | null | undefined | void;

/** Turns an error into one that the advice answers, or returns nothing to pass it on. */
export type HandlerFunction<E> = (
  error: E,
  request: Request,
) => HandlerResult | Promise<HandlerResult>;

/** An object with `@ExceptionHandler` methods, or a class with its handler. */
// A list of pairs cannot infer each class, and `unknown` would refuse a typed handler.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type HandlerSource = readonly [Class, HandlerFunction<any>] | (object & { length?: never });

/** A decorator for a method that handles errors, in the legacy and the standard form. */
export interface ExceptionHandlerDecorator<E> {
  (method: HandlerFunction<E>, context: { kind: 'method' }): void;
  (target: object, key: string, descriptor: { value?: HandlerFunction<E> }): void;
}

const declared = new WeakMap<ClassDeclarations, Map<string, readonly Class[]>>();

/**
 * Marks a method that handles errors of these classes and their subclasses. Give an instance of
 * its class to `controllerAdvice({ handlers })`.
 *
 * - A handler gets `(error, request)`, and may be async. Only those for the error's class, or else
 *   for its nearest parent class, are called, in the order given, until one returns an exception.
 * - If none does, the error goes on as if it had no handler.
 * - A handler for `Error` gets only what the advice does not answer by itself. To change the status
 *   of binding errors, use the option `status`.
 * - A handler may also throw its `ResponseStatusException`. If it throws or returns anything else,
 *   that is a server error. Without `otherErrors: 'answer'`, that error goes to `onServerError` or
 *   the console, and passes on as the `cause` of a general error, which keeps it off Express's
 *   error page.
 * @example
 * class Handlers {
 *   @ExceptionHandler(ProductNotFound)
 *   notFound(error: ProductNotFound) {
 *     return new ResponseStatusException(404, 'product.missing', [error.id]);
 *   }
 * }
 */
export function ExceptionHandler<C extends [Class, ...Class[]]>(
  ...classes: C
): ExceptionHandlerDecorator<InstanceType<C[number]>> {
  assertCalled('ExceptionHandler', classes);
  return (...args: unknown[]) => {
    const { kind, declarations, name, label } = siteOf('ExceptionHandler', args);
    if (kind !== 'method') {
      throw new TypeError(`@ExceptionHandler cannot be used on ${label}, only on a method.`);
    }
    if (classes.length === 0 || !classes.every(isClass)) {
      throw new TypeError(
        `@ExceptionHandler on ${label} needs error classes, as in @ExceptionHandler(NotFound). ` +
          'If one is undefined, two files import each other.',
      );
    }
    const methods = declared.get(declarations) ?? new Map<string, readonly Class[]>();
    declared.set(declarations, methods.set(name, [...classes, ...(methods.get(name) ?? [])]));
  };
}

function isClass(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object';
}

/** A handler at run time, when nothing is known of what it returns. */
type Handler = (error: unknown, request: Request) => unknown;
type Pair = readonly [Class, Handler];

/** The decorated methods of an object, those of a subclass before those of its parents. */
function pairsOfObject(object: object): Pair[] {
  const classesByMethod = new Map<string, readonly Class[]>();
  for (const owner of lineageOf(classOfInstance(object)).reverse()) {
    const declarations = ownDeclarations(owner);
    for (const [name, classes] of (declarations && declared.get(declarations)) ?? []) {
      if (!classesByMethod.has(name)) classesByMethod.set(name, classes);
    }
  }
  return [...classesByMethod].flatMap(([name, classes]) => {
    const method = Reflect.get(object, name) as Handler;
    return classes.map((type): Pair => [type, method.bind(object)]);
  });
}

function pairsOf(source: unknown, index: number): Pair[] {
  if (Array.isArray(source)) {
    const [type, handler] = source as unknown[];
    if (source.length === 2 && isClass(type) && typeof handler === 'function') {
      return [[type, handler as Handler]];
    }
  } else if (typeof source === 'object' && source !== null) {
    const pairs = pairsOfObject(source);
    if (pairs.length > 0) return pairs;
  }
  throw new TypeError(
    `controllerAdvice: handlers[${index}] must be an instance of a class with @ExceptionHandler ` +
      'methods, or a pair such as [NotFound, handler].',
  );
}

/** The app's exception handlers, by the class that each is for. */
export class ExceptionHandlers {
  readonly #byPrototype = new Map<unknown, Handler[]>();

  constructor(sources: readonly HandlerSource[]) {
    for (const [{ prototype }, handler] of sources.flatMap(pairsOf)) {
      const earlier = this.#byPrototype.get(prototype) ?? [];
      this.#byPrototype.set(prototype, [...earlier, handler]);
    }
  }

  /**
   * The handlers for the nearest class of an error, in the order given. The advice's own answer is
   * nearer than a handler for `Error`, which would otherwise swallow every binding error.
   */
  nearest(error: unknown, hasOwnAnswer: boolean): readonly Handler[] {
    if (typeof error !== 'object' || error === null) return [];
    let prototype: unknown = Object.getPrototypeOf(error);
    while (prototype !== null && !(hasOwnAnswer && prototype === Error.prototype)) {
      const handlers = this.#byPrototype.get(prototype);
      if (handlers) return handlers;
      prototype = Object.getPrototypeOf(prototype);
    }
    return [];
  }
}

/** The answer of the first handler that gives one. It rejects if a handler fails. */
export async function firstAnswer(
  nearest: readonly Handler[],
  error: unknown,
  request: Request,
): Promise<Answer | undefined> {
  for (const handler of nearest) {
    let given: unknown;
    try {
      given = await handler(error, request);
    } catch (thrown) {
      if (!(thrown instanceof ResponseStatusException)) throw thrown;
      given = thrown;
    }
    if (request.res?.headersSent) break;
    if (given === undefined || given === null) continue;
    const answer = answerForException(given);
    if (answer) return answer;
    throw new TypeError(
      'An exception handler must return a ResponseStatusException, a BindException or nothing.',
      { cause: error },
    );
  }
  return undefined;
}
