import { body, validationResult } from 'express-validator';
import { REFERENCE, ZIP } from '../order/classes.js';

const text = (path, min, max) => body(path).isString().isLength({ min, max });

const chains = [
  body('reference').isString().matches(REFERENCE),
  text('customer', 2, 80),
  body('priority').isInt({ min: 1, max: 5 }),
  text('address.street', 3, 120),
  text('address.city', 2, 60),
  body('address.zip').isString().matches(ZIP),
  body('items').isArray({ min: 1 }),
  text('items.*.sku', 3, 20),
  text('items.*.name', 2, 80),
  body('items.*.quantity').isInt({ min: 1, max: 999 }),
  body('items.*.price').isFloat({ min: 0, max: 100_000 }),
];

const describe = ({ path, msg }) => ({ path, message: msg });

/** The chains, run directly, which spares a pass through Express's router for each. */
export const create = () => ({
  async validate(input) {
    const request = { body: input };
    for (const chain of chains) await chain.run(request);
    const result = validationResult(request);
    return result.isEmpty() ? input : result.array().map(describe);
  },
});
