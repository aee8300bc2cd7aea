import { assertCalled, createDecorator } from '../decorators/decorator';
import type { ConstraintDecorator, NormalizeDecorator } from '../decorators/decorator-types';
import type { Normalizer } from '../model/declarations';
import { isDeclaredAsync } from '../reflection/promises';
import { normalizingReader } from './normalizers';

type Strings = string | readonly (Strings | null)[] | { readonly [key: string]: Strings | null };

/**
 * Takes the white space off both ends of a bound string, or of each string in a list or a map,
 * before the field's constraints run.
 * @example
 * class Login { @Trim() @NotBlank() name!: string; }
 */
export function Trim(): ConstraintDecorator<Strings>;
export function Trim(...args: unknown[]): unknown {
  assertCalled('Trim', args);
  return normalizing({
    name: 'Trim',
    normalize: (value: string) => value.trim(),
    forStrings: true,
  });
}

/**
 * Changes a field's converted value before its constraints run. The function returns the type that
 * it takes, and is never given a missing value or a default.
 *
 * - It never sees `null`, or a value with parts that failed to bind.
 * - If it throws, or gives a value such as `NaN` or `[NaN]`, the error is a `typeMismatch`.
 * - An error's path has the index in the list that it returns. If clients match errors to rows,
 *   sort or filter the list in the handler.
 * - Like `@Trim`, it belongs to binding, so `validate` does not change an existing object. A schema
 *   keeps the field's type and rules.
 * @example
 * class Login { @Normalize((email: string) => email.toLowerCase()) @Email() email?: string; }
 */
export function Normalize<V = string>(normalize: (value: V) => V): NormalizeDecorator<V>;
export function Normalize(...args: unknown[]): unknown {
  assertCalled('Normalize', args);
  const [normalize] = args;
  if (typeof normalize !== 'function' || isDeclaredAsync(normalize)) {
    throw new TypeError('@Normalize needs a synchronous function.');
  }
  return normalizing({
    name: 'Normalize',
    normalize: normalize as Normalizer['normalize'],
    forStrings: false,
  });
}

function normalizing(given: Omit<Normalizer, 'wrapReader'>): unknown {
  // The decorator brings the code that applies it, so a bundle without one holds none of that.
  const normalizer = { ...given, wrapReader: normalizingReader };
  return createDecorator({ decorator: normalizer.name, normalizers: [normalizer] }, ['field']);
}
