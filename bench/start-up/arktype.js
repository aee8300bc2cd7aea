import { checkedBody } from './checked-body.js';
import { SKU, STATUSES } from './product.js';

export const packages = ['arktype'];

export const declare = ([{ type }], extra) =>
  type({
    sku: SKU,
    name: `2 <= string <= ${80 + extra}`,
    description: `string <= ${2000 + extra}`,
    contact: 'string.email',
    status: type.enumerated(...STATUSES),
    stock: `0 <= number.integer <= ${1000 + extra}`,
    weight: `number.integer >= ${1 + extra}`,
    price: `0 <= number <= ${5000 + extra}`,
    active: 'boolean',
    tags: `1 <= string[] <= ${10 + extra}`,
  });

export const middleware = (_, schema) => checkedBody((body) => schema['~standard'].validate(body));
