import type { ParsedType } from './value-type';

/** What `write` gives for a value, or `undefined` if the value is not of the type. */
export function tryWrite({ is, write }: ParsedType, value: unknown): unknown {
  try {
    return (is?.(value) ?? true) ? write(value) : undefined;
  } catch {
    return undefined;
  }
}

/** What `parse` gives. Throwing is how it refuses a value, and its words were not written for clients. */
export function tryParse({ parse }: ParsedType, value: unknown): unknown {
  try {
    return parse(value);
  } catch {
    return undefined;
  }
}
