import { type Class, classOfInstance } from '../declare/class';
import { modelOf } from '../declare/class-model';
import type { FieldModel } from '../declare/field-model';
import { Default, withParents } from '../declare/groups';
import { warnOnce } from '../declare/mistakes';
import {
  classesOf,
  classOfValue,
  innermostType,
  isContainer,
  UNKNOWN,
  type ValueType,
} from '../declare/value-type';
import { type ClassRules, planRules } from './class-rules';
import { isClassless } from './classless';
import { containerCheck, guardedCheck, throughContainers } from './container-checks';
import { stepsOf } from './element-steps';
import { instanceCache, type JudgeSettings, type Resolve } from './judge';
import { type Check, generatedCheck, type ObjectPlan, plainCheck } from './object-check';
import type { Rule } from './rule';
import { converted, type GroupOrder, keyOf, type Selection } from './selection';
import { combinedCheck, sequenceCheck } from './sequence-check';

/** Objects that exist already may be anything; those that were just bound are as declared. */
export type CheckMode = 'existing' | 'bound' | 'generated';

// Groups made per request would otherwise pile up plans.
const MAX_SELECTIONS = 256;
const NO_RESOLVE = {};
const planners = new WeakMap<object, Record<CheckMode, CheckPlanner>>();

/** The planner for a `resolve` option. Routes share it, and so share warmed-up code. */
export function plannerFor(resolve: Resolve | undefined, mode: CheckMode): CheckPlanner {
  let byMode = planners.get(resolve ?? NO_RESOLVE);
  if (!byMode) {
    const instanceOf = instanceCache(resolve);
    const existing = new CheckPlanner({ instanceOf, trusted: false }, false);
    byMode = {
      existing,
      bound: new CheckPlanner({ instanceOf, trusted: true }, false, existing),
      generated: new CheckPlanner({ instanceOf, trusted: true }, true, existing),
    };
    planners.set(resolve ?? NO_RESOLVE, byMode);
  }
  return byMode[mode];
}

/** Plans the bean validation of types, for selections of groups. */
export class CheckPlanner {
  readonly #settings: JudgeSettings;
  readonly #codegen: boolean;
  readonly #forExisting: CheckPlanner;
  readonly #rules = new WeakMap<Class, ClassRules>();
  #checks = new WeakMap<object, Map<string, Check>>();

  constructor(settings: JudgeSettings, codegen: boolean, forExisting?: CheckPlanner) {
    this.#settings = settings;
    this.#codegen = codegen;
    this.#forExisting = forExisting ?? this;
  }

  /** The check for values of a type, if they can hold anything to check. */
  checkFor(type: ValueType, order: GroupOrder): Check | undefined {
    return inOrder(order, (selection) => this.#forType(type, selection));
  }

  /** The check of one field's own constraints, for an object of the class. */
  propertyCheck(type: Class, property: string, order: GroupOrder): Check | undefined {
    return inOrder(order, (selection) => this.#planClass(type, selection, property));
  }

  /** All rules of a class, whatever their groups. */
  rulesOf(type: Class): ClassRules {
    const all = this.#rules.get(type) ?? planRules(type, this.#settings);
    this.#rules.set(type, all);
    return all;
  }

  #forType(type: ValueType, selection: Selection): Check | undefined {
    if (isContainer(type)) {
      const check = this.#forType(type.element, selection);
      return check && containerCheck(check, this.#codegen && type.kind === 'list');
    }
    if (type.kind === 'object') return this.#forClass(type.class, selection);
    if (type.kind === 'unknown') return this.#forExisting.#forAnything(selection);
    if (type.kind !== 'oneOf') return undefined;
    const members = new Map(classesOf(type).map((one) => [one, this.#forClass(one, selection)]));
    return (value, run, depth) => {
      const own = classOfValue(type, value);
      if (own) (members.get(own) ?? this.#forClass(own, selection))(value, run, depth);
      else if (!run.isPlaceholder(value))
        throw new TypeError(notAMember(run.placeAt(depth).field, type.tag));
    };
  }

  /** For a value without a declared type: goes by what it finds. */
  #forAnything(selection: Selection): Check {
    return this.#remembered(UNKNOWN, selection, () =>
      throughContainers((value, run, depth) =>
        this.#forClass(classOfInstance(value), selection)(value, run, depth),
      ),
    );
  }

  #forClass(type: Class, selection: Selection): Check {
    return this.#remembered(type, selection, () => this.#planClass(type, selection));
  }

  #remembered(owner: object, selection: Selection, plan: () => Check): Check {
    const checks = this.#checks.get(owner) ?? new Map<string, Check>();
    const key = keyOf(selection);
    const known = checks.get(key);
    if (known) return known;
    if (checks.size >= MAX_SELECTIONS) checks.clear();
    this.#checks.set(owner, checks);
    try {
      // A recursive class meets itself before its check exists.
      checks.set(key, (value, run, depth) => check(value, run, depth));
      const check = plan();
      checks.set(key, check);
      return check;
    } catch (error) {
      // Other plans may point to the one that has failed.
      this.#checks = new WeakMap();
      throw error;
    }
  }

  #planClass(type: Class, selection: Selection, only?: string): Check {
    const { sequence } = modelOf(type);
    const steps =
      sequence && selection.has(Default) ? sequence.map((step) => withParents([step])) : [];
    const others = new Set([...selection].filter((group) => group !== Default));
    const isSequenced = (rule: Rule): boolean =>
      steps.length > 0 && rule.constraint.inSequence === true;
    const plan = this.#objectPlan(
      type,
      only,
      (rule) => rule.isIn(isSequenced(rule) ? others : selection),
      selection,
    );
    const stepChecks = steps.map((step) =>
      plainCheck(this.#objectPlan(type, only, (rule) => isSequenced(rule) && rule.isIn(step))),
    );
    const whole = combinedCheck([
      ...(steps.length > 0 ? [sequenceCheck(stepChecks)] : []),
      plainCheck(plan),
    ]);
    const own = this.#settings.trusted ? whole : guardedCheck(whole);
    if (only !== undefined) return own;
    // An instance of a subclass has the rules of the subclass.
    const slow: Check = (value, run, depth) => {
      const actual = value instanceof type ? classOfInstance(value) : type;
      (actual === type ? own : this.#forClass(actual, selection))(value, run, depth);
    };
    return this.#codegen && steps.length === 0 ? generatedCheck(type, plan, slow) : slow;
  }

  #objectPlan(
    type: Class,
    only: string | undefined,
    includes: (rule: Rule) => boolean,
    cascadesWith?: Selection,
  ): ObjectPlan {
    const all = this.rulesOf(type);
    const fields = all.fields
      .filter(({ field }) => only === undefined || field.property === only)
      .map(({ field, isAccessor, rules }) => {
        const planner = isAccessor ? this.#forExisting : this;
        const cascades = cascadesWith && field.cascade && only === undefined;
        const nested = cascades ? planner.#nestedCheck(type, field, cascadesWith) : undefined;
        return { field, isAccessor, steps: stepsOf(rules.filter(includes)), nested };
      })
      .filter(({ steps, nested }) => steps.length > 0 || nested);
    return {
      model: modelOf(type),
      fields,
      rules: only === undefined ? all.rules.filter(includes) : [],
    };
  }

  /** A sequence that a group is converted to starts afresh for each element, as in Java. */
  #forEachObject(type: ValueType, order: GroupOrder): Check | undefined {
    if (order.sequences.length === 0) return this.checkFor(type, order);
    if (isContainer(type)) {
      const check = this.#forEachObject(type.element, order);
      return check && containerCheck(check, false);
    }
    const check = this.checkFor(type, order);
    return check && type.kind === 'unknown' ? throughContainers(check) : check;
  }

  #nestedCheck(owner: Class, field: FieldModel, selection: Selection): Check | undefined {
    const check = this.#forEachObject(field.type, converted(selection, field.conversions));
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

function inOrder(
  order: GroupOrder,
  plan: (selection: Selection) => Check | undefined,
): Check | undefined {
  const checks = order.together.size > 0 ? [plan(order.together)] : [];
  for (const sequence of order.sequences) {
    const steps = sequence.map(plan).filter((step) => step !== undefined);
    if (steps.length > 0) checks.push(sequenceCheck(steps));
  }
  const planned = checks.filter((check) => check !== undefined);
  return planned.length > 0 ? combinedCheck(planned) : undefined;
}
