import express, { type Request, type Response } from 'express';
import { hasBody } from './content-type';
import { refusalFor } from './parser-errors';
import type { Refusal } from './refusal';

/** A body as bytes, or as another parser has left it. */
export type RawBody = { readonly bytes: Buffer } | { readonly parsed: unknown };

/** Takes what was read or why it was refused, or else a server error. */
export type Done<T> = (outcome: T | Refusal | undefined, serverError?: unknown) => void;

/** What was sent, and what the library has left in `req.body` in its place. */
interface Kept {
  readonly raw: RawBody;
  left: unknown;
}

const KEPT = Symbol('rawBody');
const NO_BYTES: RawBody = { bytes: Buffer.alloc(0) };
const TAKEN = 'An earlier middleware has read the request body, and left nothing in req.body.';

// Kept on the request, because binding replaces `req.body` and another binder may follow.
type BodyRequest = Request & { [KEPT]?: Kept; _body?: boolean };

/** Whether `req.body` holds anything. Express 4's parsers leave `{}` when they pass. */
export function holdsBody({ body }: { body?: unknown }): boolean {
  if (Buffer.isBuffer(body)) return body.length > 0;
  return typeof body === 'object' && body !== null && Object.keys(body).length > 0;
}

/** Whether an earlier middleware has taken the body. */
export function isParsed(request: BodyRequest): boolean {
  if (request[KEPT] || request._body || request.readableEnded) return true;
  // What a middleware has put in `req.body` must not pass for a body that nobody has read.
  const isUnread = hasBody(request) && request.readable && !request.readableDidRead;
  return !isUnread && holdsBody(request);
}

function keep(request: BodyRequest, raw: RawBody): RawBody {
  request[KEPT] = { raw, left: request.body };
  return raw;
}

/** The body that an earlier middleware has read, or has put in the place of a bound one. */
export function parsedBody(request: BodyRequest): RawBody {
  const body: unknown = request.body;
  const kept = request[KEPT];
  if (kept && kept.left === body) return kept.raw;
  return keep(request, Buffer.isBuffer(body) ? { bytes: body } : { parsed: body });
}

/** Puts a bound object in `req.body`. A further binder still reads what was sent. */
export function replaceBody(request: BodyRequest, bound: unknown): void {
  request.body = bound;
  if (request[KEPT]) request[KEPT].left = bound;
}

/** Reads bodies with Express's raw parser, which also decompresses them and enforces the limit. */
export function bodyReader(
  limit: number,
): (request: BodyRequest, response: Response, done: Done<RawBody>) => void {
  const parse = express.raw({ type: () => true, limit: Math.min(limit, Number.MAX_SAFE_INTEGER) });
  return (request, response, done) => {
    if (isParsed(request)) {
      const raw = parsedBody(request);
      const isLost = 'parsed' in raw && raw.parsed === undefined && hasBody(request);
      return isLost ? done(undefined, new Error(TAKEN)) : done(raw);
    }
    parse(request, response, (error?: unknown) => {
      if (error) return done(refusalFor(error, request), error);
      // Tells Express 4's parsers further on that the stream is spent.
      request._body = true;
      done(holdsBody(request) ? parsedBody(request) : keep(request, NO_BYTES));
    });
  };
}
