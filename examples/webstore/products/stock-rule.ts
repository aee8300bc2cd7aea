import { type Errors, Validator } from 'express-databinder';
import { idOf } from '../http/by-id';
import { Product } from './product';
import type { ProductRepository } from './product-repository';

// The constraint stock_limit in schema.sql states the same rule.
const HIGH_PRICE = 1000;
const MAX_STOCK = 99;

/** Reports a broken stock rule on a field that was sent: a PATCH has no errors on the others. */
export function rejectStock(errors: Errors): void {
  if (errors.getRawFieldValue('unitsInStock') === undefined) {
    errors.rejectValue('unitPrice', 'price.tooHigh', [HIGH_PRICE, MAX_STOCK]);
  } else {
    errors.rejectValue('unitsInStock', 'stock.tooHigh', [MAX_STOCK]);
  }
}

/** The store keeps few units of a costly product. A PATCH is judged with the row it changes. */
export function stockRule(products: ProductRepository): Validator<Product> {
  return Validator.forInstanceOf(Product, async (sent, errors, { request }) => {
    if (errors.hasFieldErrors('unitPrice') || errors.hasFieldErrors('unitsInStock')) return;
    const id = idOf(request);
    const stored = id === undefined ? undefined : await products.find(id);
    const { unitPrice = 0, unitsInStock = 0 } = { ...stored, ...sent };
    if (unitPrice >= HIGH_PRICE && unitsInStock > MAX_STOCK) rejectStock(errors);
  });
}
