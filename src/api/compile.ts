import { GENERATE } from '../cache/planned';
import { codeGeneration } from '../codegen/code-generator';
import { explainAt } from '../diagnostics/declaration-errors';
import { inputWithFiles, inputWithFilesSync } from '../forms/web-files';
import { isWebForm, webFormInput, webFormInputSync } from '../forms/web-forms';
import { type MessageSource, plainMessages } from '../messages/catalog-source';
import { holdsFiles } from '../model/reachable';
import { resolveType } from '../model/resolve-type';
import { assertOptions, BINDER_OPTIONS } from '../plan/options';
import { Plan } from '../plan/plan';
import { BindingResult } from '../results/binding-result';
import type { Input } from '../run/input';
import type { Run } from '../run/run';
import type { FieldType, Infer } from '../types/token';
import { standardConverters } from './binder-schemas';
import type { BinderOptions } from './config-levels';
import { configure } from './configure';
import { runPlan, type StandardProps, standardProps } from './standard-schema';

/** The options of {@link compile}. */
export interface CompileOptions extends BinderOptions {
  /** Gives the messages of Standard Schema issues, and resolves a `{key}` in a default message. */
  messageSource?: MessageSource;
  /** The language of those messages, or a function that gives it each time. */
  locale?: string | (() => string | undefined);
}

/** Binds and validates any number of inputs. It is also a Standard Schema and JSON Schema. */
export interface CompiledBinder<T> {
  /** Binds and validates. A `URLSearchParams` or a `FormData` is read as a route reads a form. */
  bind(input: unknown): Promise<BindingResult<T>>;
  /** Binds and validates, and throws if it meets an async rule or needs the bytes of a `File`. */
  bindSync(input: unknown): BindingResult<T>;
  readonly '~standard': StandardProps<T>;
}

/**
 * Plans binding and validation once, as the middleware does. Throws for a mistake in a declaration.
 * @example
 * const orders = compile(Order);
 * const order = orders.bindSync(json).orThrow();
 */
export function compile<const F extends FieldType>(
  type: F,
  options: CompileOptions = {},
): CompiledBinder<Infer<F>> {
  return compileWith(plainMessages(), type, options);
}

/** {@link compile} with other bundled languages than the core's. */
export function compileWith<const F extends FieldType>(
  bundled: MessageSource,
  type: F,
  options: CompileOptions,
): CompiledBinder<Infer<F>> {
  assertOptions('compile', options, [...BINDER_OPTIONS, 'locale']);
  const { messageSource = bundled, locale } = options;
  const resolved = explainAt('compile', () => resolveType(type));
  const config = configure(resolved, [
    { options, origin: { identity: options, shared: false } },
  ]).close();
  const generation = codeGeneration(options, GENERATE.atSetUp);
  const plan = new Plan(config, { mode: 'bound', generation }).prepare();
  const { limits } = config.settings;
  const takesFiles = holdsFiles(resolved);
  const inputOf = (value: unknown): Input => {
    if (isWebForm(value)) return webFormInputSync(value, config);
    return takesFiles ? inputWithFilesSync(value, limits) : { value };
  };
  const check = (value: unknown): Run | Promise<Run> => {
    if (isWebForm(value)) return runPlan(plan, webFormInput(value, config));
    return runPlan(plan, takesFiles ? inputWithFiles(value, limits) : { value });
  };
  return {
    async bind(input) {
      const run = check(input);
      return new BindingResult(run instanceof Promise ? await run : run);
    },
    bindSync(value) {
      const run = plan.bind(inputOf(value));
      run.synchronous = true;
      void plan.validate(run);
      run.synchronous = false;
      return new BindingResult(run);
    },
    '~standard': {
      ...standardProps(check, messageSource, locale),
      jsonSchema: standardConverters(config),
    },
  };
}
