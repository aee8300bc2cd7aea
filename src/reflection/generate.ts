let allowed: boolean | undefined;
let count = 0;

/** Whether the runtime lets code be made from text. A CSP or a Node flag can forbid it. */
export function canGenerate(): boolean {
  try {
    allowed ??= new Function('return true')() as boolean;
  } catch {
    allowed = false;
  }
  return allowed;
}

/** The values that generated source can use, by name. */
export class Bindings {
  readonly values: Record<string, unknown>;
  #count = 0;

  constructor(values: Record<string, unknown>) {
    this.values = values;
  }

  /** Adds a value, and gives the name that it has in the source. */
  add(value: unknown): string {
    const name = `$${this.#count++}`;
    this.values[name] = value;
    return name;
  }
}

/**
 * Makes a function from source, in which the keys of `values` are constants.
 * Source is built from declarations alone: nothing from a request may reach it.
 */
export function generate<F>(values: Readonly<Record<string, unknown>>, source: string): F {
  // V8 shares type feedback between functions with equal source; the count keeps them apart.
  const body = `'use strict'; // ${count++}\nreturn ${source};`;
  const create = new Function(...Object.keys(values), body) as (...given: unknown[]) => F;
  return create(...Object.values(values));
}

/** Source that reads a property. The name is quoted, so it stays text whatever it holds. */
export function access(object: string, property: string): string {
  return `${object}[${JSON.stringify(property)}]`;
}
