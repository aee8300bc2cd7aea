import type { NextFunction, Request, RequestHandler, Response } from 'express';
import type { Caller, Plan } from '../src/plan/plan';
import { placeholderFor } from '../src/read/elements';
import type { MaybePromise } from '../src/reflection/promises';
import { MethodArgumentNotValidException } from '../src/results/exceptions';
import { ResponseStatusException } from '../src/results/response-status-exception';
import type { Input } from '../src/run/input';
import { Run } from '../src/run/run';
import type { ApplyPatch } from '../src/update/apply-patch';
import { withOtherParams } from './bound-params';
import { warnOfMissingParams } from './missing-params';
import { refusedRun } from './refused-run';
import { type Incoming, type RequestState, resultOf, sentParams, stateOf } from './request-state';
import { type PartPlan, planFor } from './route-plan';
import { replaceBody } from './sources/body/raw-body';
import { Refusal } from './sources/refusal';
import { boundParamsRun, findStored, needsStored } from './stored-object';

/** Reads, binds and validates the parts of one request for one middleware. */
class Exchange implements Incoming, Caller {
  readonly headers: Request['headers'];
  readonly state: RequestState;
  readonly #runs: Run[] = [];
  /** The plan that has bound each run. An optional body that was not sent has none. */
  readonly #plans: (Plan | undefined)[] = [];
  /** The status, if a part could not be read at all. */
  #refusalStatus: number | undefined;
  /** How many of the runs have been validated. */
  #validated = 0;

  constructor(
    readonly parts: readonly PartPlan[],
    readonly continues: boolean,
    readonly request: Request,
    readonly response: Response,
    readonly next: NextFunction,
  ) {
    this.state = stateOf(request);
    this.headers = request.headers;
  }

  /** On the request, so that its middleware asks each `readOnly` function only once. */
  get answers(): Map<string, boolean> {
    return (this.state.answers ??= new Map());
  }

  /** Reads and binds the next part. Only a body makes this wait. */
  read(): void {
    const planned = this.parts[this.#runs.length];
    if (!planned) return this.#validate();
    const part = planFor(planned, this);
    part.read(this, (input, serverError) => {
      if (!input) return this.fail(serverError);
      try {
        if (part.update && !(input instanceof Refusal) && needsStored(part, input)) {
          return void this.#update(part, part.update, input).catch((error: unknown) =>
            this.fail(error),
          );
        }
        this.#bind(part, input);
      } catch (error) {
        return this.fail(error);
      }
      this.read();
    });
  }

  #bind({ plan, bodyOptions, update }: PartPlan, input: Input | Refusal): void {
    const isRefused = input instanceof Refusal;
    const isAbsent = isRefused && bodyOptions.optional && input.wording.code === 'missingBody';
    this.#plans.push(isAbsent ? undefined : plan);
    if (isAbsent) {
      this.#runs.push(new Run(plan.root));
    } else if (isRefused) {
      this.#refusalStatus = input.status;
      this.#runs.push(refusedRun(plan.start(this), input));
    } else {
      // A patch that is no object is refused without a lookup.
      const run = plan.start(this);
      this.#runs.push(update ? update(input, undefined, run) : plan.bind(input, run));
    }
  }

  /** Binds a body onto the stored object, which the app finds by the path parameters. */
  async #update(part: PartPlan, update: ApplyPatch, input: Input): Promise<void> {
    await this.#validateNew();
    const own = this.#runs.find(({ root }) => root.part === 'params');
    // An earlier middleware with `onError: 'continue'` may have let bad parameters through.
    const params = own ?? boundParamsRun(this);
    if (params?.errorCount) {
      warnOfMissingParams(this, params);
      return this.next(exceptionFor(own ? this.#runs : [params, ...this.#runs], undefined));
    }
    for (const run of this.#runs) if (run.errorCount === 0) assignToRequest(this, run);
    const stored = await findStored(part, this.request);
    this.#runs.push(update(input, stored, part.plan.start(this)));
    this.#plans.push(part.plan);
    this.read();
  }

  #validate(): void {
    let promise: MaybePromise;
    try {
      promise = this.#validateNew();
    } catch (error) {
      return this.fail(error);
    }
    if (!promise) return this.#finish();
    promise.then(() => this.#finish()).catch((error: unknown) => this.fail(error));
  }

  /** Validates the runs that were bound since the last call. */
  #validateNew(): MaybePromise {
    const { state } = this;
    const start = this.#validated;
    for (let index = start; index < this.#runs.length; index++)
      state.runs.push(this.#runs[index] as Run);
    state.result = undefined;
    this.#validated = this.#runs.length;
    return this.#validateFrom(start);
  }

  #validateFrom(start: number): MaybePromise {
    for (let index = start; index < this.#runs.length; index++) {
      const run = this.#runs[index] as Run;
      run.signal = this;
      const promise = this.#plans[index]?.validate(run);
      if (promise) return promise.then(() => this.#validateFrom(index + 1));
    }
    return undefined;
  }

  #finish(): void {
    const runs = this.#runs;
    for (const run of runs) warnOfMissingParams(this, run);
    // Even with `onError: 'continue'`, skip the handler if a part could not be read at all.
    const continues = this.continues && !runs.some((run) => run.stopped && !run.errors.truncated);
    if (!continues && runs.some(({ errorCount }) => errorCount > 0)) {
      const isTooLarge = runs.some(
        ({ queue, root }) => queue && queue.ruleCalls > (root.asyncLimit ?? Infinity),
      );
      return this.next(exceptionFor(runs, this.#refusalStatus ?? (isTooLarge ? 413 : undefined)));
    }
    runs.forEach((run, index) => {
      if (run.target === undefined && this.#plans[index])
        run.target = placeholderFor(run.root.type);
      assignToRequest(this, run);
    });
    this.next();
  }

  /** Ends the validation once nobody waits for the answer. The handler does not run. */
  throwIfAborted(): void {
    // A test's mock request may have no socket.
    const socket = this.request.socket as Request['socket'] | undefined;
    if (socket?.destroyed === true && !this.response.writableEnded)
      throw new ResponseStatusException(400);
  }

  fail(thrown: unknown): void {
    // To Express, a falsy value means success, and these two strings mean "skip ahead".
    const isSignal = !thrown || thrown === 'route' || thrown === 'router';
    const error = isSignal ? new Error(`Validation threw ${String(thrown)}.`) : thrown;
    this.state.serverError = error;
    this.next(error);
  }
}

/** Makes the exception without a stack trace, which would cost more than the validation itself. */
function exceptionFor(runs: readonly Run[], status: number | undefined): Error {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return new MethodArgumentNotValidException(resultOf(runs), status);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/** Puts a bound object in `req.body`, `req.params` or `req.query`. */
function assignToRequest(incoming: Incoming, run: Run): void {
  const { request, state } = incoming;
  const { part, type } = run.root;
  const value = run.target;
  if (part === 'body') {
    replaceBody(incoming, value);
  } else if (part === 'params') {
    const bound = withOtherParams(value as object, type, request.params);
    state.params = { sent: sentParams(incoming), bound };
    request.params = bound as Request['params'];
  } else if (part === 'query') {
    // On Express 5, `query` is a getter without a setter.
    Object.defineProperty(request, 'query', {
      value,
      writable: true,
      configurable: true,
      enumerable: true,
    });
  }
}

/** Makes the middleware for a planned route. */
export function routeHandler(parts: readonly PartPlan[], continues: boolean): RequestHandler {
  const dataBinder: RequestHandler = (request, response, next) =>
    new Exchange(parts, continues, request, response, next).read();
  return dataBinder;
}
