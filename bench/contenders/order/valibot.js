import * as v from 'valibot';
import { REFERENCE, ZIP } from '../../order/classes.js';
import { contenderFor, integer, text } from '../valibot.js';

const pattern = (regexp) => v.pipe(v.string(), v.regex(regexp));

const item = v.object({
  sku: text(3, 20),
  name: text(2, 80),
  quantity: integer(1, 999),
  price: v.pipe(v.number(), v.minValue(0), v.maxValue(100_000)),
});

const order = v.object({
  reference: pattern(REFERENCE),
  customer: text(2, 80),
  priority: integer(1, 5),
  address: v.object({ street: text(3, 120), city: text(2, 60), zip: pattern(ZIP) }),
  items: v.pipe(v.array(item), v.minLength(1)),
});

/** The order's schema. */
export const create = () => contenderFor(order);
