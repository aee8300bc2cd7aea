import { access, type Bindings } from '../codegen/generate';
import { modelOf, reachableClasses } from '../declare/class-model';
import type { ValidationContext } from '../declare/context';
import { classesOf, type ValueType } from '../declare/value-type';
import { type Class, findDescriptor } from '../reflection/classes';
import type { CheckPlanner } from './check-planner';
import type { GroupOrder, GroupSet } from './group-order';
import type { Rule } from './rule';
import { passesSource, type ValueTest } from './value-test';

const HOLDS_NO_OBJECTS =
  'value === undefined || value === null || (Array.isArray(value) && value.length === 0)';

/** The rules of one field, all of them tests of the value alone. */
interface FieldTests {
  readonly property: string;
  readonly tests: readonly ValueTest[];
  /** Whether the field holds objects that have rules of their own. */
  readonly nested: boolean;
}

/**
 * Writes source that tests `target`, an instance of `type`, while a generated reader still has its
 * values at hand. If every object passes, the checks that find and report errors need not run.
 * `unsent` returns source that is true for a field that took no input.
 */
export type FastPath = (
  type: Class,
  bindings: Bindings,
  unsent: (property: string) => string,
) => string;

function testsOf(type: Class, groupSet: GroupSet, planner: CheckPlanner): FieldTests[] | undefined {
  const isSelected = (rule: Rule): boolean => rule.isIn(groupSet);
  const all = planner.rulesOf(type);
  if (modelOf(type).sequence || all.rules.some(isSelected)) return undefined;
  const fields: FieldTests[] = [];
  for (const { field, isAccessor, rules } of all.fields) {
    // An accessor can change other fields, after they were tested.
    if (isAccessor || findDescriptor(type, field.property) || field.conversions.length > 0)
      return undefined;
    const tests: ValueTest[] = [];
    for (const { valueTest, constraint } of rules.filter(isSelected)) {
      if (!valueTest || constraint.scope.length > 0) return undefined;
      tests.push(valueTest);
    }
    const nested = field.cascade && classesOf(field.type).length > 0;
    fields.push({ property: field.property, tests, nested });
  }
  return fields;
}

/** The fast path for a type. There is none if a rule needs more than its value or is in a sequence. */
export function planFastPath(
  type: ValueType,
  order: GroupOrder,
  planner: CheckPlanner,
  clock: ValidationContext['clock'],
): FastPath | undefined {
  if (order.sequences.length > 0) return undefined;
  const classes = new Map<Class, FieldTests[]>();
  for (const owner of reachableClasses(type)) {
    const fields = testsOf(owner, order.together, planner);
    if (!fields) return undefined;
    classes.set(owner, fields);
  }
  return (owner, bindings, unsent) => {
    const now = bindings.add(clock);
    const statements = (classes.get(owner) ?? []).map(({ property, tests, nested }) => {
      const conditions = tests.map((test) => passesSource(test, bindings, now));
      // The objects in a default value went through no reader, so nothing has tested them.
      if (nested) conditions.push(`(!(${unsent(property)}) || ${HOLDS_NO_OBJECTS})`);
      if (conditions.length === 0) return '';
      return `value = ${access('target', property)};
        if (!(${conditions.join(' && ')})) run.passedFastPath = false;`;
    });
    return `if (run.passedFastPath) { let value; ${statements.join('\n')} }`;
  };
}
