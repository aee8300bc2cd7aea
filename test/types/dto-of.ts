// Compiled with legacy and with standard decorators, and never run.
import express from 'express';
import {
  bind,
  body,
  bound,
  type Class,
  compile,
  DataBinder,
  Default,
  defineConstraint,
  dtoOf,
  Each,
  Email,
  enumOf,
  Field,
  FieldsMatch,
  type FieldType,
  getBindingResult,
  GroupSequence,
  headers,
  type Infer,
  Integer,
  Json,
  mapOf,
  Min,
  Normalize,
  NotBlank,
  NotEmpty,
  NotNull,
  nullable,
  oneOf,
  optional,
  partialOf,
  Past,
  pickOf,
  required,
  Size,
  Trim,
  Valid,
  Validator,
} from 'express-databinder';
import { expectTypeOf } from 'vitest';

const Maker = dtoOf('Maker', { name: String });
const Product = dtoOf('Product', {
  name: required(String, Trim(), NotBlank(), Size({ max: 80 })),
  unitPrice: required(Number, Min(0), { name: 'unit_price' }),
  stock: optional(Integer, Min(0), { default: 0 }),
  note: optional(nullable(String), Size({ max: 200 }), { name: 'remark' }),
  cleared: optional(nullable(String), { default: null }),
  status: optional(enumOf(['draft', 'live']), NotBlank(), { default: 'draft' }),
  added: optional(Date, Past(), { default: () => new Date() }),
  tags: [String],
  labels: optional([String], Each(NotBlank()), { default: [] }),
  prices: optional(mapOf(BigInt)),
  maker: required(Maker, Valid()),
  size: { width: Integer, depth: optional(Integer) },
  parts: [{ sku: String }],
  extra: optional(Json, NotNull()),
});

expectTypeOf<Infer<typeof Product>>().toEqualTypeOf<{
  name: string;
  unitPrice: number;
  stock: number;
  note?: string | null;
  cleared: string | null;
  status: 'draft' | 'live';
  added: Date;
  tags: string[];
  labels: string[];
  prices?: Record<string, bigint>;
  maker: { name: string };
  size: { width: number; depth?: number };
  parts: { sku: string }[];
  extra?: Json;
}>();

declare const perhaps: number | undefined;
const unsure = compile({ limit: optional(Integer, { default: perhaps }) });
expectTypeOf(unsure.bindSync({}).orThrow()).toEqualTypeOf<{ limit?: number }>();

optional(Json, { default: { list: [] } });
// @ts-expect-error Min checks numbers
required(Boolean, Min(1));
// @ts-expect-error Email checks strings
optional(nullable(Integer), Email());
// @ts-expect-error a list needs Each
required([String], Email());
// @ts-expect-error the elements are numbers
required([Integer], Each(Email()));
// @ts-expect-error the parentheses are missing
required(String, NotBlank);
// @ts-expect-error a predicate is no constraint
required(String, (value: string) => value !== '');
// @ts-expect-error a default has the field's type
optional(Integer, { default: '1' });
// @ts-expect-error also one that a function makes
optional(Date, { default: () => 0 });
// @ts-expect-error null needs nullable
optional(String, { default: null });
// @ts-expect-error the default is none of the values
optional(enumOf(['a', 'b']), { default: 'c' });
// @ts-expect-error a required field has no default
required(Integer, { default: 1 });
// @ts-expect-error there is no such option
optional(Integer, { default: 1, nmae: 'n' });
// @ts-expect-error a string is no type
dtoOf('Wrong', { id: 'integer' });
// @ts-expect-error a list has one element type
dtoOf('Wrong', { pair: [String, Number] });
// @ts-expect-error an element cannot be optional
dtoOf('Wrong', { list: [optional(String)] });

const Sorted = defineConstraint({
  name: 'Sorted',
  isValid: ({ from, to }: { from: number; to: number }) => from <= to,
});
dtoOf('Span', { from: Integer, to: Integer }, Sorted(), GroupSequence([Default]));
dtoOf('SignUp', { password: String, again: String }, FieldsMatch('password', 'again'));
// @ts-expect-error the class lacks a field that the rule reads
dtoOf('Half', { from: Integer }, Sorted());
// @ts-expect-error an object is no string
dtoOf('Mail', { to: String }, Email());

export class Discounted extends Product {
  @Field(Integer) @Min(1) percent = 10;
  get total(): number {
    return this.unitPrice * this.stock;
  }
}
expectTypeOf(new (partialOf(Maker))()).toEqualTypeOf<{ name?: string }>();
expectTypeOf(new (pickOf(Product, ['stock']))().stock).toEqualTypeOf<number>();
Validator.forInstanceOf(Product, ({ name }) => {
  expectTypeOf(name).toEqualTypeOf<string | undefined>();
});
expectTypeOf(
  compile(oneOf('kind', { a: Maker, b: { id: Integer } }))
    .bindSync({})
    .orThrow(),
).toEqualTypeOf<{ name: string } | { id: number }>();

interface Category {
  name: string;
  children: Category[];
}
const Category: new () => Category = dtoOf('Category', {
  name: String,
  children: optional([() => Category], { default: [] }),
});

const app = express();
app.get(
  '/products/:id',
  bind({ params: { id: Integer }, query: { page: optional(Integer, Min(1), { default: 1 }) } }),
  (req) => {
    expectTypeOf(req.params.id).toEqualTypeOf<number>();
    expectTypeOf(req.query.page).toEqualTypeOf<number>();
  },
);
app.post('/', body({ ids: [Integer], dry: optional(Boolean) }), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<{ ids: number[]; dry?: boolean }>();
});
const tracing = { trace: optional(String), via: [String] };
app.get('/', headers(tracing), (req) => {
  type Tracing = { trace?: string; via: string[] };
  expectTypeOf(bound(req, tracing)).toEqualTypeOf<Tracing>();
  expectTypeOf(getBindingResult(req, tracing).orThrow()).toEqualTypeOf<Tracing>();
});

const binder = new DataBinder({ id: Integer, tags: optional([String]) });
expectTypeOf(binder.validateSync().orThrow()).toEqualTypeOf<{ id: number; tags?: string[] }>();
export const anyBinder: DataBinder = binder;
expectTypeOf(new DataBinder({ id: 1 }).validateSync().orThrow()).toEqualTypeOf<{ id: number }>();
expectTypeOf(new DataBinder(Maker)).toEqualTypeOf<DataBinder<{ name: string }>>();

export class Normalized {
  @Trim() @Normalize((value) => value.toLowerCase()) email?: string;
  @Field([String]) @Trim() tags: readonly string[] = [];
  @Field(nullable(Number)) @Normalize(Math.round) price: number | null = null;
  @Field({}) @NotBlank() noOptions!: string;
  @Field({ city: String }) address?: { city: string };
  // @ts-expect-error a number cannot be trimmed
  @Trim() count?: number;
  // @ts-expect-error the function takes numbers
  @Normalize(Math.round) name?: string;
  // @ts-expect-error the function may return any string
  @Normalize((value: string) => value.toUpperCase()) letter?: 'a' | 'b';
}
// @ts-expect-error the result has another type
Normalize((value: string) => value.length);
required(
  Date,
  Normalize((day) => new Date(day.setUTCHours(0))),
);
// @ts-expect-error the function takes numbers
required(String, Normalize(Math.round));
const upperCase = Normalize((value: string) => value.toUpperCase());
// @ts-expect-error the function may return any string
required(enumOf(['a', 'b']), upperCase);

export function pageOf<T extends object>(item: Class<T>) {
  class Page {
    @Field([item]) @NotEmpty() @Size({ max: 50 }) @Valid() items!: T[];
    @Field([item]) others: readonly T[] = [];
    @Field(item) @NotNull() @Valid() first!: T;
    @Field(nullable(item)) last?: T | null;
    @Field(mapOf(item)) byId?: Record<string, T>;
    @Field(Integer) @Min(0) total = 0;
    // @ts-expect-error the other fields are still checked
    @Field(Integer) cursor?: string;
  }
  return Page;
}
expectTypeOf(new (pageOf(Maker))().items).toEqualTypeOf<{ name: string }[]>();

export function listOf<T>(item: new () => T) {
  class List {
    @Field([item]) items!: T[];
  }
  return List;
}

export function envelopeOf<const F extends FieldType>(type: F) {
  return dtoOf('Envelope', { data: required(type), items: optional([type], { default: [] }) });
}
expectTypeOf(new (envelopeOf(Integer))()).toEqualTypeOf<{ data: number; items: number[] }>();
