// Compiled with legacy and with standard decorators, and never run.
import {
  anyOf,
  type ConstraintDecorator,
  dtoOf,
  Each,
  Email,
  enumOf,
  Field,
  type Infer,
  Integer,
  Json,
  mapOf,
  Min,
  Normalize,
  nullable,
  optional,
  partialOf,
  Past,
  required,
  Size,
  Trim,
  Valid,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

class Author {
  @Field(String) name!: string;
}

const Writer = anyOf(String, Author);
const Tags = anyOf(String, [String]);
const Limit = anyOf(Integer, enumOf(['all']));
export const Nested = anyOf(nullable(Boolean), Tags, { id: Integer });
const Many = mapOf(anyOf(Date, [() => Author]));

expectTypeOf<Infer<typeof Writer>>().toEqualTypeOf<string | Author>();
expectTypeOf<Infer<typeof Limit>>().toEqualTypeOf<number | 'all'>();
expectTypeOf<Infer<typeof Nested>>().toEqualTypeOf<
  boolean | null | string | string[] | { id: number }
>();
expectTypeOf(Many).toEqualTypeOf(mapOf(anyOf([Author], Date)));

// @ts-expect-error A union needs two members.
anyOf(String);

export class Book {
  @Field(Writer) @Email() @Trim() @Valid() author?: string | Author;
  @Field(Tags) @Size({ max: 3 }) @Email() @Each(Email()) tags?: string | string[];
  @Field(Limit) @Min(1) limit: number | 'all' = 'all';
  @Field(anyOf(String, Integer)) @(Email() as ConstraintDecorator) contact?: string | number;
  // @ts-expect-error The property cannot hold an Author.
  @Field(Writer) editor?: string;
  // @ts-expect-error No member is a string.
  @Field(anyOf(Integer, Author)) @Email() reader?: number | Author;
  // @ts-expect-error The function does not take an Author.
  @Field(Writer) @Normalize((name: string) => name) translator?: string | Author;
  // @ts-expect-error Json is no union of members.
  @Field(Json) @Email() extra?: Json;
}

const Search = dtoOf('Search', {
  author: required(Writer, Email(), Trim()),
  tags: optional(Tags, Each(Email()), Size({ max: 3 })),
  limit: optional(Limit, Min(1), { default: 'all' }),
  since: optional(anyOf(Date, Boolean), Past()),
});
required(anyOf(String, Integer), Email());
expectTypeOf(new Search()).toEqualTypeOf<{
  author: string | Author;
  tags?: string | string[] | undefined;
  limit: number | 'all';
  since?: Date | boolean | undefined;
}>();
expectTypeOf(new (partialOf(Search, { deep: true }))().author).toEqualTypeOf<
  string | { name?: string } | undefined
>();

// @ts-expect-error No member is a string.
required(anyOf(Integer, Author), Email());
required(
  Writer,
  // @ts-expect-error The function does not take an Author.
  Normalize((name: string) => name),
);
