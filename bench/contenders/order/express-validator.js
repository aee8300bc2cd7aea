import { body } from 'express-validator';
import { REFERENCE, ZIP } from '../../order/classes.js';
import { contenderFor, text } from '../express-validator.js';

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

/** One chain for each field. */
export const create = () => contenderFor(chains);
