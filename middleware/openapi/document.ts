import type { JsonSchema } from '../../src/declare/constraint';
import { assertKnownKeys } from '../../src/diagnostics/declaration-errors';
import { link } from '../../src/schema/definitions';
import { type Endpoint, endpointsOf } from './endpoints';
import { errorContent, type ErrorFormat, REFUSALS } from './error-responses';
import type { MountPaths } from './mounts';
import { parameterNames, samplePath } from './path-templates';
import { type Parameter, parametersOf, type RequestBody, requestBodyOf } from './request-parts';

/** The options of {@link toOpenApi}. */
export interface OpenApiOptions {
  /** The document's `info`. */
  info: { title: string; version: string; [field: string]: unknown };
  /** The full path of each router and sub-app, such as `{ '/api/products': products }`. */
  mounts?: MountPaths;
  /** The `format` that `controllerAdvice` was given. Default: `'problem'`. */
  format?: ErrorFormat;
}

interface Operation {
  parameters?: Parameter[];
  requestBody?: RequestBody;
  responses: Record<string, object>;
  [field: string]: unknown;
}

/** An OpenAPI 3.1 document. It is plain data, which the app may change and add to. */
export interface OpenApiDocument {
  openapi: string;
  info: OpenApiOptions['info'];
  /** By path, and then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  components: {
    schemas: Record<string, JsonSchema>;
    responses: Record<string, object>;
    [field: string]: unknown;
  };
  [field: string]: unknown;
}

function operationOf(endpoint: Endpoint, path: string): Operation {
  const parameters = parametersOf(endpoint, parameterNames(path));
  const requestBody = requestBodyOf(endpoint);
  const refusals = Object.entries(REFUSALS)
    .filter(([status]) => requestBody || status === '400')
    .map(([status, [name]]) => [status, { $ref: `#/components/responses/${name}` }] as const);
  return {
    ...(parameters.length > 0 && { parameters }),
    ...(requestBody && { requestBody }),
    responses: {
      ...Object.fromEntries(refusals),
      default: { description: "The handler's response." },
    },
  };
}

function pathsOf(endpoints: readonly Endpoint[]): OpenApiDocument['paths'] {
  const paths: OpenApiDocument['paths'] = {};
  // OpenAPI forbids two paths that differ only in the names of their parameters.
  const firstAlike = new Map<string, string>();
  for (const endpoint of endpoints) {
    const own = endpoint.template.path || '/';
    const path = firstAlike.get(samplePath(own)) ?? own;
    firstAlike.set(samplePath(own), path);
    // As in Express, the first route answers.
    (paths[path] ??= {})[endpoint.method] ??= operationOf(endpoint, path);
  }
  return paths;
}

/**
 * Describes the routes that use this library's middleware as an OpenAPI 3.1 document: their
 * parameters, their bodies and their error responses. Call it once all routes are in place.
 * @example
 * const document = toOpenApi(app, {
 *   info: { title: 'Store', version: '1.0.0' },
 *   mounts: { '/api/products': products },
 * });
 */
export function toOpenApi(appOrRouter: object, options: OpenApiOptions): OpenApiDocument {
  assertKnownKeys('toOpenApi', { ...options }, ['info', 'mounts', 'format']);
  const { info, mounts = {}, format = 'problem' } = { ...options };
  if (typeof info?.title !== 'string' || typeof info.version !== 'string') {
    throw new TypeError("toOpenApi needs { info: { title: 'Store', version: '1.0.0' } }.");
  }
  if (format !== 'problem' && format !== 'spring') {
    throw new TypeError(
      "toOpenApi: format must be 'problem' or 'spring'. For another, replace components.responses.",
    );
  }
  const paths = pathsOf(endpointsOf(appOrRouter, mounts));
  const operations = Object.values(paths).flatMap((item) => Object.values(item));
  const content = errorContent(format);
  const responses = Object.fromEntries(
    Object.entries(REFUSALS)
      .filter(([status]) => operations.some((operation) => status in operation.responses))
      .map(([, [name, description]]) => [name, { description, content }]),
  );
  const { value, definitions } = link({ info, paths, responses }, '#/components/schemas/');
  return {
    openapi: '3.1.0',
    info: value.info,
    paths: value.paths,
    components: { schemas: definitions, responses: value.responses },
  };
}
