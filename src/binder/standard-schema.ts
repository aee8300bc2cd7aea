import type { BindingResult } from '../errors/binding-result';
import { wireKeyOf } from '../errors/place';
import type { MessageSource } from '../messages/message-source';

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

/** The properties that make a compiled binder a Standard Schema. */
export interface StandardProps<T> {
  readonly version: 1;
  readonly vendor: string;
  /** `libraryOptions.locale` chooses the language of one call. */
  readonly validate: (
    value: unknown,
    options?: { readonly libraryOptions?: Record<string, unknown> | undefined },
  ) => StandardResult<T> | Promise<StandardResult<T>>;
  readonly types?: { readonly input: unknown; readonly output: T } | undefined;
}

/** A result in the form of Standard Schema. */
export function toStandardResult<T>(
  { run }: BindingResult<T>,
  messages: MessageSource,
  locale: string | undefined,
): StandardResult<T> {
  if (run.errors.length === 0) return { value: run.target as T };
  return {
    issues: run.errors.map((error) => ({
      message: messages.getMessage(error, locale),
      path: error.detail.place.keys.map(wireKeyOf),
      code: error.code,
    })),
  };
}
