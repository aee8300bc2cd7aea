import type { Request, Response } from 'express';
import type { AccessAnswers } from '../src/access/access-view';
import { classOfFields } from '../src/model/dto-class';
import type { Class } from '../src/reflection/classes';
import { BindingResult } from '../src/results/binding-result';
import { mergeRuns } from '../src/results/merge-runs';
import type { Run } from '../src/run/run';
import type { FieldsArgument } from '../src/types/dto-field';
import { classesOf } from '../src/types/queries';
import type { Fields, Infer } from '../src/types/token';
import { useDictionaryMode } from './dictionary-mode';
import type { ActiveResponses } from './responses/active-responses';
import type { Part } from './sources/multipart/multipart-parser';

/** A body as bytes, as the parts of a multipart form, or as another parser has left it. */
export type RawBody =
  { readonly bytes: Buffer } | { readonly parts: readonly Part[] } | { readonly parsed: unknown };

/** What the library remembers about one request. */
export interface RequestState extends AccessAnswers {
  readonly runs: Run[];
  /** The errors of all runs so far, made on first use. */
  result?: BindingResult | undefined;
  /** What a validator threw. The advice must not mistake it for a parser's error and answer 400. */
  serverError?: unknown;
  /** The body that was sent, and the value that the library last saw or put in `req.body`. */
  body?: { readonly raw: RawBody; current: unknown };
  /** The `query` of a test's mock request, before a binder replaced it. */
  mockQuery?: object;
  /** What `responds` has declared for the response. */
  responses?: ActiveResponses;
  /** The parameters that Express made, and the object that has replaced them. */
  params?: { readonly sent: object; readonly bound: unknown };
}

/** A request, with its most used properties at hand. */
export interface Incoming {
  readonly request: Request;
  readonly response: Response;
  readonly headers: Request['headers'];
  readonly state: RequestState;
  /** Passes on what was thrown, as a fault of the server. */
  fail(thrown: unknown): void;
}

const STATE = Symbol('binding');

/** The state of a request, made on first use. */
export function stateOf(request: object): RequestState {
  const holder = request as { [STATE]?: RequestState };
  const known = holder[STATE];
  if (known) return known;
  useDictionaryMode(request);
  return (holder[STATE] = { runs: [] });
}

/** The path parameters as Express made them. */
export function sentParams({ request, state: { params } }: Incoming): object {
  return params?.bound === request.params ? params.sent : request.params;
}

/** One result for several runs. Its target is the body, or else what was bound last. */
export function resultOf(runs: readonly Run[]): BindingResult {
  const main = runs.findLast(({ root }) => root.part === 'body') ?? runs.at(-1);
  if (!main)
    throw new Error(
      'Nothing has been bound for this request. Put body() or the like before the handler.',
    );
  return new BindingResult(mergeRuns(main, runs));
}

function runFor(caller: string, request: object, given: Class | Fields): Run {
  const type = typeof given === 'function' ? given : classOfFields(given);
  const { runs } = stateOf(request);
  const run =
    runs.findLast(({ root }) => root.type.kind === 'object' && root.type.class === type) ??
    runs.findLast(({ target }) => target instanceof type);
  if (run) return run;
  const others = runs.flatMap(({ root }) => classesOf(root.type)).map(({ name }) => name);
  const hint =
    type === given ? '' : ' Pass the same object of fields as to the middleware, not a copy.';
  throw new Error(
    `${caller}: no ${type.name} has been bound for this request. Bound: ${others.join(', ') || 'nothing'}.${hint}`,
  );
}

/**
 * The object of a class that was bound for this request, from any part of it. Throws if there is
 * none, or if it has errors, as it can with `onError: 'continue'`. An optional body that was not
 * sent gives `undefined`.
 * @example
 * app.get('/me', headers(Auth), (req, res) => res.json(bound(req, Auth).token));
 */
export function bound<F>(request: object, fields: FieldsArgument<F>): Infer<F>;
export function bound<T extends object>(request: object, type: Class<T>): T;
export function bound(request: object, type: Class | Fields): unknown {
  return new BindingResult(runFor('bound', request, type)).orThrow();
}

/**
 * The errors of all that was bound for this request, or of one class, for `onError: 'continue'`.
 * @example
 * if (getBindingResult(req).hasErrors()) return res.status(422).render('sign-up');
 */
export function getBindingResult(request: object): BindingResult;
export function getBindingResult<F>(
  request: object,
  fields: FieldsArgument<F>,
): BindingResult<Infer<F>>;
export function getBindingResult<T extends object>(
  request: object,
  type: Class<T>,
): BindingResult<T>;
export function getBindingResult(request: object, type?: Class | Fields): BindingResult {
  if (type) return new BindingResult(runFor('getBindingResult', request, type));
  const state = stateOf(request);
  return (state.result ??= resultOf(state.runs));
}
