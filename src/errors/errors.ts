import type { FieldError, ObjectError } from './object-error';

/** The values of a message's `{{0}}`, `{{1}}` and so on. */
export type Arguments = readonly unknown[] | null | undefined;

/** An error's code. With a default message it may be empty or `null`, and is then `invalid`. */
export type Code = string | null;

/**
 * Where a validator reports errors, with Spring's methods. A `field` is a path in property names,
 * such as `items[0].qty`, from the current nested path. A default message is a template, or
 * `'{key}'`: pass values as arguments.
 */
export interface Errors {
  /** The name of the root object in message codes. */
  getObjectName(): string;

  /** Reports an error about the validated object as a whole. */
  reject(code: Code, defaultMessage?: string | null): void;
  reject(code: Code, args: Arguments, defaultMessage?: string | null): void;

  /** Reports an error about a field. Throws if a DTO class does not have that field. */
  rejectValue(field: string | null, code: Code, defaultMessage?: string | null): void;
  rejectValue(
    field: string | null,
    code: Code,
    args: Arguments,
    defaultMessage?: string | null,
  ): void;

  /** Adds all errors of another result. */
  addAllErrors(other: Errors): void;

  /** Makes later fields relative to `subPath`, until {@link Errors.popNestedPath}. */
  pushNestedPath(subPath: string): void;
  /** Returns to the path before the last push. */
  popNestedPath(): void;
  /** Replaces the nested path, and forgets all pushes. */
  setNestedPath(path: string | null): void;
  /** The nested path with a trailing dot, or `''`. */
  getNestedPath(): string;

  hasErrors(): boolean;
  getErrorCount(): number;
  getAllErrors(): ObjectError[];

  hasGlobalErrors(): boolean;
  getGlobalErrorCount(): number;
  getGlobalErrors(): ObjectError[];
  getGlobalError(): ObjectError | undefined;

  /** A `field` that ends in `*` stands for every path that starts with the rest. */
  hasFieldErrors(field?: string): boolean;
  getFieldErrorCount(field?: string): number;
  getFieldErrors(field?: string): FieldError[];
  getFieldError(field?: string): FieldError | undefined;

  /** What to show in a form: the text that was typed, a value that failed to bind, or the value. */
  getFieldValue(field: string): unknown;
  /** The value that the target has. */
  getRawFieldValue(field: string): unknown;
  /** The name of a field's declared type, as in message codes. */
  getFieldType(field: string | null): string | undefined;

  /** Throws what `create` makes of a summary, if there are errors. */
  failOnError(create: (summary: string) => Error): void;
}
