import { Validator } from 'express-databinder';
import type { CustomerRepository } from '../customers/customer-repository';
import type { ProductRepository } from '../products/product-repository';
import { Order } from './order';

/** The order's customer must exist. */
export function knownCustomer(customers: CustomerRepository): Validator<Order> {
  return Validator.forInstanceOf(Order, async ({ customerId }, errors) => {
    if (customerId === undefined || (await customers.find(customerId))) return;
    errors.rejectValue('customerId', 'customer.unknown', [customerId]);
  });
}

/** Each line's product must exist, and have enough units left after the lines before it. */
export function availableProducts(products: ProductRepository): Validator<Order> {
  return Validator.forInstanceOf(Order, async ({ lines = [] }, errors) => {
    // A list that is too long must not cost a query for each line.
    if (errors.hasFieldErrors('lines')) return;
    const unitsLeft = new Map<number, number>();
    for (const [index, { productId, quantity = 0 }] of lines.entries()) {
      if (productId === undefined) continue;
      const product = await products.find(productId);
      errors.pushNestedPath(`lines[${index}]`);
      if (!product) {
        errors.rejectValue('productId', 'product.unknown', [productId]);
      } else if (!errors.hasFieldErrors('quantity')) {
        const left = unitsLeft.get(productId) ?? product.unitsInStock;
        if (quantity > left) errors.rejectValue('quantity', 'stock.tooLow', [left]);
        else unitsLeft.set(productId, left - quantity);
      }
      errors.popNestedPath();
    }
  });
}
