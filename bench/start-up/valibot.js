import { checkedBody } from './checked-body.js';
import { SKU, STATUSES } from './product.js';

export const packages = ['valibot'];

export const declare = ([v], extra) =>
  v.object({
    sku: v.pipe(v.string(), v.regex(SKU)),
    name: v.pipe(v.string(), v.minLength(2), v.maxLength(80 + extra)),
    description: v.pipe(v.string(), v.maxLength(2000 + extra)),
    contact: v.pipe(v.string(), v.email()),
    status: v.picklist(STATUSES),
    stock: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(1000 + extra)),
    weight: v.pipe(v.number(), v.integer(), v.minValue(1 + extra)),
    price: v.pipe(v.number(), v.minValue(0), v.maxValue(5000 + extra)),
    active: v.boolean(),
    tags: v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(10 + extra)),
  });

export const middleware = (_, schema) => checkedBody((body) => schema['~standard'].validate(body));
