import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Address, Item, Order, REFERENCE, ZIP } from '../../order/classes.js';
import { decorate } from '../../order/decorate.js';
import { contenderFor, range } from '../class-validator.js';

decorate(Address, {
  street: [cv.Length(3, 120)],
  city: [cv.Length(2, 60)],
  zip: [cv.Matches(ZIP)],
});
decorate(Item, {
  sku: [cv.Length(3, 20)],
  name: [cv.Length(2, 80)],
  quantity: [cv.IsInt(), ...range(1, 999)],
  price: range(0, 100_000),
});
decorate(Order, {
  reference: [cv.Matches(REFERENCE)],
  customer: [cv.Length(2, 80)],
  priority: [cv.IsInt(), ...range(1, 5)],
  address: [cv.IsObject(), cv.ValidateNested(), Type(() => Address)],
  items: [cv.ArrayMinSize(1), cv.ValidateNested({ each: true }), Type(() => Item)],
});

/** The order's three classes. */
export const create = () => contenderFor(Order);
