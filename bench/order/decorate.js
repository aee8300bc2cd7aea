/** Applies legacy field decorators in TypeScript's order, so that the benchmark needs no compiler. */
export function decorate(type, fields) {
  for (const [name, decorators] of Object.entries(fields)) {
    for (const decorator of decorators.toReversed()) decorator(type.prototype, name, undefined);
  }
  return type;
}
