import type { WriteOnlyKeys } from '../types/dto-field';
import type { FieldType, Infer } from '../types/token';

type IsSame<A, B> =
  (<P>() => P extends A ? 1 : 2) extends <P>() => P extends B ? 1 : 2 ? true : false;

// A row need not have a method, an optional field, or a getter, which the compiler sees as readonly.
type NeededKey<T, K extends keyof T> = undefined extends T[K]
  ? never
  : T[K] extends (...args: never[]) => unknown
    ? never
    : K extends WriteOnlyKeys<T>
      ? never
      : IsSame<Pick<T, K>, Readonly<Pick<T, K>>> extends true
        ? never
        : K;

/** A decimal, an id or a date of a database library. */
interface WithToJson<Primitive> {
  toJSON(): Primitive;
}

type Numeric = number | bigint | `${number}`;

// The compiler sees a `BigDecimal` as any other string, so it refuses a number for one.
type SingleRow<T> = string extends T
  ? string | WithToJson<string | number>
  : number extends T
    ? Numeric | WithToJson<string | number>
    : bigint extends T
      ? Numeric | WithToJson<string | number>
      : T extends boolean
        ? T | (T extends true ? 1 : 0) | WithToJson<boolean>
        : T extends Date
          ? Date | `${number}-${string}` | WithToJson<string>
          : T | WithToJson<T>;

/** A value of the type `T`, or plain data with its properties, where `null` stands for "not set". */
type Row<T> = T extends null | undefined
  ? T
  : T extends string | number | boolean | bigint | Date
    ? SingleRow<T>
    : T extends readonly (infer Element)[]
      ? readonly Row<Element>[] | (object & Iterable<Row<Element>>)
      : T extends WithToJson<infer Text extends string | number>
        ? T | SingleRow<Text> | number
        : T extends ReadonlySet<infer Element>
          ? T | readonly Row<Element>[]
          : string extends keyof T
            ? { readonly [key: string]: Row<T[keyof T & string]> | undefined }
            : object & { readonly [K in keyof T]?: Row<T[K]> | null | undefined } & {
                readonly [K in keyof T as NeededKey<T, K>]: Row<T[K]>;
              };

/** What can be written as a field type: one of its values, or a row from a database. */
export type Writable<F extends FieldType> = Infer<F> | Row<Infer<F>>;
