/** A `Map` or a `WeakMap`. */
interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** What a cache has for a key. If it has nothing, it gets what `create` makes. */
export function getOrSet<K, V>(cache: Cache<K, V>, key: NoInfer<K>, create: () => NoInfer<V>): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = create()));
  return value;
}
