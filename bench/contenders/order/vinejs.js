import vine from '@vinejs/vine';
import { REFERENCE, ZIP } from '../../order/classes.js';
import { contenderFor, number, text } from '../vinejs.js';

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

/** A precompiled validator. */
export const create = () => contenderFor(order);
