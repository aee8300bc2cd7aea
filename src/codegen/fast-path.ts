import type { CheckPlanner, RuleFilter } from '../check/check-planner';
import type { ValidationContext } from '../model/context';
import { reachableClasses } from '../model/reachable';
import type { ObjectReadPlan } from '../read/object-reader';
import { type Class, classOfInstance, findDescriptor } from '../reflection/classes';
import { access, type Bindings } from '../reflection/generate';
import type { ClassRules, FieldRules } from '../rules/class-rules';
import type { GroupOrder, GroupSet } from '../rules/group-order';
import type { Rule } from '../rules/rule';
import { passesSource } from '../rules/value-test';
import { classesOf } from '../types/queries';
import type { ValueType } from '../types/value-type';

const HOLDS_NO_OBJECTS =
  'value === undefined || value === null || (Array.isArray(value) && value.length === 0)';

/**
 * Writes source that tests `target`, the plan's new instance, while a generated reader still has its
 * values at hand. If every object passes, only the rules that no reader has tested need to run.
 * `unsent` returns source that is true for a field that took no input. No source means no test.
 */
export type FastPath = (
  plan: ObjectReadPlan,
  bindings: Bindings,
  unsent: (property: string) => string,
) => string | undefined;

/** Whether the rule tests a field's value, or each element of its lists, and needs nothing else. */
function isSimple({ valueTest, constraint: { scope } }: Rule, declared: ValueType): boolean {
  const reached = scope.reduce<ValueType | undefined>(
    (type, step) => (step === 'each' && type?.kind === 'list' ? type.element : undefined),
    declared,
  );
  return valueTest !== undefined && reached !== undefined;
}

/**
 * The rules of a class that its reader tests. The first that runs the app's code ends them, since
 * that code is given the object and must run before the fields after it are read.
 */
function readerRules({ type, model, fields }: ClassRules, groupSet: GroupSet): Set<Rule> {
  const tested = new Set<Rule>();
  for (const { field, isAccessor, rules } of model.sequence ? [] : fields) {
    for (const rule of rules.filter((one) => one.isIn(groupSet))) {
      if (isAccessor || !rule.valueTest) return tested;
      // A test such as `@UniqueElements` would read a tree again at each of its levels. Only the
      // check can share that work.
      if (isSimple(rule, field.type) && !reachableClasses(field.type).has(type)) tested.add(rule);
    }
  }
  return tested;
}

/** A setter can change objects after they were tested, and a conversion changes their groups. */
function rulesOutFastPath(type: Class, { field, isAccessor }: FieldRules): boolean {
  const mayRunCode = isAccessor || findDescriptor(type, field.property) !== undefined;
  return (mayRunCode && !field.computed) || field.conversions.length > 0;
}

function conditionOf({ valueTest, constraint }: Rule, bindings: Bindings, clock: string): string {
  return constraint.scope.reduce(
    (inner) =>
      `(value === undefined || value === null || (Array.isArray(value) && ((list) => {
        for (let index = 0; index < list.length; index++) {
          const value = list[index];
          if (!(${inner})) return false;
        }
        return true;
      })(value)))`,
    valueTest ? passesSource(valueTest, bindings, clock) : 'false',
  );
}

/** Whether the reader may change an object after it was tested, or the object is an unusual one. */
function isUntestable({ table: { owner, tag, all }, sample }: ObjectReadPlan): boolean {
  // The union's reader sets such a field to the tag.
  if (all.some(({ field, isTag }) => field.property === tag && !isTag)) return true;
  if (!sample || classOfInstance(sample) !== owner) return true;
  return Object.values(Object.getOwnPropertyDescriptors(sample)).some((one) => !('value' in one));
}

/** The fast path for a type. There is none for a sequence of groups. */
export function planFastPath(
  type: ValueType,
  { together, sequences }: GroupOrder,
  planner: CheckPlanner,
  clock: ValidationContext['clock'],
): FastPath | undefined {
  const classes = reachableClasses(type, planner.settings.view);
  const isRuledOut = (owner: Class): boolean =>
    planner.rulesOf(owner).fields.some((field) => rulesOutFastPath(owner, field));
  if (sequences.length > 0 || [...classes].some(isRuledOut)) return undefined;

  return (plan, bindings, unsent) => {
    const { owner, tag } = plan.table;
    if (isUntestable(plan)) return undefined;
    if (!classes.has(owner)) return '';
    const now = bindings.add(clock);
    const all = planner.rulesOf(owner, tag);
    const tested = readerRules(all, together);
    const statements = all.fields.map(({ field, isAccessor, rules }) => {
      const conditions = rules
        .filter((rule) => tested.has(rule))
        .map((rule) => conditionOf(rule, bindings, now));
      // The objects in a default value went through no reader, so nothing has tested them.
      if (!isAccessor && field.cascade && classesOf(field.type).length > 0)
        conditions.push(`(!(${unsent(field.property)}) || ${HOLDS_NO_OBJECTS})`);
      if (conditions.length === 0) return '';
      return `value = ${access('target', field.property)};
        if (!(${conditions.join(' && ')})) run.passedFastPath = false;`;
    });
    return `if (run.passedFastPath === true) { let value; ${statements.join('\n')} }`;
  };
}

/** Whether a class has anything to check once its objects have passed the fast path. */
function hasOtherRules(all: ClassRules, groupSet: GroupSet): boolean {
  const tested = readerRules(all, groupSet);
  const isOther = (rule: Rule): boolean => rule.isIn(groupSet) && !tested.has(rule);
  return (
    all.model.sequence !== undefined ||
    all.rules.some(isOther) ||
    all.fields.some(({ isAccessor, rules }) => isAccessor || rules.some(isOther))
  );
}

/** Leaves out what the readers have tested of an input that has passed the fast path. */
export const AFTER_FAST_PATH: RuleFilter = {
  omitted: readerRules,
  omitsAll: (type, groupSet, planner) =>
    ![...reachableClasses(type, planner.settings.view)].some((owner) =>
      hasOtherRules(planner.rulesOf(owner), groupSet),
    ),
};
