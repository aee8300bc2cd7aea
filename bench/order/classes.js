// The fields are declared as TypeScript emits them for ES2022.

/** Where an order goes. */
export class Address {
  street;
  city;
  zip;
}

/** One line of an order. */
export class Item {
  sku;
  name;
  quantity;
  price;
}

/** What every contender checks. */
export class Order {
  reference;
  customer;
  priority;
  address;
  items;
}

/** The form of an order's reference. */
export const REFERENCE = /^[A-Z]{2}-[0-9]{6}$/;

/** The form of a postal code. */
export const ZIP = /^[0-9]{5}$/;
