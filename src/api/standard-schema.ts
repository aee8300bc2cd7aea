import type { MessageSource } from '../messages/catalog-source';
import type { JsonSchema } from '../model/constraint';
import { wireKeyOf } from '../paths/path-keys';
import type { BindingResult } from '../results/binding-result';

/** One error, as Standard Schema has it. The path leads into the input. */
export interface StandardIssue {
  readonly message: string;
  readonly path: readonly (string | number)[];
  readonly code: string;
}

/** The outcome of a validation, as Standard Schema has it. */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** Gives a JSON Schema for the target `'draft-2020-12'` or `'draft-07'`, and throws for any other. */
export type StandardConverter = (options: {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
}) => JsonSchema;

/** The properties that make a compiled binder a Standard Schema and a Standard JSON Schema. */
export interface StandardProps<T> {
  readonly version: 1;
  readonly vendor: string;
  /** `libraryOptions.locale` chooses the language of one call. */
  readonly validate: (
    value: unknown,
    options?: { readonly libraryOptions?: Record<string, unknown> | undefined },
  ) => StandardResult<T> | Promise<StandardResult<T>>;
  /** `input` describes what may be sent, and `output` the bound value, with property names. */
  readonly jsonSchema: { readonly input: StandardConverter; readonly output: StandardConverter };
  /** Form libraries and typed clients take their field names from `input`, so it is not `unknown`. */
  readonly types?: { readonly input: T; readonly output: T } | undefined;
}

/** A result in the form of Standard Schema. */
export function toStandardResult<T>(
  result: BindingResult<T>,
  messages: MessageSource,
  locale: string | undefined,
): StandardResult<T> {
  const { run } = result;
  if (run.errorCount === 0) return { value: run.target as T };
  return {
    issues: run.errors.all.map((error) => ({
      message: messages.getMessage(error, locale),
      path: error.detail.path.keys.map(wireKeyOf),
      code: error.code,
    })),
  };
}
