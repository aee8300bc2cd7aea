import express, { type Request, type Response } from 'express';
import { refusalFor } from './parser-errors';
import type { Refusal } from './refusal';

/** A body as bytes, or as another parser has left it. */
export type RawBody = { readonly bytes: Buffer } | { readonly parsed: unknown };

/** Takes what was read or why it was refused, or else a server error. */
export type Done<T> = (outcome: T | Refusal | undefined, serverError?: unknown) => void;

const RAW_BODY = Symbol('rawBody');

// Kept on the request, because binding replaces `req.body` and another binder may follow.
type BodyRequest = Request & { [RAW_BODY]?: RawBody; _body?: boolean };

/** Whether an earlier middleware has taken the body. Express 4's parsers leave `{}` if they pass. */
export function isParsed(request: BodyRequest): boolean {
  if (request[RAW_BODY] || request._body || request.readableEnded) return true;
  const body: unknown = request.body;
  return typeof body === 'object' && body !== null && Object.keys(body).length > 0;
}

/** The body that an earlier middleware has read. */
export function parsedBody(request: BodyRequest): RawBody {
  const body: unknown = request.body;
  return (request[RAW_BODY] ??= Buffer.isBuffer(body) ? { bytes: body } : { parsed: body });
}

/** Reads bodies with Express's raw parser, which also decompresses them and enforces the limit. */
export function bodyReader(
  limit: number,
): (request: BodyRequest, response: Response, done: Done<RawBody>) => void {
  const parse = express.raw({ type: () => true, limit: Math.min(limit, Number.MAX_SAFE_INTEGER) });
  return (request, response, done) => {
    if (isParsed(request)) return done(parsedBody(request));
    parse(request, response, (error?: unknown) => {
      if (error) return done(refusalFor(error, request), error);
      // Tells Express 4's parsers further on that the stream is spent.
      request._body = true;
      const body: unknown = request.body;
      done((request[RAW_BODY] = { bytes: Buffer.isBuffer(body) ? body : Buffer.alloc(0) }));
    });
  };
}
