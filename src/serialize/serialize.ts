import type { FieldType, Infer, Json } from '../declare/field-types';
import { resolveType } from '../declare/resolve-type';
import type { ValueType } from '../declare/value-type';
import { explainAt } from '../diagnostics/declaration-errors';
import { Trail, type Write } from './trail';
import { writerFor } from './write-planner';

type IsSame<A, B> =
  (<P>() => P extends A ? 1 : 2) extends <P>() => P extends B ? 1 : 2 ? true : false;

// A row need not have a method, an optional field, or a getter, which the compiler sees as readonly.
type NeededKey<T, K extends keyof T> = undefined extends T[K]
  ? never
  : T[K] extends (...args: never[]) => unknown
    ? never
    : IsSame<Pick<T, K>, Readonly<Pick<T, K>>> extends true
      ? never
      : K;

/** A value of the type `T`, or plain data with its properties, where `null` stands for "not set". */
type Row<T> = T extends string | number | boolean | bigint | Date | null | undefined
  ? T
  : T extends readonly (infer Element)[]
    ? readonly Row<Element>[]
    : string extends keyof T
      ? { readonly [key: string]: Row<T[keyof T & string]> | undefined }
      : object & { readonly [K in keyof T]?: Row<T[K]> | null | undefined } & {
          readonly [K in keyof T as NeededKey<T, K>]: Row<T[K]>;
        };

const plans = new WeakMap<object, readonly [ValueType, Write]>();

/**
 * Writes a value as JSON data that binds to an equal object: declared fields only, under their wire
 * names. It takes an instance or a plain row, and checks types but no constraints.
 * @example
 * res.json(serialize(ProductView, await products.find(id)));
 */
export function serialize<const F extends FieldType, V extends Infer<F> | Row<Infer<F>>>(
  type: F,
  value: V,
): Json {
  let plan = plans.get(type);
  if (!plan) {
    const resolved = explainAt('serialize', () => resolveType(type));
    plans.set(type, (plan = [resolved, writerFor(resolved)]));
  }
  const [resolved, write] = plan;
  return write(value, new Trail(resolved)) as Json;
}
