import { AsyncResource } from 'node:async_hooks';
import type { Incoming } from '../request-state';

/** The length of a body that is announced, within the limit and not compressed. */
export function plainLengthOf({ headers, request }: Incoming, limit: number): number | undefined {
  const length = Number(headers['content-length']);
  const isEncoded = headers['content-encoding'] ?? headers['transfer-encoding'];
  return length > 0 && length <= limit && !isEncoded && !request.destroyed ? length : undefined;
}

/**
 * Collects a body of a known length, or gives `undefined` if it does not arrive whole. Most bodies
 * need nothing more, and Express's parser costs more than binding and validating them does.
 */
export function collectBody(
  { request }: Incoming,
  length: number,
  done: (bytes: Buffer | undefined) => void,
): void {
  // Stream events would otherwise lose the app's AsyncLocalStorage context.
  const scope = new AsyncResource('DataBinderBody');
  let chunks: Buffer[] | undefined = [];
  let received = 0;
  const finish = (isWhole: boolean): void => {
    const all = chunks;
    chunks = undefined;
    if (!all) return;
    const bytes = !isWhole ? undefined : all.length === 1 ? all[0] : Buffer.concat(all);
    scope.runInAsyncScope(done, undefined, bytes);
  };
  request
    .on('data', (chunk: Buffer | string) => {
      // Chunks are strings only after `setEncoding`, which hides invalid bytes, so refuse them.
      if (typeof chunk === 'string' || (received += chunk.length) > length) finish(false);
      else chunks?.push(chunk);
    })
    .on('end', () => finish(received === length))
    .on('error', () => finish(false));
}
