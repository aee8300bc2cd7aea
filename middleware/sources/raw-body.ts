import express, { type Request } from 'express';
import type { Incoming, RawBody } from '../request-state';
import { hasBody } from './content-type';
import { refusalFor } from './parser-errors';
import { collectBody, plainLengthOf } from './plain-body';
import { type Refusal, refuse } from './refusal';

/** Takes what was read or why it was refused, or else a server error. */
export type Done<T> = (outcome: T | Refusal | undefined, serverError?: unknown) => void;

const NO_BYTES: RawBody = { bytes: Buffer.alloc(0) };
const TAKEN =
  'An earlier middleware or an adapter has taken the request body, and left nothing in req.body.';

/** Whether `req.body` holds anything. Express 4's parsers leave `{}` when they skip a request. */
export function holdsBody(body: unknown): boolean {
  if (Buffer.isBuffer(body) || typeof body === 'string') return body.length > 0;
  return typeof body === 'object' && body !== null && Object.keys(body).length > 0;
}

/** Whether the client has hung up. Express's parsers then leave a body unread, even a whole one. */
function isAbandoned({ socket }: Partial<Request>): boolean {
  return Boolean(socket?.destroyed || socket?.readableEnded);
}

/** Whether a chunked body has ended without a byte, which an earlier parser turns into `{}`. */
function hadNoChunks({ request, headers }: Incoming): boolean {
  const isChunked = headers['transfer-encoding'] !== undefined;
  return isChunked && request.readableEnded && !request.readableDidRead && !holdsBody(request.body);
}

/** Whether an earlier middleware has read the body. */
export function isParsed(incoming: Incoming): boolean {
  const { request, state } = incoming;
  if (state.body || request.readableEnded) return true;
  if (!holdsBody(request.body)) return false;
  // A middleware may have filled `req.body` without reading the stream, which then holds the body.
  if (!hasBody(incoming) || request.readableDidRead) return true;
  return !request.readable && !isAbandoned(request);
}

/** The body that an earlier middleware has left in `req.body`, before or after another binder. */
export function parsedBody({ request, state }: Incoming, body: unknown = request.body): RawBody {
  // Kept, because binding replaces `req.body` and another binder may follow.
  if (!state.body || state.body.current !== body) {
    state.body = { raw: Buffer.isBuffer(body) ? { bytes: body } : { parsed: body }, current: body };
  }
  return state.body.raw;
}

/** Puts a bound object in `req.body`. A further binder still reads what was sent. */
export function replaceBody({ request, state }: Incoming, bound: unknown): void {
  request.body = bound;
  if (state.body) state.body.current = bound;
}

/** Sets the flag that makes Express 4's parsers skip a request. Only there is `query` an own property. */
function markAsRead(request: Request): void {
  if (Object.hasOwn(request, 'query')) Object.assign(request, { _body: true });
}

/** Reads bodies. Express's raw parser takes those that are compressed, chunked or too large. */
export function bodyReader(limit: number): (incoming: Incoming, done: Done<RawBody>) => void {
  const parse = express.raw({ type: () => true, limit: Math.min(limit, Number.MAX_SAFE_INTEGER) });
  return (incoming, done) => {
    const { request, response, state } = incoming;
    if (isParsed(incoming)) {
      const raw = hadNoChunks(incoming) ? NO_BYTES : parsedBody(incoming);
      const isLost = 'parsed' in raw && raw.parsed === undefined && hasBody(incoming);
      return isLost ? done(undefined, new Error(TAKEN)) : done(raw);
    }
    const length = plainLengthOf(incoming, limit);
    if (length !== undefined) {
      return collectBody(incoming, length, (bytes) => {
        if (!bytes) return done(refuse.unreadable());
        markAsRead(request);
        state.body = { raw: { bytes }, current: request.body };
        done(state.body.raw);
      });
    }
    parse(request, response, (error?: unknown) => {
      if (error) {
        const otherwise = isAbandoned(request) ? refuse.unreadable() : undefined;
        return done(refusalFor(error, request) ?? otherwise, error);
      }
      const body: unknown = request.body;
      if (!Buffer.isBuffer(body)) {
        // The parser skipped the request. A body that it did not read must not bind as an empty one.
        if (!hasBody(incoming)) state.body = { raw: NO_BYTES, current: body };
        else if (isAbandoned(request)) return done(refuse.unreadable());
        else if (!holdsBody(body)) return done(undefined, new Error(TAKEN));
      }
      markAsRead(request);
      done(parsedBody(incoming, body));
    });
  };
}
