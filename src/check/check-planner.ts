import { getOrSet } from '../cache/get-or-set';
import { explainAt } from '../diagnostics/declaration-errors';
import { warnOnce } from '../diagnostics/warnings';
import type { ClassModel } from '../model/class-model';
import type { FieldModel } from '../model/field-model';
import { Default, withParents } from '../model/groups';
import type { ModelView } from '../model/model-view';
import { type Class, classOfInstance } from '../reflection/classes';
import { type ClassRules, planRules, type RuleSettings } from '../rules/class-rules';
import { valueRulesOf } from '../rules/element-rules';
import {
  converted,
  type GroupOrder,
  type GroupSet,
  keyOf,
  repeatsAtEachLevel,
  warnOfConversions,
} from '../rules/group-order';
import type { Rule, ValueRule } from '../rules/rule';
import { aliasIn, canHoldObjects, innermostType } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import type { ValueType } from '../types/value-type';
import { isClassless } from './classless';
import { containerCheck, guardedCheck, throughContainers } from './container-checks';
import { type Check, hasOnlyValueTests, type ObjectCheckPlan, plainCheck } from './object-check';
import { combinedCheck, inOrder, onceCheck, sequenceCheck } from './sequence-check';

// An app that creates groups for each request would otherwise fill the cache without limit.
const MAX_GROUP_SETS = 256;

/** Plans the check of an inner type. `tag` is given for a member of a `oneOf`. */
export type PlanCheck = (inner: ValueType, tag?: string) => Check | undefined;

declare module '../types/type-def' {
  interface TypeDef<T> {
    /** Makes a check from those of its inner types. The planner itself knows lists and classes. */
    check?(type: T, plan: PlanCheck): Check | undefined;
  }
}

declare module '../types/value-type' {
  interface TypeAlias {
    /** The rule that applies every alias in a type to a value that no reader has made. */
    readonly ruleFor: (type: ValueType, planner: CheckPlanner) => ValueRule;
  }
}

/** Replaces the plain loops over fields and elements with generated code that does the same. */
export interface CheckGenerator {
  object(type: Class, plan: ObjectCheckPlan, slow: Check): Check;
  list(element: Check, plain: Check): Check;
}

/** Leaves out rules that are checked elsewhere. */
export interface RuleFilter {
  /** The rules of a class that are left out. */
  omitted(rules: ClassRules, groupSet: GroupSet): ReadonlySet<Rule>;
  /** Whether a value of the type is sure to have nothing left to check. */
  omitsAll?(type: ValueType, groupSet: GroupSet, planner: CheckPlanner): boolean;
}

/** How a planner's checks work. */
export interface PlannerSettings extends RuleSettings {
  readonly view: ModelView;
  /** The planner for values that no reader has made. By default, this one. */
  readonly forExisting?: CheckPlanner;
  /** Planners that trust values alike share these, so that each rule is prepared once. */
  readonly rules: WeakMap<Class, WeakMap<ClassModel, ClassRules>>;
  readonly generator?: CheckGenerator;
  readonly filter?: RuleFilter;
}

/** Builds and caches the check of each type for each set of groups. */
export class CheckPlanner {
  readonly settings: PlannerSettings;
  readonly #forExisting: CheckPlanner;
  readonly #variants = new Map<object, CheckPlanner>();
  #checks = new WeakMap<object, Map<string, Check>>();

  constructor(settings: PlannerSettings) {
    this.settings = settings;
    this.#forExisting = settings.forExisting ?? this;
  }

  /** The planner that does the same with generated code. */
  withGenerator(generator: CheckGenerator): CheckPlanner {
    return getOrSet(
      this.#variants,
      generator,
      () => new CheckPlanner({ ...this.settings, generator }),
    );
  }

  /** The planner that does the same without some rules. */
  withFilter(filter: RuleFilter): CheckPlanner {
    return getOrSet(this.#variants, filter, () => new CheckPlanner({ ...this.settings, filter }));
  }

  /** The check for values of a type, if they can hold anything to check. */
  checkFor(type: ValueType, order: GroupOrder, tag?: string): Check | undefined {
    return inOrder(order, (groupSet) => this.#forType(type, groupSet, tag));
  }

  /** The check of one field's own constraints, for an object of the class. */
  propertyCheck(type: Class, property: string, order: GroupOrder): Check | undefined {
    return inOrder(order, (groupSet) =>
      this.#planClass(this.rulesOf(type), groupSet, undefined, property),
    );
  }

  /** All rules of a class, whatever their groups. */
  rulesOf(type: Class, tag?: string): ClassRules {
    const { settings } = this;
    const model = settings.view(type, tag);
    const byModel = getOrSet(settings.rules, type, () => new WeakMap());
    return getOrSet(byModel, model, () => planRules(type, model, settings));
  }

  #forType(type: ValueType, groupSet: GroupSet, tag?: string): Check | undefined {
    const { filter, generator } = this.settings;
    if (filter?.omitsAll?.(type, groupSet, this)) return undefined;
    if (type.kind === 'object') return this.#forClass(type.class, groupSet, tag);
    if (type.kind === 'unknown') return this.#forExisting.#forAnything(groupSet);
    return partsCheck(
      type,
      (inner, innerTag) => this.#forType(inner, groupSet, innerTag),
      generator,
    );
  }

  /** For a value without a declared type: uses the rules of its run-time class. */
  #forAnything(groupSet: GroupSet): Check {
    return this.#cached(UNKNOWN, keyOf(groupSet), () =>
      throughContainers((value, run, depth) =>
        this.#forClass(classOfInstance(value), groupSet)(value, run, depth),
      ),
    );
  }

  #forClass(type: Class, groupSet: GroupSet, tag?: string): Check {
    const plan = (): Check => this.#planClass(this.rulesOf(type, tag), groupSet, tag);
    return this.#cached(type, `${keyOf(groupSet)} ${tag ?? ''}`, plan);
  }

  #cached(owner: object, key: string, plan: () => Check): Check {
    const checks = this.#checks.get(owner) ?? new Map<string, Check>();
    const known = checks.get(key);
    if (known) return known;
    if (checks.size >= MAX_GROUP_SETS) checks.clear();
    this.#checks.set(owner, checks);
    try {
      // A recursive class needs its own check while that is being built, so cache a forwarder.
      checks.set(key, (value, run, depth) => check(value, run, depth));
      const check = plan();
      checks.set(key, check);
      return check;
    } catch (error) {
      // Other cached checks may call the forwarder of the one that failed, so drop them all.
      this.#checks = new WeakMap();
      throw error;
    }
  }

  #planClass(all: ClassRules, groupSet: GroupSet, tag: string | undefined, only?: string): Check {
    const {
      type,
      model: { sequence },
    } = all;
    const steps =
      sequence && groupSet.has(Default) ? sequence.map((step) => withParents([step])) : [];
    const others = new Set([...groupSet].filter((group) => group !== Default));
    const isSequenced = (rule: Rule): boolean =>
      steps.length > 0 && rule.constraint.inSequence === true;
    const { trusted, generator, filter } = this.settings;
    const omitted = filter?.omitted(all, groupSet);
    const isIn = (rule: Rule, groups: GroupSet): boolean =>
      !omitted?.has(rule) && rule.isIn(groups);
    const plan = this.#objectPlan(
      all,
      only,
      (rule) => isIn(rule, isSequenced(rule) ? others : groupSet),
      groupSet,
    );
    const stepChecks = steps.map((step) =>
      plainCheck(this.#objectPlan(all, only, (rule) => isSequenced(rule) && isIn(rule, step))),
    );
    const whole = combinedCheck([
      ...(steps.length > 0 ? [sequenceCheck(stepChecks)] : []),
      plainCheck(plan),
    ]);
    const generated = (slow: Check): Check =>
      generator && steps.length === 0 && only === undefined
        ? generator.object(type, plan, slow)
        : slow;
    // An instance of a subclass has the rules of the subclass.
    const withSubclasses = (own: Check): Check =>
      only !== undefined
        ? own
        : (value, run, depth) => {
            const actual = value instanceof type ? classOfInstance(value) : type;
            (actual === type ? own : this.#forClass(actual, groupSet, tag))(value, run, depth);
          };
    // An existing object may be shared or lead back to itself. That matters only if checking it
    // goes on to other objects or runs the app's code.
    return trusted || (steps.length === 0 && hasOnlyValueTests(plan))
      ? generated(withSubclasses(whole))
      : withSubclasses(guardedCheck(generated(whole)));
  }

  #objectPlan(
    all: ClassRules,
    only: string | undefined,
    includes: (rule: Rule) => boolean,
    cascadesWith?: GroupSet,
  ): ObjectCheckPlan {
    const fields = all.fields
      .filter(({ field }) => only === undefined || field.property === only)
      .map(({ field, isAccessor, read, rules }) => {
        const planner = isAccessor ? this.#forExisting : this;
        const cascades = cascadesWith && field.cascade && only === undefined;
        const nested = cascades ? planner.#nestedCheck(all.type, field, cascadesWith) : undefined;
        const valueRules = valueRulesOf(rules.filter(includes), field.type);
        // A reader applies the rules of a type itself.
        const alias =
          cascadesWith && !this.settings.trusted && !field.closedBy && aliasIn(field.type);
        if (alias)
          valueRules.unshift(
            explainAt(`${all.type.name}.${field.property}`, () => alias.ruleFor(field.type, this)),
          );
        return { field, isAccessor, read, valueRules, nested };
      })
      .filter(({ valueRules, nested }) => valueRules.length > 0 || nested);
    return { fields, rules: only === undefined ? all.rules.filter(includes) : [] };
  }

  /** If `convertGroup` gives a sequence, each element runs it on its own, as in Jakarta Validation. */
  #forEachObject(type: ValueType, order: GroupOrder, tag?: string): Check | undefined {
    if (order.sequences.length === 0 || type.kind === 'object')
      return this.checkFor(type, order, tag);
    if (type.kind !== 'unknown')
      return partsCheck(type, (inner, innerTag) => this.#forEachObject(inner, order, innerTag));
    const check = this.checkFor(type, order);
    return check && throughContainers(check);
  }

  #nestedCheck(owner: Class, field: FieldModel, groupSet: GroupSet): Check | undefined {
    if (!canHoldObjects(field.type)) return undefined;
    warnOfConversions(owner, field, groupSet);
    const each = this.#forEachObject(field.type, converted(groupSet, field.conversions));
    const check = each && repeatsAtEachLevel(owner, field) ? onceCheck(each) : each;
    if (!check || !field.nested || innermostType(field.type).kind !== 'unknown') return check;
    return (value, run, depth) => {
      if (isClassless(value)) {
        const what = `${owner.name}.${field.property} is marked @Valid, but holds a plain object`;
        warnOnce(
          owner,
          `${what}, which has no rules. Name its class with @Field(Dto) or @Field([Dto]).`,
        );
      }
      check(value, run, depth);
    };
  }
}

function partsCheck(
  type: ValueType,
  plan: PlanCheck,
  generator?: CheckGenerator,
): Check | undefined {
  if (type.kind !== 'list') return type.def.check?.(type, plan);
  const element = plan(type.element);
  const plain = element && containerCheck(element);
  return plain && generator ? generator.list(element, plain) : plain;
}
