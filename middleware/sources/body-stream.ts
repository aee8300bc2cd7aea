import { AsyncResource } from 'node:async_hooks';
import { finished, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { Incoming } from '../request-state';
import { discard } from './discard';
import { Refusal, refuse } from './refusal';

/** Takes a body's bytes, after decompression. */
export interface BodyConsumer {
  write(chunk: Buffer): void;
  end(): void;
}

const DECOMPRESSORS: ReadonlyMap<string, () => Transform> = new Map([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
]);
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
  readonly #done: (outcome: T | Refusal) => void;
  // Stream events would otherwise lose the app's AsyncLocalStorage context.
  readonly #scope = new AsyncResource('DataBinderBody');
  #consumer: BodyConsumer | undefined;
  #onData: ((chunk: Buffer | string) => void) | undefined;
  #decompressor: Transform | undefined;
  #isOpen = true;
  #isFromRequest = false;

  constructor(incoming: Incoming, done: (outcome: T | Refusal) => void) {
    this.#incoming = incoming;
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
          this.#done(outcome);
        } catch (error) {
          this.#incoming.fail(error);
        }
      });
    if (outcome instanceof Refusal && this.#isFromRequest) this.#drain(report);
    else report();
  }

  #close(): void {
    this.#isOpen = false;
    this.#consumer = undefined;
    if (this.#onData) this.#incoming.request.off('data', this.#onData);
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

  #readRequest(consumer: BodyConsumer): void {
    const { request } = this.#incoming;
    const breakOff = this.listener(() => this.finish(refuse.unreadable()));
    if (request.destroyed) return breakOff();
    this.#isFromRequest = true;
    this.#consumer = consumer;
    const encoding = encodingOf(this.#incoming);
    if (encoding !== 'identity') {
      this.#decompressor = DECOMPRESSORS.get(encoding)?.();
      if (!this.#decompressor) return this.finish(refuse.encoding(encoding));
      request.on('error', breakOff).pipe(this.#decompressor);
    }
    const expected = announcedLength(this.#incoming);
    let received = 0;
    this.#onData = this.listener((chunk: Buffer | string) => {
      // Chunks are strings only after `setEncoding`, which hides invalid bytes, so refuse them.
      if (typeof chunk === 'string') return breakOff();
      received += chunk.length;
      this.#consumer?.write(chunk);
    });
    const onEnd = (): void =>
      (expected ?? received) === received ? this.#consumer?.end() : breakOff();
    (this.#decompressor ?? request)
      .on('data', this.#onData)
      .on('end', this.listener(onEnd))
      .on('error', breakOff);
    // A request that the app destroys, as after a timeout, closes without an error.
    request.on('close', () => request.readableEnded || breakOff());
    if (request.readableFlowing === false && !this.#decompressor) request.resume();
  }
}
