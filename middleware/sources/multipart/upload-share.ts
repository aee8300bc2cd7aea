import type { Request, Response } from 'express';
import type { Limits } from '../../../src/plan/options';
import type { Incoming } from '../../request-state';

/** The bytes of files that all uploads in the process hold. */
let total = 0;

const sharesBySocket = new WeakMap<object, Set<UploadShare>>();

/** A response that waits behind another on its connection is not told when that closes. */
function sharesOf(socket: Request['socket']): Set<UploadShare> {
  const known = sharesBySocket.get(socket);
  if (known) return known;
  const shares = new Set<UploadShare>();
  sharesBySocket.set(socket, shares);
  socket.once('close', () => shares.forEach((share) => share.release()));
  return shares;
}

/** One upload's part of `limits.totalFileBytes`. */
export class UploadShare {
  // A test's stand-ins may have neither a socket nor events.
  readonly #socket: Partial<Request['socket']> | undefined;
  readonly #response: Partial<Response>;
  readonly #limit: number;
  #neighbours: Set<UploadShare> | undefined;
  #bytes = 0;

  constructor({ request, response }: Incoming, { totalFileBytes, fileBytes }: Required<Limits>) {
    this.#socket = request.socket;
    this.#response = response;
    this.#limit = Math.max(totalFileBytes, fileBytes);
  }

  /** Counts bytes as they arrive, since announcing them costs a sender nothing. `false` if no room. */
  take(bytes: number): boolean {
    if (total + bytes > this.#limit) return false;
    if (this.#socket?.once)
      this.#neighbours ??= sharesOf(this.#socket as Request['socket']).add(this);
    total += bytes;
    this.#bytes += bytes;
    return true;
  }

  release(): void {
    total -= this.#bytes;
    this.#bytes = 0;
    this.#neighbours?.delete(this);
  }

  /** For an upload that is complete: the handler holds its files until it has answered. */
  releaseAfterResponse(): void {
    if (this.#bytes === 0) return;
    const response = this.#response;
    if (!response.once || response.writableEnded || this.#socket?.destroyed) return this.release();
    for (const event of ['finish', 'close']) response.once(event, () => this.release());
  }
}
