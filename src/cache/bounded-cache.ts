const MAX_ENTRIES = 1000;
const MAX_KEY_LENGTH = 500;

/** Caches a function of a string. Its size is limited, because the strings may come from clients. */
export class BoundedCache<V> {
  readonly #entries = new Map<string, V>();
  readonly #compute: (key: string) => V;

  constructor(compute: (key: string) => V) {
    this.#compute = compute;
  }

  get(key: string): V {
    if (key.length > MAX_KEY_LENGTH) return this.#compute(key);
    let value = this.#entries.get(key);
    if (value === undefined) {
      if (this.#entries.size >= MAX_ENTRIES) this.#entries.clear();
      this.#entries.set(key, (value = this.#compute(key)));
    }
    return value;
  }

  clear(): void {
    this.#entries.clear();
  }
}
