import type { Class } from '../reflection/classes';
import type { DtoField, HasWriteOnly, WriteOnlyKeys } from './dto-field';
import type { ValueType } from './value-type';

/** Turns what the app wrote as a type into a {@link ValueType}. */
export type ResolveType = (given: unknown) => ValueType;

declare const valueOfToken: unique symbol;

/** A field type that JavaScript has no constructor for. `T` is the type of its values. */
export class TypeToken<T = unknown> {
  declare readonly [valueOfToken]: T;
  /** @internal Called at set-up and no sooner, since an inner `() => Dto` may not exist yet. */
  readonly resolve: (resolveInner: ResolveType) => ValueType;

  /** @internal */
  constructor(resolve: (resolveInner: ResolveType) => ValueType) {
    this.resolve = resolve;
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

type SecretsOf<F> = { [K in keyof F]: [WriteOnlyKeys<F[K]>] extends [never] ? never : K }[keyof F];

// The second mapping makes an editor show one object type, in place of an intersection.
type InferFields<F> = {
  -readonly [K in keyof F as IsOptional<F[K]> extends false ? K : never]: ValueOf<F[K]>;
} & {
  -readonly [K in keyof F as IsOptional<F[K]> extends false ? never : K]?:
    ValueOf<F[K]> | undefined;
} extends infer Both
  ? [SecretsOf<F>] extends [never]
    ? { [K in keyof Both]: Both[K] }
    : { [K in keyof Both]: Both[K] } & HasWriteOnly<SecretsOf<F>>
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

/**
 * Lets `null` through to the field.
 * @example
 * class Note { @Field(nullable(Integer)) folderId?: number | null; }
 */
export function nullable<const F extends FieldType>(type: F): TypeToken<Infer<F> | null> {
  return new TypeToken((resolve) => ({ ...resolve(type), nullable: true }));
}
