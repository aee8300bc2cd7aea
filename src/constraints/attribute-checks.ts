function describe(given: unknown): string {
  if (given === undefined) return 'missing';
  if (typeof given === 'string') return JSON.stringify(given);
  if (Array.isArray(given)) return `[${given.map(describe).join(', ')}]`;
  const isPrimitive = Object(given) !== given;
  return isPrimitive ? `${given as number}` : `of the type ${typeof given}`;
}

/** The error for an attribute that is not what it must be. */
export function badAttribute(name: string, expected: string, given: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, but it is ${describe(given)}.`);
}

/** Throws unless the attribute is a whole number that is not negative. */
export function assertCount(name: string, given: unknown): void {
  if (Number.isInteger(given) && (given as number) >= 0) return;
  throw badAttribute(name, 'a whole number, 0 or more', given);
}

/** Throws unless the attribute is a boolean. */
export function assertBoolean(name: string, given: unknown): void {
  if (typeof given !== 'boolean') throw badAttribute(name, 'true or false', given);
}

/** Throws unless the attribute is one of the choices. */
export function assertOneOf(name: string, given: unknown, choices: readonly unknown[]): void {
  if (choices.includes(given)) return;
  throw badAttribute(name, `one of ${choices.map(describe).join(', ')}`, given);
}

/** Throws unless the attribute is a list with one element or more, all of which pass `test`. */
export function assertListOf(
  name: string,
  given: unknown,
  expected: string,
  test: (element: unknown) => boolean,
): void {
  if (Array.isArray(given) && given.length > 0 && given.every(test)) return;
  throw badAttribute(name, `a list of one or more ${expected}`, given);
}

/** The error for a `min` that is above its `max`. */
export function emptyRange(min: unknown, max: unknown): TypeError {
  return new TypeError(`min (${describe(min)}) is above max (${describe(max)}).`);
}
