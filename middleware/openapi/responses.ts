import { STATUS_CODES } from 'node:http';
import { explainAt } from '../../src/diagnostics/declaration-errors';
import type { AdviceOptions } from '../advice/advice-options';
import { reasonOf } from '../advice/statuses';
import type { Endpoint } from './endpoints';
import { responseTypeOf } from './operation';
import { allowedHeaderValues } from './part-schemas';
import { countParameters } from './path-templates';
import { type Content, responseSchemaOf } from './response-schemas';
import type { ResponseSettings } from './route-notes';

/** What all responses of a document share. */
export interface ResponseContext {
  readonly advice: AdviceOptions;
  /** The body that the advice writes. */
  readonly errorContent: Content;
  readonly settings: ResponseSettings;
}

/** What a route's middleware says about one status. */
interface DeclaredResponse {
  readonly description?: string;
  readonly body?: { readonly type: unknown; readonly settings: ResponseSettings | undefined };
}

const isError = (status: string): boolean => !/^[123]/.test(status);
const componentName = (status: string): string => reasonOf(Number(status)).replace(/\W/g, '');
const addressOf = (status: string): string => `#/components/responses/${componentName(status)}`;

/** The error responses that the library gives by itself, of those that `used` refers to. */
export function sharedResponsesOf(
  used: readonly object[],
  { advice, errorContent }: ResponseContext,
): Record<string, object> {
  const addresses = new Set(used.map((response) => '$ref' in response && response.$ref));
  const descriptions = {
    400: 'The request cannot be read.',
    404: 'There is nothing to update.',
    413: 'The body is over a limit.',
    415: 'The media type or the encoding of the body is not supported.',
    [advice.status ?? 400]: 'The request has errors.',
  };
  return Object.fromEntries(
    Object.entries(descriptions)
      .filter(([status]) => addresses.has(addressOf(status)))
      .map(([status, description]) => [
        componentName(status),
        { description, content: errorContent },
      ]),
  );
}

function libraryStatuses({ parts, template }: Endpoint, advice: AdviceOptions): number[] {
  // Express fails with a 400 for a parameter such as `%E0`, before any middleware of the route runs.
  const answersBadPath = advice.otherErrors === 'answer' && countParameters(template.path) > 0;
  return [
    ...(answersBadPath ? [400] : []),
    ...(parts.length > 0 ? [advice.status ?? 400] : []),
    ...(parts.some(({ source }) => source.part === 'body') ? [400, 413, 415] : []),
    ...(parts.some(({ update }) => update) ? [404] : []),
  ];
}

/**
 * The responses that a route's notes declare. For each status, the nearest `operation()` is merged
 * with the nearest middleware that writes responses: the first has the say on the description, and
 * the second on the type.
 */
function declaredResponses({ operations }: Endpoint): Map<string, DeclaredResponse> {
  const documented = new Map<string, DeclaredResponse>();
  const written = new Map<string, DeclaredResponse>();
  for (const { operation, settings, writesResponses } of operations) {
    for (const [status, given] of Object.entries(operation?.responses ?? {})) {
      const response =
        typeof given === 'string' ? { description: given } : { body: { type: given, settings } };
      (writesResponses ? written : documented).set(status, response);
    }
  }
  for (const [status, response] of written) {
    const { body } = response;
    documented.set(status, { ...response, ...documented.get(status), ...(body && { body }) });
  }
  return documented;
}

function responseOf(
  status: string,
  {
    body,
    description = STATUS_CODES[status] ?? (isError(status) ? 'Error' : 'Success'),
  }: DeclaredResponse,
  accepted: readonly string[] | undefined,
  context: ResponseContext,
): object {
  if (!body) return { description, ...(isError(status) && { content: context.errorContent }) };
  const type = responseTypeOf(status, body.type);
  const schema = responseSchemaOf(type, { ...context.settings, ...body.settings });
  // The handler chooses the media type of a download.
  const mediaTypes = accepted ?? [type.kind === 'file' ? '*/*' : 'application/json'];
  return { description, content: Object.fromEntries(mediaTypes.map((one) => [one, { schema }])) };
}

/** Whether one of the endpoint's responses is declared with a type. */
export function hasTypedResponse(endpoint: Endpoint): boolean {
  return [...declaredResponses(endpoint).values()].some(({ body }) => body);
}

/** The responses of an endpoint: the library's own errors, and what its middleware declares. */
export function responsesOf(endpoint: Endpoint, context: ResponseContext): Record<string, object> {
  const responses: Record<string, object> = {};
  // A client takes its Accept header from the media types of the responses.
  const accepted = allowedHeaderValues(endpoint.parts, 'accept');
  for (const status of libraryStatuses(endpoint, context.advice)) {
    responses[status] = { $ref: addressOf(`${status}`) };
  }
  for (const [status, declared] of declaredResponses(endpoint)) {
    responses[status] = explainAt(`the response ${status}`, () =>
      responseOf(status, declared, accepted, context),
    );
  }
  if (Object.keys(responses).every(isError)) {
    responses.default ??= { description: "The handler's response." };
  }
  return responses;
}
