import type { FieldScreen, Screen } from '../codegen/screen';
import { type Class, findDescriptor } from '../declare/class';
import { modelOf, reachableClasses } from '../declare/class-model';
import { classesOf, type ValueType } from '../declare/value-type';
import type { CheckPlanner } from './check-planner';
import type { Rule } from './rule';
import type { GroupOrder, Selection } from './selection';

function screenClass(
  type: Class,
  selection: Selection,
  planner: CheckPlanner,
): FieldScreen[] | undefined {
  const isSelected = (rule: Rule): boolean => rule.isIn(selection);
  const all = planner.rulesOf(type);
  if (modelOf(type).sequence || all.rules.some(isSelected)) return undefined;
  const fields: FieldScreen[] = [];
  for (const { field, isAccessor, rules } of all.fields) {
    // An accessor can change other fields, after they were screened.
    if (isAccessor || findDescriptor(type, field.property) || field.conversions.length > 0)
      return undefined;
    const tests: FieldScreen['tests'][number][] = [];
    for (const { test, checksMissing, constraint } of rules.filter(isSelected)) {
      if (!test || constraint.scope.length > 0) return undefined;
      tests.push({ test, checksMissing });
    }
    const nested = field.cascade && classesOf(field.type).length > 0;
    fields.push({ property: field.property, tests, nested });
  }
  return fields;
}

/** The screen for a type, unless some rule needs more than its value, or waits for another. */
export function planScreen(
  type: ValueType,
  order: GroupOrder,
  planner: CheckPlanner,
  clock: Screen['clock'],
): Screen | undefined {
  if (order.sequences.length > 0) return undefined;
  const classes = new Map<Class, FieldScreen[]>();
  for (const owner of reachableClasses(type)) {
    const fields = screenClass(owner, order.together, planner);
    if (!fields) return undefined;
    classes.set(owner, fields);
  }
  return { classes, clock };
}
