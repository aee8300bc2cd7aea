import type { Request } from 'express';
import type { Incoming, RawBody } from '../../request-state';
import { announcedLength, BodyStream, isMock } from './body-stream';
import { ByteCollector } from './byte-collector';
import { hasBytes, mayHaveUnannouncedBody, whenBodyIsKnown } from './http2';
import { Refusal, refuse } from '../refusal';

/** Takes what was read or why it was refused, or else a server error. */
export type Done<T> = (outcome: T | Refusal | undefined, serverError?: unknown) => void;

const NO_BYTES: RawBody = { bytes: Buffer.alloc(0) };
const TAKEN =
  'An earlier middleware or an adapter has taken the request body, and left nothing in req.body.';

/** Whether the client has sent a body. `req.body` cannot tell: parsers make `{}` of no body. */
function hasBody(incoming: Incoming): boolean {
  const { headers } = incoming;
  if (Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined)
    return true;
  return mayHaveUnannouncedBody(incoming) && hasBytes(incoming);
}

/** Makes a reader wait until it is known whether the request has a body. */
export function bodyReader<T>(
  read: (incoming: Incoming, done: Done<T>) => void,
): (incoming: Incoming, done: Done<T>) => void {
  return (incoming, done) => {
    if (!mayHaveUnannouncedBody(incoming)) return read(incoming, done);
    whenBodyIsKnown(incoming, () =>
      incoming.request.aborted ? done(refuse.unreadable()) : read(incoming, done),
    );
  };
}

/** Whether `req.body` holds anything. Express 4's parsers leave `{}` when they skip a request. */
export function holdsBody(body: unknown): boolean {
  if (Buffer.isBuffer(body) || typeof body === 'string') return body.length > 0;
  return typeof body === 'object' && body !== null && Object.keys(body).length > 0;
}

/** Whether there is a body. An adapter or a test may set `req.body` without announcing it. */
export function isBodySent(incoming: Incoming, isOptional: boolean): boolean {
  if (hasBody(incoming)) return true;
  const { request } = incoming;
  // A mock's body is `{}` both when a test says so and when it says nothing.
  return holdsBody(request.body) || (!isOptional && isMock(request) && request.body !== undefined);
}

/** Whether a body was put in `req.body` rather than sent, so that it needs no Content-Type. */
export function isUnlabelled(incoming: Incoming): boolean {
  if (incoming.headers['content-type'] !== undefined) return false;
  return !hasBody(incoming) || isMock(incoming.request);
}

/** The bytes of a body that the host has read before the app, as Cloud Functions does. */
export function hostBytesOf(request: Request): Buffer | undefined {
  const { rawBody } = request as { rawBody?: unknown };
  return Buffer.isBuffer(rawBody) && rawBody.length > 0 ? rawBody : undefined;
}

/** Whether the client has hung up, after which a stream is no longer readable though unread. */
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
  if (!holdsBody(request.body)) return !hasBody(incoming) && isMock(request);
  // A middleware may have filled `req.body` without reading the stream, which then holds the body.
  if (!hasBody(incoming) || request.readableDidRead) return true;
  return !request.readable && !isAbandoned(request);
}

/** The body that an earlier middleware has left in `req.body`, before or after another binder. */
function parsedBody({ request, state }: Incoming, body: unknown = request.body): RawBody {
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
export function markAsRead(request: Request): void {
  if (Object.hasOwn(request, 'query')) Object.assign(request, { _body: true });
}

/** The body of a request whose stream has been read, by an earlier middleware or by the host. */
function takenBody(incoming: Incoming, limit: number, done: Done<RawBody>): void {
  const { request, state } = incoming;
  const bytes = state.body || holdsBody(request.body) ? undefined : hostBytesOf(request);
  if (bytes) {
    if (bytes.length > limit) return done(refuse.tooManyBytes(limit));
    state.body = { raw: { bytes }, current: request.body };
  }
  const raw = !bytes && hadNoChunks(incoming) ? NO_BYTES : parsedBody(incoming);
  const isLost = 'parsed' in raw && raw.parsed === undefined && hasBody(incoming);
  return isLost ? done(undefined, new Error(TAKEN)) : done(raw);
}

/** Gets a whole body of at most `limit` bytes, or what an earlier middleware has made of it. */
export function readBody(incoming: Incoming, limit: number, done: Done<RawBody>): void {
  if (isParsed(incoming)) return takenBody(incoming, limit, done);
  if (!hasBody(incoming)) return done(NO_BYTES);
  const { request, state } = incoming;
  const stream = new BodyStream<Buffer>(incoming, limit, (bytes) => {
    if (bytes instanceof Refusal) return done(bytes);
    markAsRead(request);
    state.body = { raw: { bytes }, current: request.body };
    done(state.body.raw);
  });
  if ((announcedLength(incoming) ?? 0) > limit)
    return stream.refuseUnread(refuse.tooManyBytes(limit));
  const content = new ByteCollector();
  stream.feed({
    write(chunk) {
      if (content.length + chunk.length > limit) stream.finish(refuse.tooManyBytes(limit));
      else content.add(chunk);
    },
    end: () => stream.finish(content.bytes()),
  });
}
