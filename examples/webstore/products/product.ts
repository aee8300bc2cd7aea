import {
  Digits,
  enumOf,
  Field,
  Integer,
  Max,
  Min,
  NotBlank,
  NotNull,
  partialOf,
  Schema,
  Size,
} from 'express-databinder';
import { StorableText } from '../database/storable';
import { pageOf, Paging } from '../http/paging';

const CATEGORIES = ['electronics', 'kitchen', 'office', 'other'] as const;
type Category = (typeof CATEGORIES)[number];

const LAMP = { name: 'Desk lamp', category: 'office', unitPrice: 24.9, unitsInStock: 12 };

/** A schema cannot state this rule, so the document gives it in words. */
export const STOCK_RULE = 'At a `unitPrice` of 1000 or more, `unitsInStock` may be at most 99.';

/** A product. A client may send back the id that it got, but cannot set one. */
@Schema({ description: STOCK_RULE, examples: [LAMP] })
export class Product {
  @NotBlank() @Size({ max: 80 }) @StorableText() name!: string;
  @Field(String) @Size({ max: 500 }) @StorableText() description = '';
  @Field(enumOf(CATEGORIES)) category: Category = 'other';
  @Field(Number) @NotNull() @Min(0) @Digits({ integer: 6, fraction: 2 }) unitPrice!: number;
  @Field(Integer) @Min(0) @Max(1_000_000) unitsInStock = 0;
  @Field(Integer, { readOnly: true }) @NotNull() id!: number;
}

/** The same in a response, where the example has an id. */
@Schema({ examples: [{ id: 5, ...LAMP, description: '' }] })
export class ProductView extends Product {}

/** A page of the product list. */
export const ProductPage = pageOf('ProductPage', ProductView);

/** A PATCH: the same rules, but `null` is refused, so that no field can be cleared. */
@Schema({ description: STOCK_RULE, examples: [{ unitPrice: 8.5 }] })
export class ProductChanges extends partialOf(Product) {}

/** The query of the product list. */
export class ProductSearch extends Paging {
  @Schema({ description: 'A part of the name, in any letter case.' })
  @Field(String)
  @Size({ max: 80 })
  @StorableText()
  q = '';

  @Field(enumOf(CATEGORIES)) category?: Category;
  @Field(enumOf(['newest', 'name', 'price'])) sort: 'newest' | 'name' | 'price' = 'newest';
}
