import { flatKeysInput } from '../forms/flat-keys';
import { isWebForm, webFormInputSync } from '../forms/web-forms';
import type { MessageCodesResolver } from '../messages/message-codes';
import type { Group } from '../model/groups';
import { isType } from '../model/is-type';
import { resolveType } from '../model/resolve-type';
import type { Unchecked } from '../model/unchecked';
import {
  assertOptions,
  BINDER_OPTIONS,
  DEFAULT_SETTINGS,
  mergeSettings,
  NO_OPTIONS,
} from '../plan/options';
import type { Plan } from '../plan/plan';
import { baseContextOf, withGroups } from '../plan/plan-config';
import type { Converter } from '../positions/converters';
import { sampleOf } from '../read/bindable';
import type { Class } from '../reflection/classes';
import type { MaybePromise } from '../reflection/promises';
import { BindingResult, typeOfTarget } from '../results/binding-result';
import type { Run } from '../run/run';
import type { FieldsArgument } from '../types/dto-field';
import { innermostType, objectNameOf } from '../types/queries';
import type { FieldType, Infer, TypeToken } from '../types/token';
import type { AnyValidator, ListedValidator } from '../validators/validator';
import { BinderConfig } from './binder-config';
import { applyLevels, type BinderOptions } from './config-levels';
import { planFor, sharedPlan, startShared, type Subject } from './shared-plan';

type Paths = (string | readonly string[])[] | [null];

const listOf = (paths: Paths): string[] => paths.flat().filter((path) => path !== null);

// A constructor has no type parameters of its own, so an object of fields needs the second one.
type Target<T, F> = [F] extends [never] ? T : Infer<F>;

/**
 * Binds input to an object and validates it, as Spring's `DataBinder` does. For many inputs,
 * `compile` is faster.
 *
 * The target is a type, or an instance to bind onto. Errors add up over calls, so use a new binder
 * for each input.
 *
 * Besides what `compile` takes, its `bind` takes an object with flat keys, such as
 * `{ 'address.city': 'Oslo' }`. The values are read as they are in JSON.
 *
 * When it binds onto an instance, a `null` keeps the field's old value unless the type is
 * `nullable(T)`. The instance's nested objects are changed in place, but one that is frozen, or is
 * a default that instances share, is replaced by a copy. To find such defaults, the class is
 * constructed once. If that throws, each nested object that gets input is copied.
 * @example
 * const binder = new DataBinder(Order);
 * binder.addValidators(orderValidator);
 * binder.bind(json);
 * const result = await binder.validate();
 */
export class DataBinder<T = unknown, const F = never> {
  readonly #config: BinderConfig;
  readonly #given: unknown;
  #sharedPlan: Plan | undefined;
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
    const isGiven = !isType(target);
    if (isGiven) this.#given = target;
    const type = isGiven ? typeOfTarget(target) : resolveType(target);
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
    const { type, settings } = this.#config;
    return settings.objectName ?? objectNameOf(type);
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
    const run = this.#result?.run;
    const renewed = run?.withoutErrors({ ...run.root, codesResolver: messageCodesResolver });
    this.#result = renewed && new BindingResult<Target<T, F>>(renewed);
  }

  /**
   * Reads a type, or the fields at a path, in a format of your own. One for a path comes first.
   *
   * The result must still be valid input for the declared type. If the function throws, even a
   * `ResponseStatusException`, or returns `undefined`, the error is a `typeMismatch`. A converter
   * never sees `null`, or the `false` that a checkbox's marker stands for. In a form, a converter
   * for a list gets the whole list.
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
    const shared = this.#plan();
    const plan = this.#config.changesReading
      ? planFor(this.#config.planConfig(), this.#subject)
      : shared;
    const { config } = plan;
    plan.bind(
      isWebForm(input) ? webFormInputSync(input, config) : flatKeysInput(input, config),
      this.#run(),
    );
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
    const { settings, validators } = this.#config;
    const chosen = groups.length > 0 ? groups.flat() : undefined;
    run.context = withGroups(baseContextOf(settings), chosen?.length ? chosen : settings.groups);
    const fail = (error: unknown): never => {
      this.#state = { error };
      throw error;
    };
    try {
      run.synchronous = synchronous;
      const promise = this.#plan().validate(run, validators);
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

  get #subject(): Subject {
    return this.#given === undefined ? 'type' : 'target';
  }

  #plan(): Plan {
    const { type, settings } = this.#config;
    // A validator in the chain may bring its own `resolve`.
    if (this.#sharedPlan?.config.settings.resolve !== settings.resolve)
      this.#sharedPlan = undefined;
    return (this.#sharedPlan ??= sharedPlan(type, settings, this.#subject));
  }

  #run(): Run {
    if (!this.#result) {
      const run = startShared(this.#plan(), this.#config.settings);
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
