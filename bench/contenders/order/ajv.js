import Ajv from 'ajv';
import { REFERENCE, ZIP } from '../../order/classes.js';
import { describe, number, object, text } from '../ajv.js';

const pattern = ({ source }) => ({ type: 'string', pattern: source });

const schema = object({
  reference: pattern(REFERENCE),
  customer: text(2, 80),
  priority: number('integer', 1, 5),
  address: object({ street: text(3, 120), city: text(2, 60), zip: pattern(ZIP) }),
  items: {
    type: 'array',
    minItems: 1,
    items: object({
      sku: text(3, 20),
      name: text(2, 80),
      quantity: number('integer', 1, 999),
      price: number('number', 0, 100_000),
    }),
  },
});

/** A compiled JSON Schema that reports all errors. */
export function create(options) {
  const isValid = new Ajv({ allErrors: true, ...options }).compile(schema);
  return { validate: (input) => (isValid(input) ? input : isValid.errors.map(describe)) };
}
