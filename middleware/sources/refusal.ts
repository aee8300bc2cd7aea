import { formatBytes } from '../../src/messages/byte-size';
import type { Wording } from '../../src/messages/resolvable';
import {
  filesTooLarge,
  TOO_MANY_FIELDS,
  tooDeep,
  tooManyBytes,
} from '../../src/read/binding-errors';
import type { TextPosition } from './body/json-syntax';

/** Why a part of a request cannot be read at all. */
export class Refusal {
  constructor(
    readonly status: 400 | 413 | 415 | 503,
    readonly wording: Wording,
    /** The form field that caused it, where a parser names one. */
    readonly field?: string,
    /** What a client can use beside the message. */
    readonly params?: Readonly<Record<string, unknown>>,
    /** Headers for the response, which tell the client what to do instead. */
    readonly headers?: Readonly<Record<string, string>>,
  ) {}
}

function wording(code: string, variant?: string, values?: Wording['values']): Wording {
  return { code, key: variant && `${code}.${variant}`, values };
}

// The name of a charset, an encoding or a field is the client's text, and can be long.
const shortened = (name: string): string => name.slice(0, 40);

const RETRY_AFTER_SECONDS = 5;

/** The refusals, one for each cause. */
export const refuse = {
  missingBody: (): Refusal => new Refusal(400, wording('missingBody')),
  unreadable: (): Refusal => new Refusal(400, wording('malformedBody')),
  malformedJson: (position?: TextPosition): Refusal =>
    position
      ? new Refusal(
          400,
          { ...wording('malformedBody', 'position', position), broaderKey: 'malformedBody.json' },
          undefined,
          position,
        )
      : new Refusal(400, wording('malformedBody', 'json')),
  notAForm: (): Refusal => new Refusal(400, wording('malformedBody', 'form')),
  malformedMultipart: (): Refusal => new Refusal(400, wording('malformedBody', 'multipart')),
  missingBoundary: (): Refusal => new Refusal(400, wording('malformedBody', 'boundary')),
  malformedText: (encoding: string): Refusal =>
    new Refusal(400, wording('malformedBody', 'encoding', { encoding })),
  tooDeep: (limit?: number): Refusal =>
    new Refusal(400, limit === undefined ? wording('tooDeep') : tooDeep(limit)),
  nameTooDeep: (field: string): Refusal =>
    new Refusal(
      400,
      { ...wording('tooDeep', 'name', { name: shortened(field) }), broaderKey: 'tooDeep' },
      field,
    ),
  tooManyBytes: (limit?: number): Refusal =>
    new Refusal(413, limit === undefined ? wording('bodyTooLarge') : tooManyBytes(limit)),
  tooManyFields: (): Refusal => new Refusal(413, TOO_MANY_FIELDS),
  fieldTooLarge: (field: string): Refusal =>
    new Refusal(413, wording('bodyTooLarge', 'field'), field),
  fileTooLarge: (field: string, limit: number): Refusal =>
    new Refusal(413, wording('bodyTooLarge', 'file', { size: formatBytes(limit), limit }), field),
  filesTooLarge: (limit: number): Refusal => new Refusal(413, filesTooLarge(limit)),
  tooCompressed: (): Refusal => new Refusal(413, wording('bodyTooLarge', 'compressed')),
  uploadCapacity: (): Refusal =>
    new Refusal(503, wording('uploadCapacity'), undefined, undefined, {
      'Retry-After': `${RETRY_AFTER_SECONDS}`,
    }),
  unexpectedFile: (field: string | undefined): Refusal =>
    new Refusal(400, wording('unknownField'), field),
  mediaType: (expected: string): Refusal =>
    new Refusal(415, wording('unsupportedMediaType', 'expected', { expected })),
  encoding: (encoding: string): Refusal =>
    new Refusal(
      415,
      wording('unsupportedMediaType', 'encoding', { encoding: shortened(encoding) }),
    ),
  /** RFC 9110 asks for `Accept-Encoding` with this 415, and forbids it with any other. */
  contentCoding: (coding: string, accepted: string): Refusal =>
    new Refusal(415, refuse.encoding(coding).wording, undefined, undefined, {
      'Accept-Encoding': accepted,
    }),
};
