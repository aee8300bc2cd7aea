import { headersFor, requestOf } from '../harness/requests.js';

const NO_HEADERS = {};

/** For each source, what is made of an encoded search before any timing, and then for each call. */
export const SOURCES = {
  query: {
    // Through bytes, so that the string is flat, as that of Node's parser is.
    prepare: (text) => Buffer.from(`/products?${text}`).toString('latin1'),
    requestFor: (url) => requestOf('GET', url, NO_HEADERS),
  },
  // The body is a Buffer, as `express.raw()` leaves it.
  form: {
    prepare: (text) => ({
      headers: headersFor('application/x-www-form-urlencoded', text),
      bytes: Buffer.from(text),
    }),
    requestFor: ({ headers, bytes }) => requestOf('POST', '/products', headers, bytes),
  },
};
