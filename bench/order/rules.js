/** Values for a string with bounds on its length. */
export const text = (min, max) => ({
  good: ['x'.repeat(min), 'x'.repeat(max)],
  bad: ['x'.repeat(min - 1), 'x'.repeat(max + 1), 7],
});
const number = (min, max) => ({ good: [min, max, min + 0.5], bad: [min - 1, max + 1, 'many'] });

/** Values for a whole number in a range. */
export const integer = (min, max) => ({
  good: [min, max],
  bad: [min - 1, max + 1, min + 0.5, 'many'],
});

/** Values on both sides of each rule. Every field must also be there, and not null. */
export const RULES = {
  reference: { good: ['ZZ-000000'], bad: ['zz-000000', 'ZZ-0000000', ' ZZ-000000', 7] },
  customer: text(2, 80),
  priority: integer(1, 5),
  address: { good: [], bad: ['home'] },
  'address.street': text(3, 120),
  'address.city': text(2, 60),
  'address.zip': { good: ['00000'], bad: ['1234', '123456', 'ABCDE', 12345] },
  items: { good: [], bad: [[], 7] },
  'items.1': { good: [], bad: [7] },
  'items.1.sku': text(3, 20),
  'items.1.name': text(2, 80),
  'items.1.quantity': integer(1, 999),
  'items.1.price': number(0, 100_000),
};

/** Ten values for an order of 20 items, each of which breaks exactly one rule. */
export const TEN_ERRORS = {
  reference: 'none',
  customer: 'x',
  priority: 9,
  'address.city': 'x',
  'address.zip': '1234',
  'items.0.quantity': 0,
  'items.4.sku': 'x',
  'items.9.price': -1,
  'items.14.name': 'x'.repeat(81),
  'items.19.quantity': 1000,
};
