import { type Bind, type BindingSettings, planBinding } from '../bind/plan-binding';
import { canGenerate } from '../codegen/generate';
import type { Screen } from '../codegen/screen';
import type { ValidationContext } from '../declare/context';
import { checkedGroups, type Group } from '../declare/groups';
import { objectNameOf } from '../declare/value-type';
import { DefaultMessageCodesResolver } from '../errors/message-codes';
import type { Subject } from '../errors/place';
import { type Input, PLAIN_CONTEXT, Run } from '../errors/run';
import { BoundedCache } from '../messages/bounded-cache';
import { BeanValidator, runCheck } from '../validate/bean-validator';
import { runChain } from '../validate/chain';
import { type CheckMode, plannerFor } from '../validate/check-planner';
import type { Check } from '../validate/object-check';
import { planScreen } from '../validate/plan-screen';
import { keyOf, orderOf, warnOfUngrouped } from '../validate/selection';
import type { MaybePromise } from '../validate/turns';
import type { Setup } from './setup';

const DEFAULT_RESOLVER = new DefaultMessageCodesResolver();

/** What a setup's errors are about. */
export function subjectOf({ type, settings, usage }: Setup): Subject {
  return {
    type,
    objectName: settings.objectName ?? objectNameOf(type),
    codesResolver: settings.messageCodesResolver ?? DEFAULT_RESOLVER,
    errorLimit: settings.limits.errors,
    part: usage.part,
    isText: usage.isText ?? false,
  };
}

/** Plans a setup's binding. */
export function bindingOf(
  setup: Setup,
  how: Pick<BindingSettings, 'codegen' | 'hasTarget' | 'screen'>,
): Bind {
  const { settings, usage, rules, typeConverters } = setup;
  return planBinding(setup.type, {
    strict: settings.strict === true && !usage.isText,
    trimStrings: settings.trimStrings ?? false,
    unknownFields: settings.unknownFields ?? 'reject-misspelled',
    maxDepth: settings.limits.depth,
    rules,
    typeConverters,
    ...how,
  });
}

/** The adapter declares `request` on the context, since the core does not know what one is. */
function withRequest(context: ValidationContext, request: object | undefined): ValidationContext {
  return request
    ? ({ groups: context.groups, clock: context.clock, request } as ValidationContext)
    : context;
}

/** The context for one validation. */
export function contextOf(
  { settings }: Setup,
  chosen?: readonly Group[],
  request?: object,
): ValidationContext {
  const clock = settings.clock ?? PLAIN_CONTEXT.clock;
  const base = withRequest({ ...PLAIN_CONTEXT, clock }, request);
  const given = chosen?.length ? chosen : (settings.groups ?? []);
  const groups = checkedGroups('groups', typeof given === 'function' ? given(base) : given);
  return groups.length > 0 ? { ...base, groups } : base;
}

/** The bean validator's check for a setup, unless it has been switched off. */
export function checkOf(
  setup: Setup,
  mode: CheckMode,
  groups: readonly Group[],
): Check | undefined {
  if (!setup.validators.some((validator) => validator instanceof BeanValidator)) return undefined;
  return plannerFor(setup.settings.resolve, mode).checkFor(setup.type, orderOf(groups));
}

function screenOf(setup: Setup, { groups, clock }: ValidationContext): Screen | undefined {
  const { type, validators, typeConverters, rules, settings } = setup;
  // A converter makes objects that no reader sees, and an earlier validator may change them.
  const hasConverters = typeConverters.length > 0 || rules.converters.size > 0;
  const lastCheck = validators.findLastIndex((validator) => validator instanceof BeanValidator);
  if (hasConverters || lastCheck !== 0) return undefined;
  return planScreen(type, orderOf(groups), plannerFor(settings.resolve, 'generated'), clock);
}

/** Binding and validation, planned once to run often. */
export class Plan {
  readonly setup: Setup;
  readonly subject: Subject;
  readonly #bind: Bind;
  readonly #mode: CheckMode;
  /** The context, where it is the same each time. */
  readonly #context: ValidationContext | undefined;
  readonly #check: Check | undefined;
  readonly #screen: Screen | undefined;
  readonly #hasOnlyConstraints: boolean;
  readonly #checksByGroups = new BoundedCache<{ check?: Check | undefined }>(() => ({}));

  constructor(setup: Setup) {
    const { validators, settings } = setup;
    const codegen = settings.codegen !== false && canGenerate();
    setup.author = undefined;
    this.setup = setup;
    this.subject = subjectOf(setup);
    this.#mode = codegen ? 'generated' : 'bound';
    this.#context =
      typeof settings.groups === 'function' ? undefined : Object.freeze(contextOf(setup));
    // With groups chosen later, planning the default ones still finds the mistakes now.
    this.#check = this.#planCheck((this.#context ?? PLAIN_CONTEXT).groups);
    this.#screen = codegen && this.#context ? screenOf(setup, this.#context) : undefined;
    this.#bind = bindingOf(setup, { codegen, screen: this.#screen });
    this.#hasOnlyConstraints = validators.length === 1 && validators[0] instanceof BeanValidator;
  }

  /** Binds an input. */
  bind(input: Input): Run {
    const run = new Run(this.subject);
    this.#bind(input, run);
    return run;
  }

  /** Runs the chain on what was bound. */
  validate(run: Run, request?: object): MaybePromise {
    const fixed = this.#context;
    run.context = fixed ? withRequest(fixed, request) : contextOf(this.setup, undefined, request);
    if (run.stopped) return undefined;
    const isClean = run.passesScreen && run.marks === undefined;
    const planned = fixed ? this.#check : this.#checkFor(run.context.groups);
    const check = this.#screen && isClean ? undefined : planned;
    if (this.#hasOnlyConstraints) return runCheck(check, run.target, run, 0);
    return runChain(this.setup.validators, check, run);
  }

  #checkFor(groups: readonly Group[]): Check | undefined {
    return (this.#checksByGroups.get(keyOf(groups)).check ??= this.#planCheck(groups));
  }

  #planCheck(groups: readonly Group[]): Check | undefined {
    const check = checkOf(this.setup, this.#mode, groups);
    if (check) warnOfUngrouped(this, this.setup.type, groups);
    return check;
  }
}
