// Stand-ins for Express's objects, so that middleware is timed without sockets and streams.

const read = () => null;

/** A request whose stream has been read. Without `read`, the library would take it for a mock. */
export const requestOf = (method, url, headers, body, params) => ({
  method,
  url,
  headers,
  body,
  params,
  readableEnded: true,
  read,
});

/** The headers of a request that has sent this text. */
export const headersFor = (type, text) => ({
  'content-type': type,
  'content-length': String(Buffer.byteLength(text)),
});

const RESPONSE = {};

/** Gives a function that passes a request through synchronous middleware, and reads the result. */
export function passing(middleware, resultOf) {
  let outcome;
  const next = (error) => (outcome = error ?? true);
  return (request) => {
    outcome = undefined;
    middleware(request, RESPONSE, next);
    return outcome === true ? resultOf(request) : outcome;
  };
}

/** The same for middleware that waits. */
export const passingAsync = (middleware, resultOf) => (request) =>
  new Promise((resolve) => {
    middleware(request, RESPONSE, (error) => resolve(error ?? resultOf(request)));
  });
