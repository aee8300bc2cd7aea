import { checkedBody } from './checked-body.js';
import { SKU, STATUSES } from './product.js';

export const packages = ['zod'];

// Without z.compile, which would generate code for routes that have had no request.
// prettier-ignore
export const declare = ([z], extra) =>
  z.object({
    sku: z.string().regex(SKU),
    name: z.string().min(2).max(80 + extra),
    description: z.string().max(2000 + extra),
    contact: z.email(),
    status: z.enum(STATUSES),
    stock: z.int().min(0).max(1000 + extra),
    weight: z.int().min(1 + extra),
    price: z.number().min(0).max(5000 + extra),
    active: z.boolean(),
    tags: z.array(z.string()).min(1).max(10 + extra),
  });

export const middleware = (_, schema) => checkedBody((body) => schema['~standard'].validate(body));
