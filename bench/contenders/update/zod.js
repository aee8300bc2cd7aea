import { findOrder, patching } from '../../update/requests.js';
import { create as createOrder } from '../order/zod.js';

// Written for this one shape, which is faster than a general merge patch.
const merge = (stored, patch) => ({
  ...stored,
  ...patch,
  address: { ...stored.address, ...patch.address },
});

/** Merges, and then parses the whole order. */
export function create(options) {
  const { validate } = createOrder(options);
  return patching(async (req, res, next) => {
    const result = validate(merge(await findOrder(req), req.body));
    if (Array.isArray(result)) return next({ status: 400, errors: result });
    req.body = result;
    next();
  });
}
