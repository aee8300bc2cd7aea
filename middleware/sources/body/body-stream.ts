import { AsyncResource } from 'node:async_hooks';
import { finished, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, type Zlib } from 'node:zlib';
import type { Incoming } from '../../request-state';
import { discard } from './discard';
import { Refusal, refuse } from '../refusal';

/** Takes a body's bytes, after decompression. */
export interface BodyConsumer {
  write(chunk: Buffer): void;
  end(): void;
}

type Decompressor = Transform & Zlib;

const DECOMPRESSORS: ReadonlyMap<string, () => Decompressor> = new Map([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);
const ACCEPTED_CODINGS = 'gzip, deflate, br';
// How much a compressed body may grow, once it is larger than `bodyBytes`.
const MAX_GROWTH = 100;
// Empty blocks decompress to nothing, so no limit on the result would ever stop them.
const MAX_PADDING_BYTES = 2 ** 20;
const DRAIN_MILLISECONDS = 1000;

function encodingOf({ headers }: Incoming): string {
  return headers['content-encoding']?.toLowerCase() || 'identity';
}

/** Whether a request is a test's stand-in, as from node-mocks-http, which has no stream to read. */
export function isMock(request: object): boolean {
  return !('read' in request);
}

/** The length of an uncompressed body, if the headers state it. */
export function announcedLength(incoming: Incoming): number | undefined {
  const { headers } = incoming;
  const length = Number(headers['content-length']);
  const isExact = headers['transfer-encoding'] === undefined && encodingOf(incoming) === 'identity';
  return isExact && length > 0 ? length : undefined;
}

/** The reading of one body. It calls `done` once, and passes anything thrown to Express. */
export class BodyStream<T> {
  readonly #incoming: Incoming;
  readonly #bodyBytes: number;
  readonly #done: (outcome: T | Refusal) => void;
  // Stream events would otherwise lose the app's AsyncLocalStorage context.
  readonly #scope = new AsyncResource('DataBinderBody');
  #consumer: BodyConsumer | undefined;
  #onData: ((chunk: Buffer | string) => void) | undefined;
  #onCompressed: ((chunk: Buffer) => void) | undefined;
  #decompressor: Decompressor | undefined;
  /** The bytes so far, before and after decompression. */
  #compressed = 0;
  #received = 0;
  #isOpen = true;
  #isFromRequest = false;

  constructor(incoming: Incoming, bodyBytes: number, done: (outcome: T | Refusal) => void) {
    this.#incoming = incoming;
    this.#bodyBytes = bodyBytes;
    this.#done = done;
  }

  /** Gives the consumer the request's stream, or the bytes that a host has read from it. */
  feed(consumer: BodyConsumer, bytes?: Buffer): void {
    if (!bytes) return this.#readRequest(consumer);
    consumer.write(bytes);
    if (this.#isOpen) consumer.end();
  }

  /** Refuses the request's body without reading any of it. */
  refuseUnread(refusal: Refusal): void {
    this.#isFromRequest = true;
    this.finish(refusal);
  }

  /** Makes a listener that does nothing after the outcome, and that cannot throw. */
  listener<A extends unknown[]>(action: (...args: A) => void): (...args: A) => void {
    return (...args) => {
      try {
        if (this.#isOpen) action(...args);
      } catch (error) {
        this.#close();
        this.#scope.runInAsyncScope(() => this.#incoming.fail(error));
      }
    };
  }

  /** Stops reading and reports the outcome. The rest of a refused body is discarded. */
  finish(outcome: T | Refusal): void {
    if (!this.#isOpen) return;
    this.#close();
    const report = (): void =>
      this.#scope.runInAsyncScope(() => {
        try {
          if (outcome instanceof Refusal) this.#setHeaders(outcome);
          this.#done(outcome);
        } catch (error) {
          this.#incoming.fail(error);
        }
      });
    if (outcome instanceof Refusal && this.#isFromRequest) this.#drain(report);
    else report();
  }

  /** Set here rather than by the advice, so that an app's own error handler sends them too. */
  #setHeaders({ headers = {} }: Refusal): void {
    const response: Partial<Incoming['response']> = this.#incoming.response;
    if (response.headersSent) return;
    for (const [name, value] of Object.entries(headers)) response.setHeader?.(name, value);
  }

  #close(): void {
    this.#isOpen = false;
    this.#consumer = undefined;
    if (this.#onData) this.#incoming.request.off('data', this.#onData);
    if (this.#onCompressed) this.#incoming.request.off('data', this.#onCompressed);
    if (!this.#decompressor) return;
    this.#incoming.request.unpipe(this.#decompressor);
    this.#decompressor.destroy();
  }

  /** Closing a connection with unread bytes resets it, and the client may then lose the answer. */
  #drain(then: () => void): void {
    const { request, response } = this.#incoming;
    if (isMock(request)) return then();
    discard(request);
    if (response.shouldKeepAlive !== false || request.complete || request.destroyed) return then();
    const proceed = (): void => {
      clearTimeout(timer);
      stopWatching();
      then();
    };
    const timer = setTimeout(proceed, DRAIN_MILLISECONDS);
    const stopWatching = finished(request, proceed);
  }

  #decompressWith(decompressor: Decompressor): void {
    this.#decompressor = decompressor;
    this.#onCompressed = this.listener((chunk: Buffer) => {
      this.#compressed += chunk.length;
      const isPadded = decompressor.bytesWritten > 2 * this.#received + MAX_PADDING_BYTES;
      if (isPadded) this.finish(refuse.tooManyBytes());
    });
    this.#incoming.request.pipe(decompressor);
    this.#incoming.request.on('data', this.#onCompressed);
  }

  #write(chunk: Buffer): void {
    this.#received += chunk.length;
    this.#consumer?.write(chunk);
    const allowed = Math.max(this.#bodyBytes, MAX_GROWTH * this.#compressed);
    if (this.#decompressor && this.#received > allowed) this.finish(refuse.tooCompressed());
  }

  #readRequest(consumer: BodyConsumer): void {
    const { request } = this.#incoming;
    const breakOff = this.listener(() => this.finish(refuse.unreadable()));
    if (request.destroyed) return breakOff();
    this.#isFromRequest = true;
    this.#consumer = consumer;
    const encoding = encodingOf(this.#incoming);
    if (encoding !== 'identity') {
      const decompressor = DECOMPRESSORS.get(encoding)?.();
      if (!decompressor) return this.finish(refuse.contentCoding(encoding, ACCEPTED_CODINGS));
      request.on('error', breakOff);
      this.#decompressWith(decompressor);
    }
    const expected = announcedLength(this.#incoming);
    this.#onData = this.listener((chunk: Buffer | string) => {
      // Chunks are strings only after `setEncoding`, which hides invalid bytes, so refuse them.
      if (typeof chunk === 'string') return breakOff();
      this.#write(chunk);
    });
    const onEnd = (): void => {
      // Over HTTP/2, a request that its sender has cancelled ends as a whole one does.
      const isWhole = expected === undefined ? !request.aborted : expected === this.#received;
      return isWhole ? this.#consumer?.end() : breakOff();
    };
    (this.#decompressor ?? request)
      .on('data', this.#onData)
      .on('end', this.listener(onEnd))
      .on('error', breakOff);
    // A request that the app destroys, as after a timeout, closes without an error.
    request.on('close', () => request.readableEnded || breakOff());
    if (request.readableFlowing === false && !this.#decompressor) request.resume();
  }
}
