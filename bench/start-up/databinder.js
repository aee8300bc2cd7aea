import { decorate } from '../order/decorate.js';
import { productClass, SKU, STATUSES } from './product.js';

export const packages = ['express-databinder'];

export function declare([library], extra) {
  const { Email, enumOf, Field, Integer, Min, Pattern, Range, Size } = library;
  const field = (type, ...rules) => [Field(type, { required: true }), ...rules];
  return decorate(productClass(), {
    sku: field(String, Pattern(SKU)),
    name: field(String, Size({ min: 2, max: 80 + extra })),
    description: field(String, Size({ max: 2000 + extra })),
    contact: field(String, Email()),
    status: field(enumOf(STATUSES)),
    stock: field(Integer, Range({ min: 0, max: 1000 + extra })),
    weight: field(Integer, Min(1 + extra)),
    price: field(Number, Range({ min: 0, max: 5000 + extra })),
    active: field(Boolean),
    tags: field([String], Size({ min: 1, max: 10 + extra })),
  });
}

export const middleware = ([{ body }], Product) => body(Product);

export const errorHandler = ([{ controllerAdvice }]) => controllerAdvice();
