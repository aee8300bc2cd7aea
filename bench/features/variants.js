import assert from 'node:assert/strict';
import { library } from '../harness/library.js';
import { ITEM, orderOf } from '../order/dto-of.js';

const { defineType, Integer, optional, Range, required, serialize } = library;
const { price, ...UNPRICED } = ITEM;
const inRange = Range({ min: 0, max: 100_000 });
const withPrice = (field, more) => orderOf({ ...UNPRICED, price: field }, more);

class Money {
  constructor(amount) {
    this.amount = amount;
  }

  toJSON() {
    return this.amount;
  }
}

const user = { isGuest: false };

/**
 * The order, with a feature on the price of each item. `names` has the price's property and wire
 * name, and `assertActive(bind, json)` shows that the feature does its work.
 */
export const VARIANTS = {
  plain: { declare: () => withPrice(price) },
  noCodegen: { declare: () => withPrice(price), options: { codegen: false } },
  naming: {
    declare: () => orderOf({ ...UNPRICED, unitPrice: price }),
    options: { naming: 'snake_case' },
    names: { property: 'unitPrice', wire: 'unit_price' },
  },
  oneWay: {
    declare: () =>
      withPrice(required(Number, inRange, { writeOnly: true }), {
        id: optional(Integer, { readOnly: true }),
      }),
    assertActive(bind, json) {
      const order = bind({ ...json, id: 7 });
      assert.deepEqual([order.reference, order.id], [json.reference, undefined]);
      assert.equal(serialize(order.constructor, order).items[0].price, undefined);
    },
  },
  role: {
    declare: () => withPrice(required(Number, inRange, { readOnly: () => user.isGuest })),
    assertActive(bind, json) {
      user.isGuest = true;
      assert.equal(bind(json).items[0].price, undefined);
      user.isGuest = false;
    },
  },
  definedType: {
    declare: () =>
      withPrice(
        defineType({
          name: 'Money',
          from: Number,
          constraints: [inRange],
          parse: (amount) => new Money(amount),
          is: (value) => value instanceof Money,
          write: ({ amount }) => amount,
        }),
      ),
    assertActive: (bind, json) => assert.ok(bind(json).items[0].price instanceof Money),
  },
};
