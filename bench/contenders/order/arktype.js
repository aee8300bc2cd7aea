import { ArkErrors, type } from 'arktype';
import { REFERENCE, ZIP } from '../../order/classes.js';

const item = type({
  sku: '3 <= string <= 20',
  name: '2 <= string <= 80',
  quantity: '1 <= number.integer <= 999',
  price: '0 <= number <= 100000',
});

const order = type({
  reference: REFERENCE,
  customer: '2 <= string <= 80',
  priority: '1 <= number.integer <= 5',
  address: { street: '3 <= string <= 120', city: '2 <= string <= 60', zip: ZIP },
  items: item.array().atLeastLength(1),
});

const describe = ({ path, message }) => ({ path, message });

/** A type without morphs, which ArkType checks in place. */
export const create = () => ({
  validate(input) {
    const result = order(input);
    return result instanceof ArkErrors ? result.issues.map(describe) : result;
  },
});
