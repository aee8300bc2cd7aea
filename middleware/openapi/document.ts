import type { JsonSchema } from '../../src/declare/constraint';
import { assertKnownKeys, explainAt } from '../../src/diagnostics/declaration-errors';
import { isPlainObject } from '../../src/reflection/properties';
import { link } from '../../src/schema/definitions';
import { type Endpoint, endpointsOf, routeName } from './endpoints';
import { errorContent, type ErrorFormat } from './error-responses';
import type { MountPaths } from './mounts';
import { operationIdsOf } from './operation-ids';
import { type Parameter, parametersOf } from './parameters';
import { parameterNames, samplePath } from './path-templates';
import { type RequestBody, requestBodyOf } from './request-body';
import { responseAddress, type ResponseSettings, responsesOf, SHARED_RESPONSES } from './responses';
import { isSecurity, type Security, type SecurityScheme, SecuritySchemes } from './security';

/** The options of {@link toOpenApi}. */
export interface OpenApiOptions {
  /** The document's `info`. */
  info: { title: string; version: string; [field: string]: unknown };
  /** The full path of each router and sub-app, such as `{ '/api/products': products }`. */
  mounts?: MountPaths;
  /** The `format` that `controllerAdvice` was given. Default: `'problem'`. */
  format?: ErrorFormat;
  /** Where the API is served, such as `[{ url: 'https://store.example' }]`. */
  servers?: readonly { url: string; [field: string]: unknown }[];
  /** The ways to authenticate, by name, such as `{ bearer: { type: 'http', scheme: 'bearer' } }`. */
  securitySchemes?: Readonly<Record<string, SecurityScheme>>;
  /** What a route needs unless its `operation()` says otherwise, such as `[{ bearer: [] }]`. */
  security?: Security;
  /** Applies the binder option of this name to responses. Requests follow their routes. */
  requiredByDefault?: boolean;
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
interface Shared extends ResponseSettings {
  readonly schemes: SecuritySchemes;
  readonly security: Security;
}

const OPTIONS = [
  'info',
  'mounts',
  'format',
  'servers',
  'securitySchemes',
  'security',
  'requiredByDefault',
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
    "format must be 'problem' or 'spring'. For another, replace components.responses",
  );
  expect(
    Array.isArray(servers) &&
      servers.every((one) => isPlainObject(one) && typeof one.url === 'string'),
    "servers must be a list such as [{ url: 'https://store.example' }]",
  );
  expect(isPlainObject(securitySchemes), 'securitySchemes must be an object of schemes by name');
  expect(isSecurity(security), 'security must be a list such as [{ bearer: [] }]');
  expect(
    typeof (options.requiredByDefault ?? false) === 'boolean',
    'requiredByDefault must be a boolean',
  );
}

function describe(endpoint: Endpoint, path: string, shared: Shared): Operation {
  const { hidden: _hidden, responses: _responses, ...stated } = endpoint.operation;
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

function sharedResponsesOf(
  paths: OpenApiDocument['paths'],
  shared: Shared,
): Record<string, object> {
  const addresses = Object.values(paths)
    .flatMap((item) => Object.values(item))
    .flatMap(({ responses }) => Object.values(responses))
    .map((response) => '$ref' in response && response.$ref);
  return Object.fromEntries(
    Object.values(SHARED_RESPONSES)
      .filter(([name]) => addresses.includes(responseAddress(name)))
      .map(([name, description]) => [name, { description, content: shared.errorContent }]),
  );
}

/**
 * Moves the `default` of each property under `allOf`, where it means the same. openapi-typescript
 * makes a component's property required if it sees a `default` on the property itself.
 */
function keepDefaultsOptional({ properties = {} }: JsonSchema): void {
  for (const property of Object.values(properties as object).filter(isPlainObject)) {
    if (!('default' in property)) continue;
    property.allOf = [...((property.allOf ?? []) as unknown[]), { default: property.default }];
    delete property.default;
  }
}

/**
 * Describes the routes that use this library's middleware as an OpenAPI 3.1 document: their
 * parameters, bodies and responses. Call it once all routes are in place.
 * @example
 * const document = toOpenApi(app, {
 *   info: { title: 'Store', version: '1.0.0' },
 *   mounts: { '/api/products': products },
 * });
 */
export function toOpenApi(appOrRouter: object, options: OpenApiOptions): OpenApiDocument {
  assertOptions({ ...options });
  const { info, mounts = {}, servers, security, securitySchemes = {} } = options;
  const shared: Shared = {
    errorContent: errorContent(options.format ?? 'problem'),
    requiredByDefault: options.requiredByDefault ?? false,
    schemes: explainAt('toOpenApi', () => new SecuritySchemes(securitySchemes)),
    security: security ?? [],
  };
  explainAt('toOpenApi', () => shared.schemes.assertKnown(shared.security));
  const paths = pathsOf(endpointsOf(appOrRouter, mounts), shared);
  const hasSchemes = Object.keys(shared.schemes.all).length > 0;
  const unlinked = {
    openapi: '3.1.0',
    info,
    ...(servers && { servers }),
    ...(security && { security }),
    paths,
    components: {
      responses: sharedResponsesOf(paths, shared),
      ...(hasSchemes && { securitySchemes: shared.schemes.all }),
    },
  };
  const { value: document, definitions: schemas } = link(unlinked, '#/components/schemas/');
  Object.values(schemas).forEach(keepDefaultsOptional);
  return { ...document, components: { schemas, ...document.components } };
}
