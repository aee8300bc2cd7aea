import fastJson from 'fast-json-stringify';

const [string, integer, number, boolean] = ['string', 'integer', 'number', 'boolean'].map(
  (type) => ({ type }),
);
const array = (items) => ({ type: 'array', items });
const object = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });

const product = object({
  id: integer,
  sku: string,
  name: string,
  description: string,
  price: number,
  stock: integer,
  rating: number,
  active: boolean,
  createdAt: { type: 'string', format: 'date-time' },
  tags: array(string),
  seller: object({ id: integer, name: string }),
});

/** The page's schema, compiled once. */
export const create = () =>
  fastJson(object({ page: integer, total: integer, items: array(product) }));
