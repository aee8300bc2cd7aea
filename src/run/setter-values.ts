/** The values that binding gave to setters, for the fields that no getter can read back. */
export class SetterValues {
  // By property first, so that a long list of objects needs no map for each.
  readonly #values = new Map<string, Map<object, unknown>>();

  /** The record of a run, made on first use. */
  static of(run: { setterValues: SetterValues | undefined }): SetterValues {
    return (run.setterValues ??= new SetterValues());
  }

  get(object: object, property: string): unknown {
    return this.#values.get(property)?.get(object);
  }

  set(object: object, property: string, value: unknown): void {
    const byObject = this.#values.get(property);
    if (byObject) byObject.set(object, value);
    else this.#values.set(property, new Map([[object, value]]));
  }
}
