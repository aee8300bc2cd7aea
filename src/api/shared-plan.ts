import { BoundedCache } from '../cache/bounded-cache';
import type { Check } from '../check/object-check';
import { GENERATE, Planned } from '../codegen/planned';
import { PLAIN_CONTEXT } from '../declare/context';
import type { Group } from '../declare/groups';
import type { Root } from '../paths/root';
import type { Bind } from '../read/bind-root';
import { BeanValidator } from '../validators/bean-validator';
import { BinderConfig } from './binder-config';
import { DEFAULT_SETTINGS } from './options';
import { bindingOf, checkOf, rootOf } from './plan';

const plans = new WeakMap<object, BoundedCache<{ plan?: SharedPlan }>>();

/** Whether an option is plain data. What depends on any other is not shared. */
const isData = ([, value]: [string, unknown]): boolean => Object(value) !== value;

function keyOf(settings: BinderConfig['settings']): string {
  if (settings === DEFAULT_SETTINGS) return '';
  return JSON.stringify([Object.entries(settings).filter(isData), settings.limits]);
}

function changesBinding({ lists, typeConverters, extension }: BinderConfig): boolean {
  const { allowed, disallowed, required, converters } = lists;
  const paths = allowed.length + disallowed.length + required.length + converters.size;
  return paths + typeConverters.length > 0 || extension !== undefined;
}

/**
 * What the binders of one class with the same options have in common, so that a program can make
 * a `DataBinder` for each input. Each method plans afresh for a binder that has been told more.
 */
export class SharedPlan {
  /** Has no lists, converters or validators, which the binder that came first may yet be given. */
  readonly #config: BinderConfig;
  readonly #root: Root;
  readonly #binds: (Planned<Bind> | undefined)[] = [];
  readonly #checks = new BoundedCache<{ check?: Planned<Check | undefined> }>(() => ({}));
  readonly #defaultCheck: { check?: Planned<Check | undefined> } = {};

  static of({ type, settings }: BinderConfig): SharedPlan {
    const owner = type.kind === 'object' && !type.nullable ? type.class : type;
    let bySettings = plans.get(owner);
    if (!bySettings) plans.set(owner, (bySettings = new BoundedCache(() => ({}))));
    return (bySettings.get(keyOf(settings)).plan ??= new SharedPlan(type, settings));
  }

  private constructor(type: BinderConfig['type'], settings: BinderConfig['settings']) {
    const data = Object.fromEntries(Object.entries(settings).filter(isData));
    this.#config = new BinderConfig(type, { ...data, limits: settings.limits }, {});
    this.#root = rootOf(this.#config);
  }

  rootFor(config: BinderConfig): Root {
    const { messageCodesResolver, messageSource } = config.settings;
    return messageCodesResolver || messageSource || config.usage.part ? rootOf(config) : this.#root;
  }

  bindingFor(config: BinderConfig, hasTarget: boolean, isText = config.usage.isText): Bind {
    if (changesBinding(config)) return bindingOf(config, { codegen: false, hasTarget }, isText);
    const variant = (hasTarget ? 2 : 0) + (isText ? 1 : 0);
    return (this.#binds[variant] ??= this.#planBinding(hasTarget, isText)).use();
  }

  checkFor(config: BinderConfig, groups: readonly Group[]): Check | undefined {
    const { extension, settings, validators } = config;
    if (extension || settings.resolve || !(validators[0] instanceof BeanValidator))
      return checkOf(config, 'existing', groups);
    const entry =
      groups === PLAIN_CONTEXT.groups
        ? this.#defaultCheck
        : this.#checks.get(groups.map(({ id }) => id).join());
    return (entry.check ??= this.#planCheck(groups)).use();
  }

  #planBinding(hasTarget: boolean, isText: boolean | undefined): Planned<Bind> {
    return new Planned(
      (codegen) => bindingOf(this.#config, { codegen, hasTarget }, isText),
      this.#generating,
    );
  }

  #planCheck(groups: readonly Group[]): Planned<Check | undefined> {
    return new Planned(
      (codegen) => checkOf(this.#config, 'existing', groups, codegen),
      this.#generating,
    );
  }

  get #generating(): number {
    return this.#config.settings.codegen === false ? GENERATE.never : GENERATE.whenUsedOften;
  }
}
