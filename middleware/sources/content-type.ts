import { parse } from 'content-type';
import type { Request } from 'express';

type WithHeaders = Pick<Request, 'headers'>;

/** The media type of a form without files. */
export const URLENCODED = 'application/x-www-form-urlencoded';
/** The media type of a form that can hold files. */
export const MULTIPART = 'multipart/form-data';

/** Whether a media type is one of the two that forms are sent as. */
export function isFormType(mediaType: string): boolean {
  return mediaType === URLENCODED || mediaType === MULTIPART;
}

/** The request's media type in lower case and without parameters, or `''`. */
export function mediaTypeOf({ headers }: WithHeaders): string {
  const header = headers['content-type'] ?? '';
  if (header === URLENCODED || header === 'application/json') return header;
  return parse(header, { parameters: false }).type;
}

/** The charset that the request declares, if any. */
export function charsetOf({ headers }: WithHeaders): string | undefined {
  const header = headers['content-type'];
  if (!header?.includes(';')) return undefined;
  // The parser drops a value whose closing quote is missing, which would misread the body.
  const { charset } = parse(`${header}"`).parameters;
  return charset?.match(/[^\s";]+/)?.[0].toLowerCase();
}

/** The boundary of a multipart request, if it names one. */
export function boundaryOf({ headers }: WithHeaders): string | undefined {
  return parse(headers['content-type'] ?? '').parameters.boundary || undefined;
}
