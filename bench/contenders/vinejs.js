import vine from '@vinejs/vine';
import { REFERENCE, ZIP } from '../order/classes.js';

const text = (min, max) => vine.string().minLength(min).maxLength(max);
const number = (min, max) => vine.number({ strict: true }).range([min, max]);

const item = vine.object({
  sku: text(3, 20),
  name: text(2, 80),
  quantity: number(1, 999).withoutDecimals(),
  price: number(0, 100_000),
});

const order = vine.create({
  reference: vine.string().regex(REFERENCE),
  customer: text(2, 80),
  priority: number(1, 5).withoutDecimals(),
  address: vine.object({ street: text(3, 120), city: text(2, 60), zip: vine.string().regex(ZIP) }),
  items: vine.array(item).minLength(1),
});

const describe = ({ field, message }) => ({ path: field, message });

function problemsOf(error) {
  if (!error.messages) throw error;
  return error.messages.map(describe);
}

/** A precompiled validator. VineJS has no synchronous call. */
export const create = () => ({ validate: (input) => order.validate(input).catch(problemsOf) });
