import type { CheckGenerator } from '../check/check-planner';
import {
  type Check,
  checkField,
  type FieldCheckPlan,
  type ObjectCheckPlan,
  seesMissing,
  seesUnsent,
} from '../check/object-check';
import type { Class } from '../reflection/classes';
import { access, Bindings, generate } from '../reflection/generate';
import { ElementRules } from '../rules/element-rules';
import { Rule, type ValueRule } from '../rules/rule';
import { passesSource } from '../rules/value-test';
import { isContainer } from '../types/queries';
import { membersOf } from '../types/shapes';
import type { ValueType } from '../types/value-type';

/** Where the `value` of generated code is. */
interface ValueSource {
  readonly type: ValueType;
  /** Source that moves the cursor there. */
  readonly enter: string;
  /** The number of keys between the object and the value. */
  readonly steps: number;
}

/** Does what `apply` does. With a call site of its own, V8 can inline an `isValid` and drop its context. */
function callSource(rule: Rule, depth: string, enter: string, bindings: Bindings): string {
  const name = bindings.add(rule);
  const apply = `${name}.apply(value, object, run, ${depth});`;
  if (!rule.evaluate) return `${enter} ${apply}`;
  return `${enter}
    if (run.stopped === true || run.unbound !== undefined || run.queue !== undefined) ${apply}
    else if (${rule.checksMissing} || (value !== undefined && value !== null)) {
      const evaluation = ${bindings.add(rule.evaluate)}(value, object, run, ${depth});
      if (evaluation !== true) ${name}.conclude(evaluation, value, run, ${depth});
    }`;
}

function ruleSource(
  rule: ValueRule,
  { type, enter, steps }: ValueSource,
  bindings: Bindings,
): string {
  const name = bindings.add(rule);
  const apply = `${enter} ${name}.apply(value, object, run, depth + ${steps});`;
  if (rule instanceof ElementRules && type.kind === 'list') {
    const index = `index${steps}`;
    const element = {
      type: type.element,
      enter: `${enter} run.cursor.keys[depth + ${steps}] = ${index};`,
      steps: steps + 1,
    };
    return `if (run.unbound !== undefined || !Array.isArray(value)) { ${apply} }
      else for (let list = value, ${index} = 0; ${index} < list.length && run.stopped === false; ${index}++) {
        const value = list[${index}];
        ${rule.valueRules.map((inner) => ruleSource(inner, element, bindings)).join('\n')}
      }`;
  }
  if (!(rule instanceof Rule)) return apply;
  if (!rule.valueTest) return callSource(rule, `depth + ${steps}`, enter, bindings);
  const passes = passesSource(rule.valueTest, bindings, 'clock');
  const test = `if (!(${passes})) { ${enter} ${name}.fail(value, run, depth + ${steps}); }`;
  // After a binding error a container may hold placeholders, and only `apply` looks for them.
  return membersOf(type).some(isContainer)
    ? `if (run.unbound !== undefined) { ${apply} } else ${test}`
    : test;
}

function fieldSource(plan: FieldCheckPlan, bindings: Bindings): string {
  const { field, valueRules, nested } = plan;
  if (plan.isAccessor)
    return `if (!run.stopped) checkField(${bindings.add(plan)}, undefined, object, run, depth);`;
  const enter = `run.cursor.keys[depth] = ${bindings.add(field)};`;
  const sourceOf = (rules: readonly ValueRule[]): string =>
    rules
      .map((rule) => ruleSource(rule, { type: field.type, enter, steps: 1 }, bindings))
      .join('\n');
  const cascade = nested && `${enter} ${bindings.add(nested)}(value, run, depth + 1);`;
  const unsent = field.partial ? valueRules.filter(seesUnsent) : [];
  return `value = ${access('object', field.property)};
    if (value !== undefined && value !== null) {
      ${sourceOf(valueRules)}
      ${cascade ? `if (typeof value === 'object' && !run.stopped) { ${cascade} }` : ''}
    } else if (${field.partial ? 'value === null' : 'true'}) {
      ${sourceOf(valueRules.filter(seesMissing))}
    } ${unsent.length > 0 ? `else { ${sourceOf(unsent)} }` : ''}`;
}

/** Does what `plainCheck` does, unrolled, and leaves subclasses and binding errors to `slow`. */
function generatedCheck(type: Class, { fields, rules }: ObjectCheckPlan, slow: Check): Check {
  const bindings = new Bindings({ Type: type, slow, checkField });
  const source = `function checkObject(object, run, depth) {
    if (object.constructor !== Type || run.unbound?.fieldsOf(object) || run.unbound?.isPlaceholder(object)) {
      return slow(object, run, depth);
    }
    const clock = run.context.clock;
    let value;
    ${fields.map((plan) => fieldSource(plan, bindings)).join('\n')}
    value = object;
    ${rules.map((rule) => callSource(rule, 'depth', '', bindings)).join('\n')}
  }`;
  return generate(bindings.values, source);
}

/** Generates the loops of checks. */
export const CHECK_GENERATOR: CheckGenerator = {
  object: generatedCheck,
  list: (check, plain) =>
    generate(
      { check, plain },
      `function checkList(list, run, depth) {
        if (!Array.isArray(list)) return plain(list, run, depth);
        for (let index = 0; index < list.length && !run.stopped; index++) {
          const element = list[index];
          run.cursor.keys[depth] = index;
          if (typeof element === 'object' && element !== null) check(element, run, depth + 1);
        }
      }`,
    ),
};
