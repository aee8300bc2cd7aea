import { BoundedCache } from '../cache/bounded-cache';
import { type CheckMode, plannerFor } from '../check/planners';
import { type FastPath, planFastPath } from '../check/fast-path';
import { keyOf, orderOf, warnOfUngrouped } from '../check/group-order';
import type { Check } from '../check/object-check';
import { runCheck } from '../check/run-check';
import { combinedCheck } from '../check/sequence-check';
import { GENERATE, Planned } from '../codegen/planned';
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
import { DEFAULT_SETTINGS } from './options';

const DEFAULT_RESOLVER = new DefaultMessageCodesResolver();

/** Describes the root object of a binder: its type, its name and its part of the request. */
export function rootOf({ type, settings, usage }: BinderConfig): Root {
  return {
    type,
    objectName: settings.objectName ?? objectNameOf(type),
    codesResolver: settings.messageCodesResolver ?? DEFAULT_RESOLVER,
    errorLimit: settings.limits.errors,
    // An element takes two bytes or more, so each one of any body can have an async rule.
    asyncLimit:
      usage.part && Math.max(settings.limits.bodyBytes, DEFAULT_SETTINGS.limits.bodyBytes) / 2,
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
    extension: config.extension,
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
  codegen = false,
): Check | undefined {
  if (!config.validators.some((validator) => validator instanceof BeanValidator)) return undefined;
  const { type, extension, settings } = config;
  const order = orderOf(groups);
  const own = plannerFor(settings.resolve, mode, codegen).checkFor(type, order);
  if (!extension) {
    classesOf(type).forEach(warnOfForeignRules);
    return own;
  }
  const external = extension.check(type, order, plannerFor(settings.resolve, 'existing'));
  return own ? combinedCheck([own, external]) : external;
}

/** The tests that readers make, and the check of what is then left. */
function fastPathOf(
  config: BinderConfig,
  { groups, clock }: ValidationContext,
): { tests: FastPath; rest: Check | undefined } | undefined {
  const { type, validators, typeConverters, lists, settings } = config;
  // The fast path checks values while readers bind them. It would miss the objects that a converter
  // or an extension makes, and any change by a validator that runs before the bean validator.
  const hasConverters = typeConverters.length > 0 || lists.converters.size > 0;
  const lastCheck = validators.findLastIndex((validator) => validator instanceof BeanValidator);
  if (hasConverters || config.extension || lastCheck !== 0) return undefined;
  const planner = plannerFor(settings.resolve, 'bound', true);
  const order = orderOf(groups);
  const tests = planFastPath(type, order, (owner) => planner.rulesOf(owner), clock);
  return tests && { tests, rest: planner.afterFastPath.checkFor(type, order) };
}

/** The functions of a plan, all with plain loops or all with generated code. */
interface Steps {
  readonly codegen: boolean;
  readonly bind: Bind;
  readonly check: Check | undefined;
  /** What is left to check of an input that has passed the fast path. */
  readonly checkAfterFastPath: Check | undefined;
}

/** Binding and validation, planned once to run often. */
export class Plan {
  readonly config: BinderConfig;
  readonly root: Root;
  readonly #steps: Planned<Steps>;
  /** Under `strict`: for a `FormData` given to `compile`, which is exempt from that. */
  #bindText: Bind | undefined;
  /** The validation context, unless a function chooses the groups for each input. */
  readonly #context: ValidationContext | undefined;
  readonly #hasOnlyConstraints: boolean;
  readonly #checksByGroups = new BoundedCache<{ check?: Check | undefined }>(() => ({}));

  /**
   * Throws for a mistake in a declaration. Generating code takes several times as long as finding
   * those, so `isLazy` puts it off until the first input, which many routes of a process never get.
   */
  constructor(config: BinderConfig, { isLazy = false } = {}) {
    const { validators, settings } = config;
    config.origin = undefined;
    this.config = config;
    this.root = rootOf(config);
    this.#context =
      typeof settings.groups === 'function' ? undefined : Object.freeze(contextOf(config));
    this.#hasOnlyConstraints = validators.length === 1 && validators[0] instanceof BeanValidator;
    const usual = isLazy ? GENERATE.atFirstUse : GENERATE.atSetUp;
    const when = settings.codegen === false ? GENERATE.never : usual;
    this.#steps = new Planned((codegen) => this.#plan(codegen), when);
  }

  /** Binds an input. */
  bind(input: Input): Run {
    const run = new Run(this.root);
    const bind = input.isText ? this.#bindingOfText() : this.#steps.use().bind;
    bind(input, run);
    return run;
  }

  /** Runs the validator chain on the bound value. */
  validate(run: Run, request?: object): MaybePromise {
    const fixed = this.#context;
    run.context = fixed ? withRequest(fixed, request) : contextOf(this.config, undefined, request);
    if (run.stopped) return undefined;
    const isClean = run.passedFastPath && !run.unbound?.affectsChecks;
    const steps = this.#steps.current;
    const planned = isClean ? steps.checkAfterFastPath : steps.check;
    const check = fixed ? planned : this.#checkFor(run.context.groups);
    if (this.#hasOnlyConstraints) return runCheck(check, run.target, run, 0);
    return runChain(this.config.validators, check, run);
  }

  #bindingOfText(): Bind {
    const { config } = this;
    if (!config.settings.strict || config.usage.isText) return this.#steps.use().bind;
    return (this.#bindText ??= bindingOf(config, { codegen: false }, true));
  }

  #plan(codegen: boolean): Steps {
    const { config } = this;
    // If groups are chosen for each input, plan `Default` anyway, so that mistakes throw at set-up.
    const check = this.#planCheck((this.#context ?? PLAIN_CONTEXT).groups, codegen);
    const fastPath = codegen && this.#context ? fastPathOf(config, this.#context) : undefined;
    const bind = bindingOf(config, { codegen, fastPath: fastPath?.tests });
    return { codegen, bind, check, checkAfterFastPath: fastPath ? fastPath.rest : check };
  }

  #checkFor(groups: readonly Group[]): Check | undefined {
    return (this.#checksByGroups.get(keyOf(groups)).check ??= this.#planCheck(
      groups,
      this.#steps.current.codegen,
    ));
  }

  #planCheck(groups: readonly Group[], codegen: boolean): Check | undefined {
    const check = checkOf(this.config, 'bound', groups, codegen);
    if (check) warnOfUngrouped(this, this.config.type, groups);
    return check;
  }
}
