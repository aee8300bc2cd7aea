import type { Class } from '../reflection/classes';
import type { DtoField } from './dto-field';

/** The kinds of type that have no element type and no fields. */
export type ScalarKind =
  | 'string'
  | 'number'
  | 'integer'
  | 'boolean'
  | 'bigint'
  | 'date'
  | 'decimal'
  | 'localDate'
  | 'localDateTime'
  | 'localTime'
  | 'file'
  | 'json';

/** What a {@link TypeToken} stands for, with inner types still unresolved. */
export type TokenDefinition =
  | { readonly kind: ScalarKind }
  | { readonly kind: 'map' | 'nullable'; readonly inner: FieldType }
  | { readonly kind: 'enum'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'anyOf'; readonly members: readonly FieldType[] }
  | { readonly kind: 'oneOf'; readonly tag: string; readonly members: UnionMembers };

type UnionMembers = Readonly<Record<string, Class | (() => Class) | Fields>>;

declare const valueOfToken: unique symbol;

/** A field type that JavaScript has no constructor for. `T` is the type of its values. */
export class TypeToken<T = unknown> {
  declare readonly [valueOfToken]: T;
  /** @internal */
  readonly definition: TokenDefinition;

  /** @internal */
  constructor(definition: TokenDefinition) {
    this.definition = definition;
  }
}

/** What `@Field`, `body` and `compile` take as a type. */
export type FieldType =
  Class<unknown> | BigIntConstructor | TypeToken | readonly [FieldType] | (() => unknown) | Fields;

// Outside a call, the compiler reads `[String]` as an array of any length.
type ListType = readonly (FieldType | ListType)[] & { readonly 1?: never };

/**
 * The fields of a DTO as an object: for each property a type, `required(...)` or `optional(...)`.
 * @example
 * const paging = { page: optional(Integer, Min(1), { default: 1 }) } satisfies Fields;
 */
export interface Fields {
  readonly [property: string]: FieldType | ListType | DtoField;
  // Without a named property, this type would be assignable to any type of optional properties.
  readonly [Symbol.iterator]?: never;
}

type ValueOf<F> = F extends DtoField<infer T> ? T : Infer<F>;
type IsOptional<F> = F extends DtoField<unknown, true> ? true : false;

// The second mapping makes an editor show one object type, in place of an intersection.
type InferFields<F> = {
  -readonly [K in keyof F as IsOptional<F[K]> extends false ? K : never]: ValueOf<F[K]>;
} & {
  -readonly [K in keyof F as IsOptional<F[K]> extends false ? never : K]?:
    ValueOf<F[K]> | undefined;
} extends infer Both
  ? { [K in keyof Both]: Both[K] }
  : never;

/** The TypeScript type of the values that a {@link FieldType} binds to. */
export type Infer<F> =
  F extends TypeToken<infer T>
    ? T
    : F extends StringConstructor
      ? string
      : F extends NumberConstructor
        ? number
        : F extends BooleanConstructor
          ? boolean
          : F extends BigIntConstructor
            ? bigint
            : F extends Class<infer T>
              ? T
              : F extends readonly (infer Element)[]
                ? Infer<Element>[]
                : F extends () => infer Later
                  ? Infer<Later>
                  : F extends Fields
                    ? InferFields<F>
                    : never;

/** Any JSON value. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** An uploaded file. Only multer's disk storage sets `destination`, `filename` and `path`. */
export interface UploadedFile {
  fieldname: string;
  /** The name on the client's machine. Never use it as a path. */
  originalname: string;
  encoding: string;
  /** The type that the client claims. */
  mimetype: string;
  size: number;
  destination: string;
  filename: string;
  path: string;
}

/** A `number` that is a safe integer. */
export const Integer: TypeToken<number> = new TypeToken({ kind: 'integer' });

/** An exact decimal, held as a `string`. */
export const BigDecimal: TypeToken<string> = new TypeToken({ kind: 'decimal' });

/** A calendar day without a zone, held as a `YYYY-MM-DD` string. */
export const LocalDate: TypeToken<string> = new TypeToken({ kind: 'localDate' });

/**
 * A day and a time without a zone, held as a `YYYY-MM-DDTHH:mm:ss` string with any fraction.
 * @example
 * class Meeting { @Field(LocalDateTime) @Future() startsAt?: string; }
 */
export const LocalDateTime: TypeToken<string> = new TypeToken({ kind: 'localDateTime' });

/**
 * A time of day without a zone, held as an `HH:mm:ss` string with any fraction.
 * @example
 * class Shop { @Field(LocalTime) opensAt?: string; }
 */
export const LocalTime: TypeToken<string> = new TypeToken({ kind: 'localTime' });

/** Any JSON value, `null` included, bound as it was sent. */
export const Json: TypeToken<Json> = new TypeToken({ kind: 'json' });

/** A file of a multipart form. Use `[UploadedFile]` for several. */
export const UploadedFile: TypeToken<UploadedFile> = new TypeToken({ kind: 'file' });

/**
 * An object with any keys, whose values all have one type.
 * @example
 * class Product { @Field(mapOf(BigDecimal)) prices?: Record<string, string>; }
 */
export function mapOf<const F extends FieldType>(type: F): TypeToken<Record<string, Infer<F>>> {
  return new TypeToken({ kind: 'map', inner: type });
}

/**
 * Lets `null` through to the field.
 * @example
 * class Note { @Field(nullable(Integer)) folderId?: number | null; }
 */
export function nullable<const F extends FieldType>(type: F): TypeToken<Infer<F> | null> {
  return new TypeToken({ kind: 'nullable', inner: type });
}

/**
 * One of a fixed set of strings or numbers, given as a list or as a TypeScript enum.
 * @example
 * class Post { @Field(enumOf(['draft', 'live'])) status: 'draft' | 'live' = 'draft'; }
 */
export function enumOf<const V extends string | number>(values: readonly V[]): TypeToken<V>;
export function enumOf<E extends Record<string, string | number>>(values: E): TypeToken<E[keyof E]>;
export function enumOf(first: object | string, ...others: unknown[]): TypeToken {
  // Plain JavaScript can leave out the brackets. A string would pass for an enum of its letters.
  const source = typeof first === 'string' ? [first, ...others] : first;
  const values: unknown[] = Array.isArray(source) ? source : valuesOfEnum(source);
  const isUsable = (value: unknown): value is string | number =>
    typeof value === 'string' || Number.isFinite(value);
  if (values.length === 0 || !values.every(isUsable)) {
    throw new TypeError('enumOf needs an enum, or a list with at least one string or number.');
  }
  return new TypeToken({ kind: 'enum', values: [...new Set(values)] });
}

function valuesOfEnum(source: object | undefined): unknown[] {
  const members = { ...source } as Record<string, unknown>;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof members[value] === 'number' && `${members[value]}` === key;
  return Object.entries(members).flatMap(([key, value]) => (isReverse(key, value) ? [] : [value]));
}

/**
 * One of several classes, chosen by the value of the key `tag`.
 * @example
 * class Order { @Field(oneOf('kind', { card: Card, bank: Bank })) method?: Card | Bank; }
 */
export function oneOf<M extends UnionMembers>(
  tag: string,
  members: M,
): TypeToken<Infer<M[keyof M]>> {
  if (typeof tag !== 'string' || Object.keys({ ...members }).length === 0) {
    throw new TypeError("oneOf needs a tag and a class for each value: oneOf('kind', { a: A }).");
  }
  return new TypeToken({ kind: 'oneOf', tag, members });
}

/**
 * One of several types, chosen by the shape of the input: a string, a number, a boolean, a list or
 * an object. No two members may have the same shape.
 * @example
 * class Book { @Field(anyOf(String, Author)) author?: string | Author; }
 */
export function anyOf<const M extends readonly [FieldType, FieldType, ...FieldType[]]>(
  ...members: M
): TypeToken<Infer<M[number]>> {
  if (members.length < 2) {
    throw new TypeError('anyOf needs at least two types, as in anyOf(String, [String]).');
  }
  return new TypeToken({ kind: 'anyOf', members });
}
