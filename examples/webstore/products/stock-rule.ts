import type { Request } from 'express';
import { type Errors, getBindingResult, Validator } from 'express-databinder';
import { Product } from './product';

// The constraint stock_limit in schema.sql states the same rule.
const HIGH_PRICE = 1000;
const MAX_STOCK = 99;

/** Reports a broken stock rule: on the price if a PATCH has changed only that, else on the stock. */
export function rejectStock(errors: Errors, request: Request | undefined): void {
  const updated = request ? getBindingResult(request).getUpdatedFields() : [];
  if (updated.includes('unitPrice') && !updated.includes('unitsInStock')) {
    errors.rejectValue('unitPrice', 'price.tooHigh', [HIGH_PRICE, MAX_STOCK]);
  } else {
    errors.rejectValue('unitsInStock', 'stock.tooHigh', [MAX_STOCK]);
  }
}

/** The store keeps few units of a costly product. */
export const stockRule: Validator<Product> = Validator.forInstanceOf(
  Product,
  ({ unitPrice, unitsInStock }, errors, { request }) => {
    if (errors.hasFieldErrors('unitPrice') || errors.hasFieldErrors('unitsInStock')) return;
    if ((unitPrice ?? 0) >= HIGH_PRICE && (unitsInStock ?? 0) > MAX_STOCK)
      rejectStock(errors, request);
  },
);
