import { type Class, dtoOf, Field, Integer, Range, required, Schema } from 'express-databinder';

/** The query of a list. */
export class Paging {
  @Field(Integer) @Range({ min: 1, max: 1_000_000 }) page = 1;
  @Field(Integer) @Range({ min: 1, max: 100 }) size = 20;
}

/** One page of a list. */
export interface Page<T> {
  items: T[];
  page: number;
  size: number;
  total: number;
}

/** The response for a {@link Page} of `item`. `name` is its name in the OpenAPI document. */
export function pageOf<T extends object>(name: string, item: Class<T>) {
  return dtoOf(name, {
    items: [item],
    page: Integer,
    size: Integer,
    total: required(Integer, Schema({ description: 'The number of items on all pages.' })),
  });
}
