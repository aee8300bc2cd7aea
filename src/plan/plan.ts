import type { AccessAnswers } from '../access/access-view';
import { BoundedCache } from '../cache/bounded-cache';
import { getOrSet } from '../cache/get-or-set';
import { type Generation, Planned } from '../cache/planned';
import type { CheckGenerator, CheckPlanner } from '../check/check-planner';
import type { Check } from '../check/object-check';
import { type CheckMode, plannerFor } from '../check/planners';
import { runCheck } from '../check/run-check';
import { combinedCheck } from '../check/sequence-check';
import type { ValidationContext } from '../model/context';
import { warnOfForeignRules } from '../model/foreign-rules';
import type { Group } from '../model/groups';
import type { ModelView } from '../model/model-view';
import { holdsField, holdsType } from '../model/reachable';
import type { Root } from '../paths/root';
import { Position } from '../positions/position';
import { type Bind, type Merger, type ReaderGenerator, ReadPlanner } from '../read/read-planner';
import type { MaybePromise } from '../reflection/promises';
import { orderOf, warnOfUngrouped } from '../rules/group-order';
import type { Input } from '../run/input';
import { Run } from '../run/run';
import { classesOf, declaredClassOf } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { BeanValidator, hasBeanValidator } from '../validators/bean-validator';
import { runChain } from '../validators/chain';
import type { AnyValidator } from '../validators/validator';
import {
  baseContextOf,
  contextOf,
  type PlanConfig,
  rootOf,
  withGroups,
  withRequest,
} from './plan-config';

/** Replaces the plain loops of a plan with generated code. */
export interface CodeGenerator {
  readonly checks: CheckGenerator;
  /**
   * With a context, the readers may test simple rules while they bind. `afterFastPath` is then
   * what is left to check of an input that has passed those tests.
   */
  readers(
    config: PlanConfig,
    planner: CheckPlanner,
    context: ValidationContext | undefined,
  ): { generator: ReaderGenerator; afterFastPath: { check: Check | undefined } | undefined };
}

/** How a caller uses its plan. */
export interface Strategy {
  /** Whether the checks see only what the readers have just made. */
  readonly mode: CheckMode;
  /** Without it, the plan keeps its plain loops. */
  readonly generation?: Generation<CodeGenerator> | undefined;
  /** Whether input is bound onto a root object that is already there. */
  readonly hasTarget?: boolean;
  readonly merger?: Merger;
  readonly wrapCheck?: (check: Check) => Check;
}

/** Whom an input is bound for. The parts of one request share it. */
export interface Caller extends AccessAnswers {
  readonly request?: object;
}

type PlannedCheck = Planned<Check | undefined, CodeGenerator>;

const hasTypeRulesInFields = (type: ValueType): boolean =>
  classesOf(type).length > 0 && holdsType(type, ({ aliases }) => aliases !== undefined);

/**
 * Readers apply the rules of defined types. They miss the fields of an object that a converter has
 * made, or that a normalizer has changed, so such objects have to be checked as existing ones.
 */
function evadesReaders({ type, filter, typeConverters = [] }: PlanConfig): boolean {
  return (
    filter?.convertedTypes(type).some(hasTypeRulesInFields) ||
    typeConverters.some(([converted]) => hasTypeRulesInFields(converted)) ||
    holdsField(type, (field) => field.normalizers.length > 0 && hasTypeRulesInFields(field.type))
  );
}

/**
 * Binding and validation, planned once to run often. Routes, `compile`, `DataBinder`, `validate`,
 * updates and methods all drive one of these. Each step is planned when it is first needed.
 */
export class Plan {
  readonly config: PlanConfig;
  readonly root: Root;
  readonly #strategy: Strategy;
  /** If a function chooses the groups for each input, this has `Default`. */
  #context: ValidationContext;
  readonly #choosesGroups: boolean;
  #bind: Planned<Bind, CodeGenerator> | undefined;
  /** Under `strict`: for a `FormData` given to a binder of JSON, which is exempt from that. */
  #bindText: Planned<Bind, CodeGenerator> | undefined;
  #afterFastPath: { check: Check | undefined } | undefined;
  #check: PlannedCheck | undefined;
  #checksByGroups: BoundedCache<{ check?: PlannedCheck }> | undefined;
  /** The plans for the other views that `viewFor` has given. */
  readonly #variants = new WeakMap<ModelView, Plan>();
  #isPrepared = false;

  constructor(config: PlanConfig, strategy: Strategy) {
    const { settings } = config;
    this.config = config;
    this.root = rootOf(config);
    this.#strategy =
      strategy.mode === 'bound' && evadesReaders(config)
        ? { ...strategy, mode: 'existing' }
        : strategy;
    this.#choosesGroups = typeof settings.groups === 'function';
    this.#context = Object.freeze(
      this.#choosesGroups ? baseContextOf(settings) : contextOf(settings),
    );
  }

  /** Plans every step now, so that a mistake in a declaration throws at set-up. */
  prepare(): this {
    this.#isPrepared = true;
    if (hasBeanValidator(this.config.validators))
      this.#check = this.#planCheck(this.#context.groups);
    this.#bind = this.#planBinding(this.config.isText);
    return this;
  }

  /** The state for one input. */
  start(caller?: Caller): Run {
    const context = withRequest(this.#context, caller?.request);
    // A view may depend on the groups, so they are chosen now, and not just before the checks.
    const choosesNow = this.#choosesGroups && this.config.viewFor !== undefined;
    return this.startIn(
      choosesNow ? withGroups(context, this.config.settings.groups) : context,
      caller,
    );
  }

  /** The same, in a context that the caller has made. */
  startIn(context: ValidationContext, caller?: Caller): Run {
    const view = this.config.viewFor?.(context, caller ?? {});
    const run = new Run(view ? this.#variant(view).root : this.root);
    run.context = context;
    return run;
  }

  /** Binds an input, and leaves the result in the run. */
  bind(input: Input, run: Run = this.start()): Run {
    if (run.root.view !== this.root.view) return this.#variant(run.root.view).bind(input, run);
    const isExempt =
      input.isText === true && this.config.settings.strict === true && !this.config.isText;
    const planned = isExempt
      ? (this.#bindText ??= this.#planBinding(true))
      : (this.#bind ??= this.#planBinding(this.config.isText));
    planned.use()(input, run);
    return run;
  }

  /** Runs a chain of validators on the run's target. */
  validate(run: Run, validators: readonly AnyValidator[] = this.config.validators): MaybePromise {
    if (run.root.view !== this.root.view)
      return this.#variant(run.root.view).validate(run, validators);
    if (this.#choosesGroups && !this.config.viewFor)
      run.context = withGroups(run.context, this.config.settings.groups);
    if (run.stopped) return undefined;
    const rest =
      run.passedFastPath && !run.unbound?.affectsChecks ? this.#afterFastPath : undefined;
    // Most chains have nothing else, and need no loop.
    if (validators.length === 1 && validators[0] instanceof BeanValidator)
      return runCheck(rest ? rest.check : this.checkFor(run.context.groups), run.target, run, 0);
    const needsCheck = !rest && hasBeanValidator(validators);
    return runChain(validators, needsCheck ? this.checkFor(run.context.groups) : rest?.check, run);
  }

  /** The check of the declared constraints. */
  checkFor(groups: readonly Group[]): Check | undefined {
    if (groups === this.#context.groups) return (this.#check ??= this.#planCheck(groups)).use();
    this.#checksByGroups ??= new BoundedCache(() => ({}));
    const entry = this.#checksByGroups.get(groups.map(({ id }) => id).join());
    return (entry.check ??= this.#planCheck(groups)).use();
  }

  #variant(view: ModelView): Plan {
    if (view === this.root.view) return this;
    return getOrSet(this.#variants, view, () => {
      const plan = new Plan({ ...this.config, view }, this.#strategy);
      plan.#context = this.#context;
      return plan;
    });
  }

  #planner(mode: CheckMode): CheckPlanner {
    return plannerFor(this.config.settings.resolve, this.config.view, mode);
  }

  #planBinding(isText: boolean | undefined): Planned<Bind, CodeGenerator> {
    const { config } = this;
    const { type, settings, extension } = config;
    const { mode, generation, hasTarget, merger } = this.#strategy;
    const fixed = mode === 'bound' && !this.#choosesGroups ? this.#context : undefined;
    return new Planned((code) => {
      const generated = code?.readers(config, this.#planner(mode), fixed);
      const bind = new ReadPlanner({
        strict: settings.strict === true && !isText,
        trimStrings: settings.trimStrings ?? false,
        emptyAsNull: settings.emptyAsNull ?? false,
        requiredByDefault: settings.requiredByDefault ?? false,
        unknownFields: settings.unknownFields ?? 'reject-misspelled',
        maxDepth: settings.limits.depth,
        maxBytes: settings.limits.bodyBytes,
        extension,
        checks: this.#planner(mode),
        givenClass: hasTarget ? declaredClassOf(type) : undefined,
        generator: generated?.generator,
        merger,
      }).binding(Position.root(config));
      this.#afterFastPath ??= generated?.afterFastPath;
      return bind;
    }, generation);
  }

  #planCheck(groups: readonly Group[]): PlannedCheck {
    const { type, extension } = this.config;
    const { mode, generation, wrapCheck } = this.#strategy;
    const order = orderOf(groups);
    const planned: PlannedCheck = new Planned((code) => {
      const planner = this.#planner(mode);
      const own = (code ? planner.withGenerator(code.checks) : planner).checkFor(type, order);
      const external = extension?.check(type, order, this.#planner('existing'));
      const check = own && external ? combinedCheck([own, external]) : (own ?? external);
      return check && wrapCheck ? wrapCheck(check) : check;
    }, generation);
    if (!extension) classesOf(type).forEach(warnOfForeignRules);
    if (this.#isPrepared) warnOfUngrouped(this, type, groups);
    return planned;
  }
}
