import 'reflect-metadata';
import { plainToInstance, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { Address, Item, Order, REFERENCE, ZIP } from '../order/classes.js';
import { decorate } from '../order/decorate.js';

// Length and Matches refuse what is not text, and Min what is not a number: no type rule is needed.
const range = (min, max) => [cv.Min(min), cv.Max(max)];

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

function collect(errors, prefix, problems) {
  for (const { property, constraints = {}, children = [] } of errors) {
    const path = prefix + property;
    for (const message of Object.values(constraints)) problems.push({ path, message });
    collect(children, `${path}.`, problems);
  }
  return problems;
}

/** class-transformer builds the instances, and `validateSync` checks them. */
export const create = () => ({
  validate(input) {
    const order = plainToInstance(Order, input);
    const errors = cv.validateSync(order);
    return errors.length > 0 ? collect(errors, '', []) : order;
  },
});
