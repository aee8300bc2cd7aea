import { BoundedCache } from '../cache/bounded-cache';
import { type CheckMode, plannerFor } from '../check/planners';
import { type FastPath, planFastPath } from '../check/fast-path';
import { keyOf, orderOf, warnOfUngrouped } from '../check/group-order';
import type { Check } from '../check/object-check';
import { runCheck } from '../check/run-check';
import { combinedCheck } from '../check/sequence-check';
import { canGenerate } from '../codegen/generate';
import { PLAIN_CONTEXT, type ValidationContext } from '../declare/context';
import { warnOfForeignRules } from '../declare/foreign-rules';
import { checkedGroups, type Group } from '../declare/groups';
import { classesOf, objectNameOf } from '../declare/value-type';
import { messagesFrom } from '../errors/message-keys';
import { DefaultMessageCodesResolver } from '../messages/message-codes';
import { withNormalizers } from '../normalize/normalizers';
import type { Root } from '../paths/root';
import { type Bind, planBinding } from '../read/bind-root';
import type { BindingSettings } from '../read/read-planner';
import type { MaybePromise } from '../reflection/promises';
import type { Input } from '../run/input';
import { Run } from '../run/run';
import { BeanValidator } from '../validators/bean-validator';
import { runChain } from '../validators/chain';
import type { BinderConfig } from './binder-config';

const DEFAULT_RESOLVER = new DefaultMessageCodesResolver();

/** Describes the root object of a binder: its type, its name and its part of the request. */
export function rootOf({ type, settings, usage }: BinderConfig): Root {
  return {
    type,
    objectName: settings.objectName ?? objectNameOf(type),
    codesResolver: settings.messageCodesResolver ?? DEFAULT_RESOLVER,
    errorLimit: settings.limits.errors,
    part: usage.part,
    messageOf: settings.messageSource && messagesFrom(settings.messageSource, settings.locale),
    requiredByDefault: settings.requiredByDefault,
  };
}

/** Plans the function that binds an input under this configuration. */
export function bindingOf(
  config: BinderConfig,
  how: Pick<BindingSettings, 'codegen' | 'hasTarget' | 'fastPath' | 'into'>,
  isText = config.usage.isText,
): Bind {
  const { settings, lists, typeConverters } = config;
  return planBinding(config.type, {
    strict: settings.strict === true && !isText,
    trimStrings: settings.trimStrings ?? false,
    emptyAsNull: settings.emptyAsNull,
    requiredByDefault: settings.requiredByDefault ?? false,
    unknownFields: settings.unknownFields ?? 'reject-misspelled',
    maxDepth: settings.limits.depth,
    maxBytes: settings.limits.bodyBytes,
    lists,
    typeConverters,
    adapter: config.adapter,
    wrapField: withNormalizers,
    ...how,
  });
}

/** Adds `request`. The middleware declares that property's type, since the core has no Express. */
function withRequest(context: ValidationContext, request: object | undefined): ValidationContext {
  return request
    ? ({ groups: context.groups, clock: context.clock, request } as ValidationContext)
    : context;
}

/** The context for one validation. */
export function contextOf(
  { settings }: BinderConfig,
  chosen?: readonly Group[],
  request?: object,
): ValidationContext {
  const { clock } = settings;
  const base = withRequest(
    clock ? { groups: PLAIN_CONTEXT.groups, clock } : PLAIN_CONTEXT,
    request,
  );
  const given = chosen?.length ? chosen : settings.groups;
  if (given === undefined) return base;
  const groups = checkedGroups('groups', typeof given === 'function' ? given(base) : given);
  return groups.length > 0 ? { ...base, groups } : base;
}

/** The check of the declared constraints, unless the bean validator was taken out of the chain. */
export function checkOf(
  config: BinderConfig,
  mode: CheckMode,
  groups: readonly Group[],
): Check | undefined {
  if (!config.validators.some((validator) => validator instanceof BeanValidator)) return undefined;
  const { type, adapter, settings } = config;
  const order = orderOf(groups);
  const own = plannerFor(settings.resolve, mode).checkFor(type, order);
  if (!adapter) {
    classesOf(type).forEach(warnOfForeignRules);
    return own;
  }
  const adapted = adapter.check(type, order, plannerFor(settings.resolve, 'existing'));
  return own ? combinedCheck([own, adapted]) : adapted;
}

function fastPathOf(
  config: BinderConfig,
  { groups, clock }: ValidationContext,
): FastPath | undefined {
  const { type, validators, typeConverters, lists, settings } = config;
  // The fast path checks values while readers bind them. It would miss the objects that a converter
  // or an adapter makes, and any change by a validator that runs before the bean validator.
  const hasConverters = typeConverters.length > 0 || lists.converters.size > 0;
  const lastCheck = validators.findLastIndex((validator) => validator instanceof BeanValidator);
  if (hasConverters || config.adapter || lastCheck !== 0) return undefined;
  const planner = plannerFor(settings.resolve, 'generated');
  return planFastPath(type, orderOf(groups), (owner) => planner.rulesOf(owner), clock);
}

/** Binding and validation, planned once to run often. */
export class Plan {
  readonly config: BinderConfig;
  readonly root: Root;
  #bind: Bind;
  /** Under `strict`: for a `FormData` given to `compile`, which is exempt from that. */
  #bindText: Bind | undefined;
  #mode: CheckMode = 'bound';
  /** The validation context, unless a function chooses the groups for each input. */
  readonly #context: ValidationContext | undefined;
  #check: Check | undefined;
  /** What is left to check of an input that has passed the fast path. */
  #checkAfterFastPath: Check | undefined;
  readonly #hasOnlyConstraints: boolean;
  readonly #checksByGroups = new BoundedCache<{ check?: Check | undefined }>(() => ({}));

  /**
   * Throws for a mistake in a declaration. Generating code takes several times as long as finding
   * those, so `isLazy` puts it off until the first input, which many routes of a process never get.
   */
  constructor(config: BinderConfig, { isLazy = false } = {}) {
    const { validators, settings } = config;
    const codegen = settings.codegen !== false && canGenerate();
    config.origin = undefined;
    this.config = config;
    this.root = rootOf(config);
    this.#context =
      typeof settings.groups === 'function' ? undefined : Object.freeze(contextOf(config));
    this.#hasOnlyConstraints = validators.length === 1 && validators[0] instanceof BeanValidator;
    this.#bind = this.#plan(codegen && !isLazy);
    if (codegen && isLazy) this.#bind = (input, run) => (this.#bind = this.#planLate())(input, run);
  }

  /** Binds an input. */
  bind(input: Input): Run {
    const run = new Run(this.root);
    const bind = input.isText ? this.#bindingOfText() : this.#bind;
    bind(input, run);
    return run;
  }

  /** Runs the validator chain on the bound value. */
  validate(run: Run, request?: object): MaybePromise {
    const fixed = this.#context;
    run.context = fixed ? withRequest(fixed, request) : contextOf(this.config, undefined, request);
    if (run.stopped) return undefined;
    const isClean = run.passedFastPath && !run.unbound?.affectsChecks;
    const planned = isClean ? this.#checkAfterFastPath : this.#check;
    const check = fixed ? planned : this.#checkFor(run.context.groups);
    if (this.#hasOnlyConstraints) return runCheck(check, run.target, run, 0);
    return runChain(this.config.validators, check, run);
  }

  #bindingOfText(): Bind {
    const { config } = this;
    if (!config.settings.strict || config.usage.isText) return this.#bind;
    return (this.#bindText ??= bindingOf(config, { codegen: false }, true));
  }

  #plan(codegen: boolean): Bind {
    const { config } = this;
    this.#mode = codegen ? 'generated' : 'bound';
    // If groups are chosen for each input, plan `Default` anyway, so that mistakes throw at set-up.
    const { groups } = this.#context ?? PLAIN_CONTEXT;
    this.#check = this.#planCheck(groups);
    const fastPath = codegen && this.#context ? fastPathOf(config, this.#context) : undefined;
    this.#checkAfterFastPath = fastPath ? checkOf(config, 'afterFastPath', groups) : this.#check;
    return bindingOf(config, { codegen, fastPath });
  }

  #planLate(): Bind {
    try {
      return this.#plan(true);
    } catch (error) {
      // A host may let code be generated only while the program starts.
      if (error instanceof EvalError) return this.#plan(false);
      throw error;
    }
  }

  #checkFor(groups: readonly Group[]): Check | undefined {
    return (this.#checksByGroups.get(keyOf(groups)).check ??= this.#planCheck(groups));
  }

  #planCheck(groups: readonly Group[]): Check | undefined {
    const check = checkOf(this.config, this.#mode, groups);
    if (check) warnOfUngrouped(this, this.config.type, groups);
    return check;
  }
}
