import * as z from 'zod';
import { REFERENCE, ZIP } from '../order/classes.js';

const text = (min, max) => z.string().min(min).max(max);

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

const describe = ({ path, message }) => ({ path, message });

/** The Standard Schema call, which spares the `ZodError` that reading `safeParse`'s issues costs. */
export function create({ compiled }) {
  const schema = compiled ? z.compile(order, { strict: true }) : order;
  const standard = schema['~standard'];
  return {
    validate(input) {
      const result = standard.validate(input);
      return result.issues ? result.issues.map(describe) : result.value;
    },
  };
}
