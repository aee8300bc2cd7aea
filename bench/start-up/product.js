// The DTO of the cold start. Each of its copies has limits of its own, so none can share a schema.

export const SKU = /^[A-Z]{3}-\d{4}$/;
export const STATUSES = ['draft', 'listed', 'retired'];

/** A class of its own each time, with the ten fields. */
export const productClass = () =>
  class Product {
    sku;
    name;
    description;
    contact;
    status;
    stock;
    weight;
    price;
    active;
    tags;
  };

export const VALID = {
  sku: 'KEY-0042',
  name: 'Keyboard',
  description: 'With brown switches',
  contact: 'sales@example.com',
  status: 'listed',
  stock: 12,
  weight: 850,
  price: 79.5,
  active: true,
  tags: ['input', 'office'],
};

/** For each field, a value that it must refuse. */
export const INVALID = {
  sku: 'key',
  name: 'K',
  description: 'x'.repeat(5000),
  contact: 'sales',
  status: 'lost',
  stock: 1.5,
  weight: 0,
  price: -1,
  active: 'perhaps',
  tags: [],
};
