import * as z from 'zod';
import { REFERENCE, ZIP } from '../../order/classes.js';
import { contenderFor, text } from '../zod.js';

const item = z.object({
  sku: text(3, 20),
  name: text(2, 80),
  quantity: z.int().min(1).max(999),
  price: z.number().min(0).max(100_000),
});

const order = z.object({
  reference: z.string().regex(REFERENCE),
  customer: text(2, 80),
  priority: z.int().min(1).max(5),
  address: z.object({ street: text(3, 120), city: text(2, 60), zip: z.string().regex(ZIP) }),
  items: z.array(item).min(1),
});

/** The schema, compiled or as it is. */
export const create = (options) => contenderFor(order, options);
