import { library } from '../harness/library.js';
import * as classes from './classes.js';
import { decorate } from './decorate.js';

const { Field, Integer, NotNull, Pattern, Range, Size } = library;
const text = (min, max) => [Field(String), NotNull(), Size({ min, max })];
const number = (type, min, max) => [Field(type), NotNull(), Range({ min, max })];
const pattern = (regexp) => [Field(String), NotNull(), Pattern(regexp)];

/** Declares the order's rules on these three classes, and gives the order's class. */
export function declareOrder({ Order, Address, Item }) {
  decorate(Address, { street: text(3, 120), city: text(2, 60), zip: pattern(classes.ZIP) });
  decorate(Item, {
    sku: text(3, 20),
    name: text(2, 80),
    quantity: number(Integer, 1, 999),
    price: number(Number, 0, 100_000),
  });
  return decorate(Order, {
    reference: pattern(classes.REFERENCE),
    customer: text(2, 80),
    priority: number(Integer, 1, 5),
    address: [Field(Address), NotNull()],
    items: [Field([Item]), NotNull(), Size({ min: 1 })],
  });
}

/** The order's class, with this library's rules on it. */
export const Order = declareOrder(classes);

export { Order as Dto };
