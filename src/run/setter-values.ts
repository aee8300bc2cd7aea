type Entry = readonly [object: object, property: string, value: unknown];

/** The values that binding gave to setters, for the fields that no getter can read back. */
export class SetterValues {
  // Most setters have a getter, so values are only listed until one is asked for.
  readonly #unindexed: Entry[] = [];
  #index: Map<object, Map<string, unknown>> | undefined = undefined;

  /** The record of a run, made on first use. */
  static of(run: { setterValues: SetterValues | undefined }): SetterValues {
    return (run.setterValues ??= new SetterValues());
  }

  get(object: object, property: string): unknown {
    const index = (this.#index ??= new Map<object, Map<string, unknown>>());
    for (const [holder, name, value] of this.#unindexed.splice(0))
      index.set(holder, (index.get(holder) ?? new Map<string, unknown>()).set(name, value));
    return index.get(object)?.get(property);
  }

  set(object: object, property: string, value: unknown): void {
    this.#unindexed.push([object, property, value]);
  }
}
