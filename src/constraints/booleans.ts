import type { JsonSchema } from '../model/constraint';
import type { ValueType } from '../types/value-type';
import { defineBuiltIn } from './define-built-in';

/**
 * The value must be `true`. Add `@NotNull()` to refuse a missing one.
 * @example
 * class SignUp { @NotNull() @AssertTrue() acceptsTerms!: boolean; }
 */
export const AssertTrue = defineBuiltIn<boolean>({
  name: 'AssertTrue',
  types: ['boolean'],
  prepare: () => (value) => value,
  schema: (_, type) => onlyValue(true, type),
});

/**
 * The value must be `false`.
 * @example
 * class Account { @AssertFalse() locked = false; }
 */
export const AssertFalse = defineBuiltIn<boolean>({
  name: 'AssertFalse',
  types: ['boolean'],
  prepare: () => (value) => !value,
  schema: (_, type) => onlyValue(false, type),
});

function onlyValue(value: boolean, type: ValueType): JsonSchema {
  return type.nullable || type.kind === 'unknown' ? { enum: [value, null] } : { const: value };
}
