import { Socket } from 'node:net';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Request } from 'express';

// The first chunks may be ones that a middleware has read, kept and put back.
const SPARED_BYTES = 2 ** 20;

let closedPort: MessagePort | undefined;

/** Transferring a buffer to a closed port frees it. Node 20 has no `ArrayBuffer.prototype.transfer`. */
function free({ buffer, length }: Buffer): void {
  if (!(buffer instanceof ArrayBuffer) || buffer.byteLength !== length) return;
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  try {
    closedPort.postMessage(null, [buffer]);
  } catch {
    // A buffer that cannot be transferred is left to the garbage collector.
  }
}

/**
 * Reads the rest of a refused body and drops it. Closing the connection instead would lose the
 * answer for fetch and axios. Each chunk is freed at once, because V8 lets some 40 MiB of them pile
 * up before it collects any.
 */
export function discard(request: Request): void {
  let received = 0;
  // Without a real socket the chunks are an adapter's, which may still need them. Those of
  // HTTP/2 belong to the session.
  if (request.socket instanceof Socket && request.httpVersionMajor === 1) {
    request.on('data', (chunk: Buffer) => {
      const isUnshared = request.listenerCount('data') === 1 && !request.complete;
      if (isUnshared && received >= SPARED_BYTES) free(chunk);
      received += chunk.length;
    });
  }
  request.resume();
}
