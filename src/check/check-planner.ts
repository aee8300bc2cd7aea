import { modelOf, reachableClasses } from '../declare/class-model';
import type { FieldModel } from '../declare/field-model';
import { Default, withParents } from '../declare/groups';
import {
  canHoldObjects,
  classesOf,
  classOfValue,
  innermostType,
  isContainer,
  UNKNOWN,
  type ValueType,
} from '../declare/value-type';
import { warnOnce } from '../diagnostics/warnings';
import { type Class, classOfInstance } from '../reflection/classes';
import { type ClassRules, planRules } from './class-rules';
import { isClassless } from './classless';
import { containerCheck, guardedCheck, memberCheck, throughContainers } from './container-checks';
import { valueRulesOf } from './element-rules';
import type { EvaluatorSettings } from './evaluator';
import { hasOtherRules, readerRules } from './fast-path';
import {
  converted,
  type GroupOrder,
  type GroupSet,
  keyOf,
  repeatsAtEachLevel,
  warnOfConversions,
} from './group-order';
import { generatedCheck } from './generated-check';
import { type Check, hasOnlyValueTests, type ObjectCheckPlan, plainCheck } from './object-check';
import type { Rule } from './rule';
import { combinedCheck, inOrder, onceCheck, sequenceCheck } from './sequence-check';

// An app that creates groups for each request would otherwise fill the cache without limit.
const MAX_GROUP_SETS = 256;

/** How a planner's checks work. */
export interface PlannerSettings extends EvaluatorSettings {
  readonly codegen: boolean;
  /** The planner for values that no reader has made. By default, this one. */
  readonly forExisting?: CheckPlanner;
  /** The rules by class. Planners that trust values alike share them, so each is prepared once. */
  readonly rules: WeakMap<Class, ClassRules>;
  /** Whether to leave out the rules that the fast path has tested. */
  readonly isAfterFastPath?: boolean;
}

/** Builds and caches the check of each type for each set of groups. */
export class CheckPlanner {
  readonly #settings: PlannerSettings;
  readonly #forExisting: CheckPlanner;
  #checks = new WeakMap<object, Map<string, Check>>();
  #generating: CheckPlanner | undefined;
  #afterFastPath: CheckPlanner | undefined;

  constructor(settings: PlannerSettings) {
    this.#settings = settings;
    this.#forExisting = settings.forExisting ?? this;
  }

  /** The planner that does the same with generated code. */
  get generating(): CheckPlanner {
    return (this.#generating ??= new CheckPlanner({ ...this.#settings, codegen: true }));
  }

  /** The planner for what is left to check of a value that has passed the fast path. */
  get afterFastPath(): CheckPlanner {
    return (this.#afterFastPath ??= new CheckPlanner({ ...this.#settings, isAfterFastPath: true }));
  }

  /** The check for values of a type, if they can hold anything to check. */
  checkFor(type: ValueType, order: GroupOrder): Check | undefined {
    return inOrder(order, (groupSet) => this.#forType(type, groupSet));
  }

  /** The check of one field's own constraints, for an object of the class. */
  propertyCheck(type: Class, property: string, order: GroupOrder): Check | undefined {
    return inOrder(order, (groupSet) => this.#planClass(type, groupSet, property));
  }

  /** All rules of a class, whatever their groups. */
  rulesOf(type: Class): ClassRules {
    const { rules } = this.#settings;
    const all = rules.get(type) ?? planRules(type, this.#settings);
    rules.set(type, all);
    return all;
  }

  #forType(type: ValueType, groupSet: GroupSet): Check | undefined {
    const isLeft = (owner: Class): boolean => hasOtherRules(owner, this.rulesOf(owner), groupSet);
    if (this.#settings.isAfterFastPath && ![...reachableClasses(type)].some(isLeft))
      return undefined;
    if (isContainer(type)) {
      const check = this.#forType(type.element, groupSet);
      return check && containerCheck(check, this.#settings.codegen && type.kind === 'list');
    }
    if (type.kind === 'anyOf') return memberCheck(type, (one) => this.#forType(one, groupSet));
    if (type.kind === 'object') return this.#forClass(type.class, groupSet);
    if (type.kind === 'unknown') return this.#forExisting.#forAnything(groupSet);
    if (type.kind !== 'oneOf') return undefined;
    const members = new Map(classesOf(type).map((one) => [one, this.#forClass(one, groupSet)]));
    return (value, run, depth) => {
      const own = classOfValue(type, value);
      if (own) return (members.get(own) ?? this.#forClass(own, groupSet))(value, run, depth);
      if (run.unbound?.isPlaceholder(value)) return;
      const path = run.cursor.pathAt(depth);
      // The app's own data may have a tag that has been retired, which is not the input's fault.
      if (!run.baseline?.isUnchanged(path.keys))
        throw new TypeError(notAMember(path.field, type.tag));
    };
  }

  /** For a value without a declared type: uses the rules of its run-time class. */
  #forAnything(groupSet: GroupSet): Check {
    return this.#cached(UNKNOWN, groupSet, () =>
      throughContainers((value, run, depth) =>
        this.#forClass(classOfInstance(value), groupSet)(value, run, depth),
      ),
    );
  }

  #forClass(type: Class, groupSet: GroupSet): Check {
    return this.#cached(type, groupSet, () => this.#planClass(type, groupSet));
  }

  #cached(owner: object, groupSet: GroupSet, plan: () => Check): Check {
    const checks = this.#checks.get(owner) ?? new Map<string, Check>();
    const key = keyOf(groupSet);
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

  #planClass(type: Class, groupSet: GroupSet, only?: string): Check {
    const { sequence } = modelOf(type);
    const steps =
      sequence && groupSet.has(Default) ? sequence.map((step) => withParents([step])) : [];
    const others = new Set([...groupSet].filter((group) => group !== Default));
    const isSequenced = (rule: Rule): boolean =>
      steps.length > 0 && rule.constraint.inSequence === true;
    const { trusted, codegen, isAfterFastPath } = this.#settings;
    const tested = isAfterFastPath ? readerRules(type, this.rulesOf(type), groupSet) : undefined;
    const plan = this.#objectPlan(
      type,
      only,
      (rule) => !tested?.has(rule) && rule.isIn(isSequenced(rule) ? others : groupSet),
      groupSet,
    );
    const stepChecks = steps.map((step) =>
      plainCheck(this.#objectPlan(type, only, (rule) => isSequenced(rule) && rule.isIn(step))),
    );
    const whole = combinedCheck([
      ...(steps.length > 0 ? [sequenceCheck(stepChecks)] : []),
      plainCheck(plan),
    ]);
    const generates = codegen && steps.length === 0 && only === undefined;
    // An existing object may be shared or lead back to itself. That matters only if checking it
    // goes on to other objects or runs the app's code.
    if (trusted || (steps.length === 0 && hasOnlyValueTests(plan))) {
      const slow = only === undefined ? this.#withSubclasses(type, groupSet, whole) : whole;
      return generates ? generatedCheck(type, plan, slow) : slow;
    }
    const own = guardedCheck(generates ? generatedCheck(type, plan, whole) : whole);
    return only === undefined ? this.#withSubclasses(type, groupSet, own) : own;
  }

  /** An instance of a subclass has the rules of the subclass. */
  #withSubclasses(type: Class, groupSet: GroupSet, own: Check): Check {
    return (value, run, depth) => {
      const actual = value instanceof type ? classOfInstance(value) : type;
      (actual === type ? own : this.#forClass(actual, groupSet))(value, run, depth);
    };
  }

  #objectPlan(
    type: Class,
    only: string | undefined,
    includes: (rule: Rule) => boolean,
    cascadesWith?: GroupSet,
  ): ObjectCheckPlan {
    const all = this.rulesOf(type);
    const fields = all.fields
      .filter(({ field }) => only === undefined || field.property === only)
      .map(({ field, isAccessor, read, rules }) => {
        const planner = isAccessor ? this.#forExisting : this;
        const cascades = cascadesWith && field.cascade && only === undefined;
        const nested = cascades ? planner.#nestedCheck(type, field, cascadesWith) : undefined;
        const valueRules = valueRulesOf(rules.filter(includes), field.type);
        return { field, isAccessor, read, valueRules, nested };
      })
      .filter(({ valueRules, nested }) => valueRules.length > 0 || nested);
    return { fields, rules: only === undefined ? all.rules.filter(includes) : [] };
  }

  /** If `convertGroup` gives a sequence, each element runs it on its own, as in Jakarta Validation. */
  #forEachObject(type: ValueType, order: GroupOrder): Check | undefined {
    if (order.sequences.length === 0) return this.checkFor(type, order);
    if (type.kind === 'anyOf') return memberCheck(type, (one) => this.#forEachObject(one, order));
    if (isContainer(type)) {
      const check = this.#forEachObject(type.element, order);
      return check && containerCheck(check, false);
    }
    const check = this.checkFor(type, order);
    return check && type.kind === 'unknown' ? throughContainers(check) : check;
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

function notAMember(field: string, tag: string): string {
  return `${field || 'The value'} is of none of its oneOf classes, and its "${tag}" names none.`;
}
