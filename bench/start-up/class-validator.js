import { decorate } from '../order/decorate.js';
import { checkedBody } from './checked-body.js';
import { productClass, SKU, STATUSES } from './product.js';

// Without nested classes, neither needs reflect-metadata.
export const packages = ['class-validator', 'class-transformer'];

export const declare = ([cv], extra) =>
  decorate(productClass(), {
    sku: [cv.Matches(SKU)],
    name: [cv.Length(2, 80 + extra)],
    description: [cv.MaxLength(2000 + extra)],
    contact: [cv.IsEmail()],
    status: [cv.IsIn(STATUSES)],
    stock: [cv.IsInt(), cv.Min(0), cv.Max(1000 + extra)],
    weight: [cv.IsInt(), cv.Min(1 + extra)],
    price: [cv.Min(0), cv.Max(5000 + extra)],
    active: [cv.IsBoolean()],
    tags: [cv.IsString({ each: true }), cv.ArrayMinSize(1), cv.ArrayMaxSize(10 + extra)],
  });

export const middleware = ([{ validateSync }, { plainToInstance }], Product) =>
  checkedBody((body) => {
    const value = plainToInstance(Product, body);
    const issues = validateSync(value);
    return issues.length > 0 ? { issues } : { value };
  });
