import { Field, Integer, Min, NotBlank, NotNull, Validator } from 'express-databinder';

export class Product {
  @NotBlank() name!: string;
  @Field(Number) @NotNull() @Min(0) unitPrice!: number;
  @Field(Integer) @Min(0) unitsInStock = 0;
}

/** Allows at most 99 units of a product that costs 1000 or more. */
export const stockLimit = Validator.forInstanceOf(
  Product,
  ({ unitPrice = 0, unitsInStock = 0 }, errors) => {
    if (unitPrice >= 1000 && unitsInStock > 99) errors.rejectValue('unitsInStock', 'stock.tooHigh');
  },
);

/** Input that breaks both a constraint and `stockLimit`. */
export const overstocked = { name: ' ', unitPrice: 1500, unitsInStock: 150 };
