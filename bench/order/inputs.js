import { withChanges } from '../harness/changes.js';
import { TEN_ERRORS } from './rules.js';

const NAMES = ['Desk lamp', 'Notebook, ruled', 'Fountain pen', 'USB-C cable, 2 m', 'Stapler'];

/** The JSON text of an order, with the changes that {@link withChanges} takes. */
export function orderText(items, seed = 0, changes = {}) {
  const order = {
    reference: `DE-${100_000 + seed}`,
    customer: `Customer ${seed}`,
    priority: 1 + (seed % 5),
    address: { street: `${seed + 1} Harbour Road`, city: 'Hamburg', zip: `${20_000 + seed}` },
    items: Array.from({ length: items }, (_, index) => ({
      sku: `SKU-${10_000 + seed * 37 + index}`,
      name: NAMES[(seed + index) % NAMES.length],
      quantity: 1 + ((seed + index * 7) % 12),
      price: (199 + ((seed * 31 + index * 113) % 9000)) / 100,
    })),
  };
  return JSON.stringify(withChanges(order, changes));
}

/** The distinct bodies that a case takes in rotation. */
export function bodiesFor({ items, invalid }) {
  const changes = invalid ? TEN_ERRORS : {};
  return Array.from({ length: 8 }, (_, seed) => orderText(items, seed, changes));
}
