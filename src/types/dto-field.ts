import { isPlainObject } from '../reflection/properties';
import type { Fields } from './token';

declare const valueOfField: unique symbol;

/** An object of fields as a parameter's type. It leaves a value of type `any` to the overload for a class. */
export type FieldsArgument<F> = F & Fields & (0 extends 1 & F ? never : unknown);

/** A decorator as a function, to be called as the compiler calls one in the legacy form. */
export type LegacyDecorator = (target: object, property?: string) => void;

/**
 * A field made by `required` or `optional`. `T` is the type of its values, and `MayBeMissing` is
 * `true` for an optional field without a default.
 * @example
 * const email: DtoField<string, false> = required(String, Email());
 */
export class DtoField<T = unknown, MayBeMissing extends boolean = boolean> {
  declare readonly [valueOfField]: readonly [T, MayBeMissing];
  /** @internal In source order, starting with `@Field`. */
  readonly decorators: readonly LegacyDecorator[];
  /** @internal Makes the default value for one instance. */
  readonly createDefault: (() => unknown) | undefined;

  /** @internal */
  constructor(decorators: readonly LegacyDecorator[], createDefault?: () => unknown) {
    this.decorators = decorators;
    this.createDefault = createDefault;
  }
}

/** Notes which properties of a type from `dtoOf` are write-only. The compiler infers it, so apps need not write it. */
export interface HasWriteOnly<Keys extends PropertyKey = 'field'> {
  // No object has this property. A symbol could not be named in an app's own declarations.
  readonly '~writeOnly'?: Record<Keys, true>;
}

/** What a type says by extending {@link HasWriteOnly}. */
export type WriteOnlyKeys<T> = '~writeOnly' extends keyof T
  ? keyof NonNullable<T['~writeOnly']>
  : never;

/** Whether this is meant as an object of fields. An enum or `@Field`'s options hold only primitives. */
export function isFieldsObject(given: unknown): given is Record<string, unknown> {
  return isPlainObject(given) && Object.values(given).some((value) => Object(value) === value);
}
