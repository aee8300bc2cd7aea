import { STATUS_CODES } from 'node:http';
import type { JsonSchema } from '../../src/declare/constraint';
import { resolveType } from '../../src/declare/resolve-type';
import { explainAt } from '../../src/diagnostics/declaration-errors';
import type { Adapter } from '../../src/read/adapter';
import { isPlainObject } from '../../src/reflection/properties';
import { writeSchema } from '../../src/schema/schema-writer';
import { plainSettings } from '../../src/schema/settings';
import type { Endpoint } from './endpoints';
import { allowedHeaderValues } from './part-schemas';

/** The `content` of a response: a schema for each media type. */
export type Content = Record<string, { schema: JsonSchema }>;

/** What all responses of a document share. */
export interface ResponseSettings {
  /** The body that `controllerAdvice` writes. */
  readonly errorContent: Content;
  readonly requiredByDefault: boolean;
  readonly adapter: Adapter | undefined;
}

/** The responses that the library gives itself, by status: a component's name and description. */
export const SHARED_RESPONSES = {
  400: ['BadRequest', 'The request has errors.'],
  404: ['NotFound', 'There is nothing to update.'],
  413: ['ContentTooLarge', 'The body is over a limit.'],
  415: ['UnsupportedMediaType', 'The media type or the encoding of the body is not supported.'],
} as const;

/** The reference to one of the {@link SHARED_RESPONSES}. */
export const responseAddress = (name: string): string => `#/components/responses/${name}`;

const isError = (status: string): boolean => !/^[123]/.test(status);

function libraryStatuses({ parts }: Endpoint): (keyof typeof SHARED_RESPONSES)[] {
  if (parts.length === 0) return [];
  if (parts.some(({ update }) => update)) return [400, 404, 413, 415];
  return parts.some(({ source }) => source.part === 'body') ? [400, 413, 415] : [400];
}

function contentOf(
  given: unknown,
  accepted: readonly string[] | undefined,
  { requiredByDefault, adapter }: ResponseSettings,
): Content {
  const type = resolveType(given);
  const isFile = type.kind === 'file';
  const settings = { ...plainSettings('response'), requiredByDefault, adapter };
  const schema = writeSchema(type, { ...settings, discriminators: true });
  // The handler chooses the media type of a download.
  const mediaTypes = accepted ?? [isFile ? '*/*' : 'application/json'];
  return Object.fromEntries(mediaTypes.map((mediaType) => [mediaType, { schema }]));
}

function responseOf(
  status: string,
  given: unknown,
  accepted: readonly string[] | undefined,
  settings: ResponseSettings,
): object {
  if (typeof given === 'string') {
    return { description: given, ...(isError(status) && { content: settings.errorContent }) };
  }
  if (isPlainObject(given) && typeof given.description === 'string') {
    throw new TypeError(
      "give either a type or a description, as in { 200: Product, 404: 'Gone' }.",
    );
  }
  if (/^(?:1|20[45]|304)/.test(status)) {
    throw new TypeError('it cannot have a body. Give a description in place of the type.');
  }
  const description = STATUS_CODES[status] ?? (isError(status) ? 'Error' : 'Success');
  return { description, content: contentOf(given, accepted, settings) };
}

/** Whether `operation()` gives a type for one of the endpoint's responses. */
export function hasTypedResponse({ operation }: Endpoint): boolean {
  return Object.values(operation.responses ?? {}).some((given) => typeof given !== 'string');
}

/** The responses of an endpoint: the library's own errors, and what `operation()` declares. */
export function responsesOf(
  endpoint: Endpoint,
  settings: ResponseSettings,
): Record<string, object> {
  const responses: Record<string, object> = {};
  // A client takes its Accept header from the media types of the responses.
  const accepted = allowedHeaderValues(endpoint.parts, 'accept');
  for (const status of libraryStatuses(endpoint)) {
    responses[status] = { $ref: responseAddress(SHARED_RESPONSES[status][0]) };
  }
  for (const [status, given] of Object.entries(endpoint.operation.responses ?? {})) {
    responses[status] = explainAt(`the response ${status}`, () =>
      responseOf(status, given, accepted, settings),
    );
  }
  if (Object.keys(responses).every(isError)) {
    responses.default ??= { description: "The handler's response." };
  }
  return responses;
}
