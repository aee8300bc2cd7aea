import type { MessageSource } from '../messages/catalog-source';
import type { JsonSchema } from '../model/constraint';
import { wireKeyOf } from '../paths/path-keys';
import type { Plan } from '../plan/plan';
import type { Input } from '../run/input';
import type { Run } from '../run/run';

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

/** The properties that make an object a Standard Schema. */
export interface StandardSchemaProps<T> {
  readonly version: 1;
  readonly vendor: string;
  /** `libraryOptions.locale` chooses the language of one call. */
  readonly validate: (
    value: unknown,
    options?: { readonly libraryOptions?: Record<string, unknown> | undefined },
  ) => StandardResult<T> | Promise<StandardResult<T>>;
  /** Form libraries and typed clients take their field names from `input`, so it is not `unknown`. */
  readonly types?: { readonly input: T; readonly output: T } | undefined;
}

/** The properties that make a compiled binder a Standard Schema and a Standard JSON Schema. */
export interface StandardProps<T> extends StandardSchemaProps<T> {
  /** `input` describes what may be sent, and `output` the bound value, with property names. */
  readonly jsonSchema: { readonly input: StandardConverter; readonly output: StandardConverter };
}

/** Binds and validates. It gives a promise only if the input is one, or a rule is async. */
export function runPlan(plan: Plan, input: Input | Promise<Input>): Run | Promise<Run> {
  if (input instanceof Promise) return input.then((read) => runPlan(plan, read));
  const run = plan.bind(input);
  return plan.validate(run)?.then(() => run) ?? run;
}

/** Puts a function that binds and validates into the form of Standard Schema. */
export function standardProps<T>(
  check: (value: unknown) => Run | Promise<Run>,
  messages: MessageSource,
  locale: string | (() => string | undefined) | undefined,
): StandardSchemaProps<T> {
  const resultOf = (run: Run, language: unknown): StandardResult<T> => {
    if (run.errorCount === 0) return { value: run.target as T };
    return {
      issues: run.errors.all.map((error) => ({
        message: messages.getMessage(error, typeof language === 'string' ? language : undefined),
        path: error.detail.path.keys.map(wireKeyOf),
        code: error.code,
      })),
    };
  };
  return {
    version: 1,
    vendor: 'express-databinder',
    validate(value, { libraryOptions } = {}) {
      const language = libraryOptions?.locale ?? (typeof locale === 'function' ? locale() : locale);
      const run = check(value);
      return run instanceof Promise
        ? run.then((done) => resultOf(done, language))
        : resultOf(run, language);
    },
  };
}
