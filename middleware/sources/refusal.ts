import { formatBytes } from '../../src/messages/byte-size';
import type { Wording } from '../../src/messages/resolvable';
import { tooDeep } from '../../src/read/binding-errors';

/** Why a part of a request cannot be read at all. */
export class Refusal {
  constructor(
    readonly status: 400 | 413 | 415,
    readonly wording: Wording,
    /** The form field that caused it, where a parser names one. */
    readonly field?: string,
  ) {}
}

function wording(code: string, variant?: string, values?: Wording['values']): Wording {
  return { code, key: variant && `${code}.${variant}`, values };
}

// A charset or an encoding is the client's text, and a header can be long.
const shortened = (name: string): string => name.slice(0, 40);

/** The refusals, one for each cause. */
export const refuse = {
  missingBody: (): Refusal => new Refusal(400, wording('missingBody')),
  unreadable: (): Refusal => new Refusal(400, wording('malformedBody')),
  malformedJson: (): Refusal => new Refusal(400, wording('malformedBody', 'json')),
  malformedText: (encoding: string): Refusal =>
    new Refusal(400, wording('malformedBody', 'encoding', { encoding })),
  tooDeep: (limit?: number): Refusal =>
    new Refusal(400, limit === undefined ? wording('tooDeep') : tooDeep(limit)),
  tooManyBytes: (limit?: number): Refusal =>
    new Refusal(
      413,
      limit === undefined
        ? wording('bodyTooLarge')
        : wording('bodyTooLarge', 'bytes', { size: formatBytes(limit), limit }),
    ),
  tooManyFields: (): Refusal => new Refusal(413, wording('bodyTooLarge', 'fields')),
  fieldTooLarge: (field: string): Refusal =>
    new Refusal(413, wording('bodyTooLarge', 'field'), field),
  unexpectedFile: (field: string | undefined): Refusal =>
    new Refusal(400, wording('unknownField'), field),
  mediaType: (expected: string): Refusal =>
    new Refusal(415, wording('unsupportedMediaType', 'expected', { expected })),
  encoding: (encoding: string): Refusal =>
    new Refusal(
      415,
      wording('unsupportedMediaType', 'encoding', { encoding: shortened(encoding) }),
    ),
};
