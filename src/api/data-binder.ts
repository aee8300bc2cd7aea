import type { FieldsArgument } from '../declare/dto-field';
import type { FieldType, Infer, TypeToken } from '../declare/field-types';
import type { Group } from '../declare/groups';
import { resolveType } from '../declare/resolve-type';
import type { Unchecked } from '../declare/unchecked';
import { innermostType } from '../declare/value-type';
import type { MessageCodesResolver } from '../messages/message-codes';
import { sampleOf } from '../read/bindable';
import type { Converter } from '../read/converters';
import { flatKeysInput } from '../forms/flat-keys';
import { isWebForm, webFormInputSync } from '../forms/web-forms';
import type { Class } from '../reflection/classes';
import type { MaybePromise } from '../reflection/promises';
import { BindingResult } from '../results/binding-result';
import { Run } from '../run/run';
import { runChain } from '../validators/chain';
import type { AnyValidator, ListedValidator } from '../validators/validator';
import { BinderConfig } from './binder-config';
import { applyLevels, type BinderOptions } from './config-levels';
import { existingTargetOf } from './existing-target';
import {
  assertOptions,
  BINDER_OPTIONS,
  DEFAULT_SETTINGS,
  mergeSettings,
  NO_OPTIONS,
} from './options';
import { contextOf, rootOf } from './plan';
import { SharedPlan } from './shared-plan';

type Paths = (string | readonly string[])[] | [null];

const listOf = (paths: Paths): string[] => paths.flat().filter((path) => path !== null);

// A constructor has no type parameters of its own, so an object of fields needs the second one.
type Target<T, F> = [F] extends [never] ? T : Infer<F>;

/**
 * Binds input to an object and validates it, as Spring's `DataBinder` does. For many inputs,
 * `compile` is faster.
 * @example
 * const binder = new DataBinder(Order);
 * binder.addValidators(orderValidator);
 * binder.bind(json);
 * const result = await binder.validate();
 */
export class DataBinder<T = unknown, const F = never> {
  readonly #config: BinderConfig;
  readonly #given: unknown;
  #sharedPlan: SharedPlan | undefined;
  #result: BindingResult<Target<T, F>> | undefined;
  #state: 'ready' | 'pending' | { readonly error: unknown } = 'ready';

  /** Takes a list type, such as `[Line]`. */
  constructor(
    type: { [K in keyof T]: Class<T[K]> } & readonly unknown[],
    options?: BinderOptions | string,
  );
  /** Takes an object of fields, such as `{ id: Integer }`. */
  constructor(fields: FieldsArgument<F>, options?: BinderOptions | string);
  /** Takes a class or an existing instance, and options or just the object's name. */
  constructor(target: Class<T> | TypeToken<T> | T, options?: BinderOptions | string);
  constructor(target: unknown, given: BinderOptions | string = NO_OPTIONS) {
    if (target instanceof BinderConfig) {
      this.#config = target;
      return;
    }
    const options: BinderOptions = typeof given === 'string' ? { objectName: given } : given;
    assertOptions('DataBinder', options, BINDER_OPTIONS);
    const existing = existingTargetOf(target);
    this.#given = existing?.object;
    const type = existing?.type ?? resolveType(target);
    const settings = options === NO_OPTIONS ? DEFAULT_SETTINGS : mergeSettings([options]);
    const config = (this.#config = new BinderConfig(type, settings, {}));
    if (options.validators || options.initBinder)
      applyLevels(this as DataBinder, config, [{ options, origin: config.assertOpen() }]);
  }

  /** The class that is bound, or that of a list's elements. `undefined` for any other type. */
  getTargetType(): Class | undefined {
    const type = innermostType(this.#config.type);
    return type.kind === 'object' ? type.class : undefined;
  }

  /** The root object's name in message codes. */
  getObjectName(): string {
    return rootOf(this.#config).objectName;
  }

  /** The object, valid or not. */
  getTarget(): Unchecked<Target<T, F>> {
    return this.#runWithTarget().target as Unchecked<Target<T, F>>;
  }

  /** The chain, which starts with the bean validator. */
  getValidators(): ListedValidator[] {
    return [...this.#config.validators];
  }

  /** Appends validators to the chain. */
  addValidators(...validators: AnyValidator[]): void {
    this.#config.addValidators(validators);
  }

  /** Replaces the chain so far, the bean validator included. */
  replaceValidators(...validators: AnyValidator[]): void {
    this.#config.replaceValidators(validators, false);
  }

  /** Replaces the chain as in Spring, and warns of what that switches off. */
  setValidator(validator: AnyValidator | null): void {
    this.#config.replaceValidators(validator === null ? [] : [validator], true);
  }

  /** Binds only these fields, such as `address.*` or `items[*].qty`. Several lists intersect. */
  setAllowedFields(...paths: Paths): void {
    // To Spring, `null` means no list at all, while an empty list here allows nothing.
    if (paths.length !== 1 || paths[0] !== null) this.#config.allow(listOf(paths));
  }

  /** Never binds these fields. Several lists add up. */
  setDisallowedFields(...paths: Paths): void {
    this.#config.addToList('disallowed', listOf(paths));
  }

  /** These keys must be sent, or else the error is `required`. Several lists add up. */
  setRequiredFields(...paths: Paths): void {
    this.#config.addToList('required', listOf(paths));
  }

  /** Decides the keys under which the messages of errors are looked up. */
  setMessageCodesResolver(messageCodesResolver: MessageCodesResolver | null): void {
    this.#config.assertOpen();
    if (messageCodesResolver === null) return;
    assertOptions('setMessageCodesResolver', { messageCodesResolver }, BINDER_OPTIONS);
    if (this.#result?.hasErrors())
      throw new Error('Set the resolver before binding or validating.');
    this.#config.settings = { ...this.#config.settings, messageCodesResolver };
    this.#result &&= new BindingResult<Target<T, F>>(
      this.#result.run.withoutErrors(rootOf(this.#config)),
    );
  }

  /**
   * Reads a type, or the fields at a path, in a format of your own. One for a path comes first.
   * @example
   * binder.registerConverter(LocalDate, (text) => String(text).split('/').reverse().join('-'));
   */
  registerConverter(typeOrPath: FieldType | string, convert: Converter): void {
    this.#config.registerConverter(typeOrPath, convert);
  }

  /**
   * Binds input to the target. Fields that the input lacks keep their values. It may have flat keys,
   * such as `address.city`, or be a `URLSearchParams` or a `FormData` whose files no field takes.
   */
  bind(input: unknown): void {
    this.#assertReady();
    const config = this.#config;
    const read = isWebForm(input) ? webFormInputSync(input, config) : flatKeysInput(input, config);
    this.#plan().bindingFor(config, this.#given !== undefined, read.isText)(read, this.#run());
  }

  /** Runs the chain, for these groups or else those of the options. */
  async validate(...groups: (Group | readonly Group[])[]): Promise<BindingResult<Target<T, F>>> {
    const promise = this.#validate(groups, false);
    if (promise) await promise;
    return this.getBindingResult();
  }

  /** Runs the chain, and throws if it meets an async rule. */
  validateSync(...groups: (Group | readonly Group[])[]): BindingResult<Target<T, F>> {
    void this.#validate(groups, true);
    return this.getBindingResult();
  }

  /** The errors so far. Throws while validation is pending, and after a validator has thrown. */
  getBindingResult(): BindingResult<Target<T, F>> {
    this.#assertReady();
    this.#runWithTarget();
    return this.#result as BindingResult<Target<T, F>>;
  }

  #validate(groups: (Group | readonly Group[])[], synchronous: boolean): MaybePromise {
    // A validation that has thrown may be tried again, as after `validateSync` met an async rule.
    if (this.#state === 'pending') this.#assertReady();
    const run = this.#runWithTarget();
    run.queue = run.visits = run.heldErrors = undefined;
    run.context = contextOf(this.#config, groups.length > 0 ? groups.flat() : undefined);
    const fail = (error: unknown): never => {
      this.#state = { error };
      throw error;
    };
    try {
      run.synchronous = synchronous;
      const check = this.#plan().checkFor(this.#config, run.context.groups);
      const promise = runChain(this.#config.validators, check, run);
      this.#state = promise ? 'pending' : 'ready';
      return promise?.then(() => void (this.#state = 'ready'), fail);
    } catch (error) {
      return fail(error);
    } finally {
      run.synchronous = false;
    }
  }

  #assertReady(): void {
    if (this.#state === 'ready') return;
    if (this.#state === 'pending')
      throw new Error('Validation is still pending. Await validate() first.');
    throw new Error('Validation has thrown, so its result is incomplete.', {
      cause: this.#state.error,
    });
  }

  #plan(): SharedPlan {
    return (this.#sharedPlan ??= SharedPlan.of(this.#config));
  }

  #run(): Run {
    if (!this.#result) {
      const run = new Run(this.#plan().rootFor(this.#config));
      run.target = this.#given;
      this.#result = new BindingResult<Target<T, F>>(run);
    }
    return this.#result.run;
  }

  #runWithTarget(): Run {
    const run = this.#run();
    const { type } = this.#config;
    if (!run.target && !run.input && type.kind === 'object') run.target = sampleOf(type.class);
    return run;
  }
}
