import { isNaming, type Naming, NAMINGS } from '../../src/access/naming';
import { assertKnownKeys, explainAt } from '../../src/diagnostics/declaration-errors';
import type { JsonSchema } from '../../src/model/constraint';
import { type Adapter, assertAdapter } from '../../src/plan/adapter';
import { isPlainObject } from '../../src/reflection/properties';
import { link } from '../../src/schema/definitions';
import type { AdviceOptions } from '../advice/advice-options';
import { type ControllerAdvice, optionsOfAdvice } from '../advice/controller-advice';
import { warnOfSharedNames } from './component-names';
import { nestDefaults } from './defaults';
import { type Endpoint, endpointsOf, routeName } from './endpoints';
import { errorContent, type ErrorFormat } from './error-responses';
import type { MountPaths } from './mounts';
import { operationIdsOf } from './operation-ids';
import { type Parameter, parametersOf } from './parameters';
import { parameterNames, samplePath } from './path-templates';
import { type RequestBody, requestBodyOf } from './request-body';
import {
  hasTypedResponse,
  type ResponseContext,
  responsesOf,
  sharedResponsesOf,
} from './responses';
import { isSecurity, type Security, type SecurityScheme, SecuritySchemes } from './security';
import { schemasOf, typeMembers } from './typed-members';

/** The options of {@link toOpenApi}. */
export interface OpenApiOptions {
  /** The document's `info`. */
  info: { title: string; version: string; [field: string]: unknown };
  /** The full path of each router and sub-app, such as `{ '/api/products': products }`. */
  mounts?: MountPaths;
  /** The app's `controllerAdvice()`. Error responses get its statuses, media type and body. */
  advice?: ControllerAdvice;
  /** In place of `advice`, the `format` that it was given. Default: `'problem'`. */
  format?: ErrorFormat;
  /** Where the API is served, such as `[{ url: 'https://store.example' }]`. */
  servers?: readonly { url: string; [field: string]: unknown }[];
  /** The ways to authenticate, by name, such as `{ bearer: { type: 'http', scheme: 'bearer' } }`. */
  securitySchemes?: Readonly<Record<string, SecurityScheme>>;
  /** What a route needs unless its `operation()` says otherwise, such as `[{ bearer: [] }]`. */
  security?: Security;
  /** Applies the binder option of this name to responses. Requests follow their routes. */
  requiredByDefault?: boolean;
  /** Applies the binder option of this name to the responses of `operation()`. Requests follow their routes. */
  naming?: Naming;
  /** Describes responses as `serialize` writes them with it. Default: the first that a route uses. */
  adapter?: Adapter;
  /**
   * Whether components have their defaults under `allOf`, so that openapi-typescript keeps those
   * fields optional. Default: `true` if a route declares the type of a response.
   */
  nestedDefaults?: boolean;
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

/** What all operations of a document share. */
interface Shared extends ResponseContext {
  readonly schemes: SecuritySchemes;
  readonly security: Security;
}

const OPTIONS = [
  'info',
  'mounts',
  'advice',
  'format',
  'servers',
  'securitySchemes',
  'security',
  'requiredByDefault',
  'naming',
  'adapter',
  'nestedDefaults',
];

function assertOptions(options: Partial<OpenApiOptions>): void {
  assertKnownKeys('toOpenApi', options, OPTIONS);
  const { info, format = 'problem', servers = [], securitySchemes = {}, security = [] } = options;
  if (typeof info?.title !== 'string' || typeof info.version !== 'string') {
    throw new TypeError("toOpenApi needs { info: { title: 'Store', version: '1.0.0' } }.");
  }
  const expect = (fits: boolean, message: string): void => {
    if (!fits) throw new TypeError(`toOpenApi: ${message}.`);
  };
  expect(
    format === 'problem' || format === 'spring',
    "format must be 'problem' or 'spring'. For another, give the option advice",
  );
  expect(
    Array.isArray(servers) &&
      servers.every((one) => isPlainObject(one) && typeof one.url === 'string'),
    "servers must be a list such as [{ url: 'https://store.example' }]",
  );
  expect(isPlainObject(securitySchemes), 'securitySchemes must be an object of schemes by name');
  expect(isSecurity(security), 'security must be a list such as [{ bearer: [] }]');
  for (const name of ['requiredByDefault', 'nestedDefaults'] as const)
    expect(typeof (options[name] ?? false) === 'boolean', `${name} must be a boolean`);
  expect(options.naming === undefined || isNaming(options.naming), `naming must be ${NAMINGS}`);
  assertAdapter('toOpenApi', options.adapter);
}

function adviceOptionsOf({ advice, format }: OpenApiOptions): AdviceOptions {
  if (advice === undefined) return format ? { format } : {};
  const options = optionsOfAdvice(advice);
  if (!options) throw new TypeError('toOpenApi: advice must be what controllerAdvice() returns.');
  if (format !== undefined && format !== (options.format ?? 'problem')) {
    throw new TypeError("toOpenApi: format differs from the advice's. Leave it out.");
  }
  return options;
}

function describe(endpoint: Endpoint, path: string, shared: Shared): Operation {
  const { hidden: _hidden, ...stated } = endpoint.operation;
  const { schemes } = shared;
  schemes.assertKnown(stated.security ?? []);
  const { parameters, authorization } = parametersOf(endpoint, parameterNames(path));
  const requestBody = requestBodyOf(endpoint);
  const security =
    authorization &&
    schemes.withAuthorization(stated.security ?? shared.security, authorization.required);
  return {
    ...stated,
    ...(security && { security }),
    ...(parameters.length > 0 && { parameters }),
    ...(requestBody && { requestBody }),
    responses: responsesOf(endpoint, shared),
  };
}

function pathsOf(all: readonly Endpoint[], shared: Shared): OpenApiDocument['paths'] {
  // As in Express, the first route answers, even if it is hidden.
  const firsts = new Map<string, Endpoint>();
  for (const endpoint of all) {
    const key = `${endpoint.method} ${samplePath(endpoint.template.path)}`;
    if (!firsts.has(key)) firsts.set(key, endpoint);
  }
  const endpoints = [...firsts.values()].filter(({ operation }) => !operation.hidden);
  const ids = operationIdsOf(endpoints);
  const paths: OpenApiDocument['paths'] = {};
  // OpenAPI forbids two paths that differ only in the names of their parameters.
  const firstAlike = new Map<string, string>();
  for (const endpoint of endpoints) {
    const own = endpoint.template.path || '/';
    const path = firstAlike.get(samplePath(own)) ?? own;
    firstAlike.set(samplePath(own), path);
    (paths[path] ??= {})[endpoint.method] = {
      ...explainAt(`toOpenApi: ${routeName(endpoint)}`, () => describe(endpoint, path, shared)),
      ...(ids.has(endpoint) && { operationId: ids.get(endpoint) }),
    };
  }
  return paths;
}

function operationsIn(paths: OpenApiDocument['paths']): Operation[] {
  return Object.values(paths).flatMap((item) => Object.values(item));
}

/** The outermost schemas of a document. */
function schemasIn({ paths, components }: OpenApiDocument): JsonSchema[] {
  const holders = operationsIn(paths).flatMap(
    ({ parameters = [], requestBody = {}, responses }) => [
      ...parameters,
      requestBody,
      ...Object.values(responses),
    ],
  );
  const inline = [...holders, ...Object.values(components.responses)].flatMap(schemasOf);
  return [...Object.values(components.schemas), ...inline];
}

/**
 * Describes the routes that use this library's middleware as an OpenAPI 3.1 document: their
 * parameters, bodies and responses. Call it once all routes are in place.
 *
 * A router needs no entry in `mounts` if it has no path, if none of this library's middleware runs
 * for its routes, or if the entry of a router inside it implies its path. A sub-app always needs
 * one, and `hidden` does not spare a router its entry.
 *
 * Middleware or a router that is wrapped in a function is seen only if the wrapper copies or
 * forwards its properties, as OpenTelemetry's does. A sub-app is recognized by the name of
 * Express's wrapper, so a bundle that minifies Express has to keep names.
 *
 * The uses of one class are named `Product`, `ProductResponse`, `ProductOnCreate`, `ProductForm`,
 * `ProductPatch`, `PartialProduct`, `ProductSubset`, or else `Product2`.
 *
 * Where an `anyOf` is sent as JSON in a string, a string member goes without JSON's quotes, as
 * swagger-client sends it. Quotes would be bound as part of it.
 *
 * OpenAPI has no way to describe a file inside a nested object, an empty list or object outside
 * JSON, or a bracket in the key of `map[key]=value`. swagger-client, which Swagger UI uses, has
 * limits of its own. It leaves out an empty query parameter, sends only the last of several cookie
 * parameters, and does not escape `%` in a cookie. It also parses the strings of a form and the
 * elements of a JSON parameter as JSON, so `'1.50'` becomes `1.5`. To avoid that, give it the form
 * or the parameter as one JSON string.
 * @example
 * const document = toOpenApi(app, {
 *   info: { title: 'Store', version: '1.0.0' },
 *   mounts: { '/api/products': products },
 * });
 */
export function toOpenApi(appOrRouter: object, options: OpenApiOptions): OpenApiDocument {
  assertOptions({ ...options });
  const { info, mounts = {}, servers, security, securitySchemes = {} } = options;
  const endpoints = endpointsOf(appOrRouter, mounts);
  const adapters = endpoints.flatMap(({ parts }) =>
    parts.map(({ plan }) => plan.config.extension && plan.config.settings.adapter),
  );
  const advice = adviceOptionsOf(options);
  const adapter = options.adapter ?? adapters.find(Boolean);
  const requiredByDefault = options.requiredByDefault ?? false;
  const shared: Shared = {
    advice,
    // What a format function returns is sent as it is, so no option that renames fields applies.
    errorContent: explainAt('toOpenApi: errorType', () =>
      errorContent(advice, { adapter, requiredByDefault }),
    ),
    settings: { adapter, requiredByDefault, naming: options.naming },
    schemes: explainAt('toOpenApi', () => new SecuritySchemes(securitySchemes)),
    security: security ?? [],
  };
  explainAt('toOpenApi', () => shared.schemes.assertKnown(shared.security));
  const paths = pathsOf(endpoints, shared);
  const responses = operationsIn(paths).flatMap((operation) => Object.values(operation.responses));
  const hasSchemes = Object.keys(shared.schemes.all).length > 0;
  const unlinked = {
    openapi: '3.1.0',
    info,
    ...(servers && { servers }),
    ...(security && { security }),
    paths,
    components: {
      responses: sharedResponsesOf(responses, shared),
      ...(hasSchemes && { securitySchemes: shared.schemes.all }),
    },
  };
  const { value: linked, definitions: schemas, names } = link(unlinked, '#/components/schemas/');
  warnOfSharedNames(names);
  if (options.nestedDefaults ?? endpoints.some(hasTypedResponse))
    Object.values(schemas).forEach(nestDefaults);
  const document = { ...linked, components: { schemas, ...linked.components } };
  schemasIn(document).forEach(typeMembers);
  return document;
}
