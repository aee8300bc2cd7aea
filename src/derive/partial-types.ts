import type { AtomicOr } from '../model/unchecked';
import type { JsonValue } from '../types/json-value';

type Sent<V, Nulls> = [Nulls] extends ['ignore'] ? Exclude<V, null> : V;

/** Lists, `Json` and values such as dates are sent whole. A map keeps its type of keys. */
type Nested<V, Nulls> = [JsonValue] extends [V | null] ? V : NestedMember<V, Nulls>;

type NestedMember<V, Nulls> = V extends readonly unknown[]
  ? V
  : V extends object
    ? AtomicOr<
        V,
        string extends keyof V ? { [K in keyof V]: Nested<V[K], Nulls> } : PartialOf<V, true, Nulls>
      >
    : V;

/**
 * An instance of `partialOf(T, { deep, nulls })`.
 * @example
 * const changes: PartialOf<Customer, true> = { home: { city: 'Oslo' } };
 */
export type PartialOf<T, Deep = false, Nulls = undefined> = {
  [K in keyof T]?: true extends Deep ? Nested<Sent<T[K], Nulls>, Nulls> : Sent<T[K], Nulls>;
};
