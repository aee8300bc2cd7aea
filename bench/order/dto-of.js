import { library } from '../harness/library.js';
import { REFERENCE, ZIP } from './classes.js';

const { dtoOf, Integer, Pattern, Range, required, Size } = library;
const text = (min, max) => required(String, Size({ min, max }));
const number = (type, min, max) => required(type, Range({ min, max }));

const Address = dtoOf('Address', {
  street: text(3, 120),
  city: text(2, 60),
  zip: required(String, Pattern(ZIP)),
});

/** The fields of an item. */
export const ITEM = {
  sku: text(3, 20),
  name: text(2, 80),
  quantity: number(Integer, 1, 999),
  price: number(Number, 0, 100_000),
};

/** The order's class, with these fields in an item, and any further ones of its own. */
export const orderOf = (item, more) =>
  dtoOf('Order', {
    reference: required(String, Pattern(REFERENCE)),
    customer: text(2, 80),
    priority: number(Integer, 1, 5),
    address: Address,
    items: required([dtoOf('Item', item)], Size({ min: 1 })),
    ...more,
  });

/** The order's class, declared without decorators. */
export const Dto = orderOf(ITEM);
