import { AsyncResource } from 'node:async_hooks';
import type { Http2ServerRequest } from 'node:http2';
import type { Incoming } from '../../request-state';

const EVENTS = ['readable', 'end', 'close'];

/** Whether an HTTP/2 request may have a body. No header has to announce one there. */
export function mayHaveUnannouncedBody({ request, headers }: Incoming): boolean {
  if (headers['content-length'] !== undefined) return false;
  return (request as Partial<Pick<Http2ServerRequest, 'stream'>>).stream?.endAfterHeaders === false;
}

/** Whether any of the body has arrived. */
export function hasBytes({ request }: Incoming): boolean {
  return request.readableDidRead || request.readableLength > 0;
}

/** Waits for the body's first byte or its end, since Node's client ends an empty POST with a frame. */
export function whenBodyIsKnown(incoming: Incoming, then: () => void): void {
  const { request } = incoming;
  if (hasBytes(incoming) || request.readableEnded || request.aborted) return then();
  const proceed = AsyncResource.bind((): void => {
    for (const event of EVENTS) request.off(event, proceed);
    try {
      then();
    } catch (error) {
      incoming.fail(error);
    }
  });
  for (const event of EVENTS) request.on(event, proceed);
  // An empty body whose `readable` an earlier binder has had gives no event until it is read.
  request.read(0);
}
