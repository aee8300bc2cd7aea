import type { FieldType, Infer, Json } from '../declare/field-types';
import { resolveType } from '../declare/resolve-type';
import type { ValueType } from '../declare/value-type';
import { assertKnownKeys, explainAt } from '../diagnostics/declaration-errors';
import { type Adapter, assertAdapter } from '../read/adapter';
import { Trail, type Write } from './trail';
import { WritePlanner } from './write-planner';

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

interface Plans {
  readonly planner: WritePlanner;
  readonly byType: WeakMap<object, readonly [ValueType, Write]>;
}

const NO_OPTIONS = {};
const plansByAdapter = new WeakMap<object, Plans>();

function plansFor(adapter: Adapter | undefined): Plans {
  let plans = plansByAdapter.get(adapter ?? NO_OPTIONS);
  if (!plans) {
    assertAdapter('serialize', adapter);
    plans = { planner: new WritePlanner(adapter), byType: new WeakMap() };
    plansByAdapter.set(adapter ?? NO_OPTIONS, plans);
  }
  return plans;
}

/**
 * Writes a value as JSON data that binds to an equal object: declared fields only, under their wire
 * names. It takes an instance or a plain row, and checks types but no constraints. With the
 * option `adapter`, it also writes the fields that class-validator and class-transformer declare.
 * @example
 * res.json(serialize(ProductView, await products.find(id)));
 */
export function serialize<const F extends FieldType, V extends Infer<F> | Row<Infer<F>>>(
  type: F,
  value: V,
  options: { adapter?: Adapter } = NO_OPTIONS,
): Json {
  if (options !== NO_OPTIONS) assertKnownKeys('serialize', options, ['adapter']);
  const { planner, byType } = plansFor(options.adapter);
  let plan = byType.get(type);
  if (!plan) {
    const resolved = explainAt('serialize', () => resolveType(type));
    byType.set(type, (plan = [resolved, planner.writerFor(resolved)]));
  }
  const [resolved, write] = plan;
  return write(value, new Trail(resolved)) as Json;
}
