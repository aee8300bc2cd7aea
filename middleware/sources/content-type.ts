import type { Request } from 'express';

const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;
const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const PARAMETERS = new RegExp(`^[^;]*(?:; *${TOKEN} *= *(?:${TOKEN}|"(?:[^"\\\\]|\\\\.)*") *)+$`);

/** The request's media type in lower case and without parameters, or `''`. */
export function mediaTypeOf({ headers }: Pick<Request, 'headers'>): string {
  const header = headers['content-type'] ?? '';
  const end = header.indexOf(';');
  return (end === -1 ? header : header.slice(0, end)).trim().toLowerCase();
}

/** The charset that the request declares, if any. */
export function charsetOf({ headers }: Pick<Request, 'headers'>): string | undefined {
  return CHARSET.exec(headers['content-type'] ?? '')?.[1]?.toLowerCase();
}

/** Whether the Content-Type names a boundary and is well-formed. multer skips any other request. */
export function hasBoundary({ headers }: Pick<Request, 'headers'>): boolean {
  const header = headers['content-type'] ?? '';
  return PARAMETERS.test(header) && /; *boundary *=/i.test(header);
}

/** Whether the headers announce a body. `req.body` cannot tell: parsers make `{}` of no body. */
export function hasBody({ headers }: Pick<Request, 'headers'>): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}
