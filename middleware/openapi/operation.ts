import { assertKnownKeys } from '../../src/diagnostics/declaration-errors';
import { resolveType } from '../../src/model/resolve-type';
import { isPlainObject } from '../../src/reflection/properties';
import type { FieldType } from '../../src/types/token';
import type { ValueType } from '../../src/types/value-type';
import type { Middleware } from '../middleware-types';
import { type ResponseSettings, type RouteNote, withNote } from './route-notes';
import { isSecurity, type Security } from './security';

/** The options of {@link operation}. */
export interface OperationOptions {
  /** The name of the operation in a generated client. No two routes may share one. */
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: readonly string[];
  deprecated?: boolean;
  /** The ways to authenticate, as in `[{ bearer: [] }]`. `[]` says that none is needed. */
  security?: Security;
  /** Leaves the route out of the document. */
  hidden?: boolean;
  /**
   * For each status, the type that the handler gives to `serialize`, or a description. A success
   * with a description has no body, and an error with one has the body of `controllerAdvice`.
   */
  responses?: {
    readonly [status in number | `${1 | 2 | 3 | 4 | 5}XX` | 'default']?: FieldType | string;
  };
}

type Expectation = readonly [description: string, fits: (value: unknown) => boolean];

const STRING: Expectation = ['a string', (value) => typeof value === 'string'];
const BOOLEAN: Expectation = ['a boolean', (value) => typeof value === 'boolean'];

const EXPECTED: Record<keyof OperationOptions, Expectation> = {
  operationId: STRING,
  summary: STRING,
  description: STRING,
  tags: ['a list of strings', (value) => Array.isArray(value) && value.every(STRING[1])],
  deprecated: BOOLEAN,
  security: ['a list such as [{ bearer: [] }]', isSecurity],
  hidden: BOOLEAN,
  responses: ["an object such as { 200: Product, 404: 'No such product' }", isPlainObject],
};

/** Throws for options that no document could be written from. `owner` names the caller in messages. */
export function assertOperation(owner: string, options: OperationOptions): void {
  assertKnownKeys(owner, options, Object.keys(EXPECTED));
  for (const [name, value] of Object.entries(options)) {
    const [description, fits] = EXPECTED[name as keyof OperationOptions];
    if (value !== undefined && !fits(value))
      throw new TypeError(`${owner}: ${name} must be ${description}.`);
  }
  for (const status of Object.keys(options.responses ?? {})) {
    if (/^(?:[1-5](?:\d\d|XX)|default)$/.test(status)) continue;
    throw new TypeError(`${owner}: "${status}" is not a status, such as 200, '4XX' or 'default'.`);
  }
}

/**
 * Documents a route for `toOpenApi`, and does nothing to its requests. Through `use()`, it holds for
 * the routes beneath.
 * @example
 * const documented = operation({ summary: 'Add a product', responses: { 201: ProductView } });
 * app.post('/products', documented, body(Product), handler);
 */
export function operation(options: OperationOptions): Middleware<unknown> {
  return operationWith({}, options);
}

/** {@link operation} under the options of a binding. */
export function operationWith(
  settings: ResponseSettings,
  options: OperationOptions,
): Middleware<unknown> {
  if (!isPlainObject(options as unknown)) {
    throw new TypeError("operation needs options, as in operation({ summary: 'Add a product' }).");
  }
  assertOperation('operation', options);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const documentation: Middleware<unknown> = (_request, _response, next) => next();
  return withNote(documentation, { operation: Object.fromEntries(given), settings });
}

/** What the notes say about a route, apart from its responses. Tags add up, and otherwise the last wins. */
export function combined(notes: readonly RouteNote[]): Omit<OperationOptions, 'responses'> {
  const all = notes.flatMap((note) => note.operation ?? []);
  const tags = [...new Set(all.flatMap((one) => one.tags ?? []))];
  const { responses: _, ...last } = all.reduce((outer, inner) => ({ ...outer, ...inner }), {});
  return { ...last, ...(tags.length > 0 && { tags }) };
}

/** The type that is declared for a status. Throws if it is none, or if the status has no body. */
export function responseTypeOf(status: string, given: unknown): ValueType {
  if (isPlainObject(given) && typeof given.description === 'string') {
    throw new TypeError(
      "give either a type or a description, as in { 200: Product, 404: 'Gone' }.",
    );
  }
  if (/^(?:1|20[45]|304)/.test(status)) {
    throw new TypeError('it cannot have a body. Give a description in place of the type.');
  }
  return resolveType(given);
}
