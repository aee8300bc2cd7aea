import { headersFor, passingAsync, requestOf } from '../harness/requests.js';
import { bodiesFor } from '../order/inputs.js';

/** The stored orders, as plain rows. */
export const STORED = bodiesFor({ items: 20 }).map((text) => JSON.parse(text));

/** Finds a request's order, and must be awaited as a database is. */
export const findOrder = async (req) => STORED[req.params.id];

/** A patch for a stored order, as `express.json()` leaves it. */
export function inputFor(id, patch) {
  const text = JSON.stringify(patch);
  return { params: { id }, headers: headersFor('application/json', text), body: JSON.parse(text) };
}

/** Gives a function that passes such an input through middleware, on a new request. */
export function patching(middleware) {
  const pass = passingAsync(middleware, (req) => req.body);
  return ({ params, headers, body }) => pass(requestOf('PATCH', '/orders', headers, body, params));
}
