import { Field, Integer, Range } from 'express-databinder';

/** The query of a list. */
export class Paging {
  @Field(Integer) @Range({ min: 1, max: 1_000_000 }) page = 1;
  @Field(Integer) @Range({ min: 1, max: 100 }) size = 20;
}

/** One page of a list. `total` counts the items of all pages. */
export interface Page<T> {
  items: T[];
  page: number;
  size: number;
  total: number;
}
