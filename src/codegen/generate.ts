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

/**
 * Makes a function from source, in which the keys of `bindings` are constants.
 * Source is built from declarations alone: nothing from a request may reach it.
 */
export function generate<F>(bindings: Readonly<Record<string, unknown>>, source: string): F {
  // V8 shares type feedback between functions with equal source; the count keeps them apart.
  const body = `'use strict'; // ${count++}
    const { ${Object.keys(bindings).join(', ')} } = bindings;
    return ${source};`;
  return (new Function('bindings', body) as (given: object) => F)(bindings);
}

/** Source that reads a property. The name is quoted, so it stays text whatever it holds. */
export function access(object: string, property: string): string {
  return `${object}[${JSON.stringify(property)}]`;
}
