import { access, Bindings, generate } from '../codegen/generate';
import type { FieldModel } from '../declare/field-model';
import { membersOf } from '../declare/shapes';
import { isContainer } from '../declare/value-type';
import type { Class } from '../reflection/classes';
import type { Run } from '../run/run';
import { Unbound } from '../run/unbound';
import { readField } from './accessors';
import { skipsForMissingField } from './derived-rules';
import { Rule, type ValueRule } from './rule';
import { type GetterReader, SKIPPED } from './source-getters';
import { passesSource } from './value-test';

/** Checks an object, a list or a map, whose path is the first `depth` keys of the run's cursor. */
export type Check = (value: object, run: Run, depth: number) => void;

/** What is checked of one field. */
export interface FieldCheckPlan {
  readonly field: FieldModel;
  readonly isAccessor: boolean;
  /** Set for a getter that a derived class has from its source. */
  readonly readGetter: GetterReader | undefined;
  readonly valueRules: readonly ValueRule[];
  readonly nested: Check | undefined;
}

/** What is checked of one class, for one set of groups. */
export interface ObjectCheckPlan {
  readonly fields: readonly FieldCheckPlan[];
  readonly rules: readonly Rule[];
}

type Instance = Record<string, unknown>;

function readAccessor(
  { field, readGetter }: FieldCheckPlan,
  object: object,
  run: Run,
  depth: number,
): unknown {
  try {
    return readGetter ? readGetter(object, run) : readField(object, field.property, run);
  } catch (error) {
    const { computed, property, partial } = field;
    if (!computed || !skipsForMissingField(error, object, `The getter ${property}`, partial))
      (run.heldErrors ??= []).push({ path: run.cursor.pathAt(depth), error });
    return SKIPPED;
  }
}

const seesMissing = (rule: ValueRule): boolean => rule instanceof Rule && rule.checksMissing;

/** `partialOf` waives the rules of its source for an unsent field, but not those added later. */
const seesUnsent = (rule: ValueRule): boolean =>
  rule instanceof Rule && rule.checksMissing && !rule.constraint.fromPartial;

const seesIncomplete = (rule: ValueRule): boolean =>
  !(rule instanceof Rule) || rule.checksIncomplete;

function checkField(
  plan: FieldCheckPlan,
  unbound: Unbound | undefined,
  object: object,
  run: Run,
  depth: number,
): void {
  const { field, isAccessor, valueRules, nested } = plan;
  const value = unbound?.failed
    ? (unbound.container ?? SKIPPED)
    : isAccessor
      ? readAccessor(plan, object, run, depth)
      : (object as Instance)[field.property];
  if (value === SKIPPED) return;
  run.cursor.keys[depth] = field;
  for (const rule of value === undefined && field.partial
    ? valueRules.filter(seesUnsent)
    : valueRules) {
    // A null that was sent fails NotNull, although the field has kept its default.
    if (unbound === Unbound.NULL && seesMissing(rule)) rule.apply(null, object, run, depth + 1);
    if (!unbound?.failed || seesIncomplete(rule)) rule.apply(value, object, run, depth + 1);
  }
  if (nested && !unbound?.failed && typeof value === 'object' && value !== null)
    nested(value, run, depth + 1);
}

/** Checks an object by a plain loop. */
export function plainCheck({ fields, rules }: ObjectCheckPlan): Check {
  return (object, run, depth) => {
    if (run.unbound?.isPlaceholder(object)) return;
    const unbound = run.unbound?.fieldsOf(object);
    for (const plan of fields) {
      if (run.stopped) return;
      checkField(plan, unbound?.get(plan.field.property), object, run, depth);
    }
    for (const rule of rules) rule.apply(object, object, run, depth);
  };
}

/** Does what `plainCheck` does, unrolled, and leaves subclasses and binding errors to `slow`. */
export function generatedCheck(
  type: Class,
  { fields, rules }: ObjectCheckPlan,
  slow: Check,
): Check {
  const bindings = new Bindings({ Type: type, slow, checkField });
  const bind = (value: unknown): string => bindings.add(value);
  const forField = (plan: FieldCheckPlan): string => {
    if (plan.isAccessor) return `checkField(${bind(plan)}, undefined, object, run, depth);`;
    const enter = `run.cursor.keys[depth] = ${bind(plan.field)};`;
    const forRule = (rule: ValueRule): string => {
      const apply = `${enter} ${bind(rule)}.apply(value, object, run, depth + 1);`;
      if (!(rule instanceof Rule && rule.valueTest)) return apply;
      const test = `if (!(${passesSource(rule.valueTest, bindings, 'clock')})) { ${enter} ${bind(rule)}.fail(value, run, depth + 1); }`;
      // After a binding error a container may hold placeholders, and only `apply` looks for them.
      return membersOf(plan.field.type).some(isContainer)
        ? `if (run.unbound !== undefined) { ${apply} } else ${test}`
        : test;
    };
    const nested = plan.nested && `${enter} ${bind(plan.nested)}(value, run, depth + 1);`;
    const unsent = plan.field.partial ? plan.valueRules.filter(seesUnsent) : [];
    return `value = ${access('object', plan.field.property)};
      if (value !== undefined && value !== null) {
        ${plan.valueRules.map(forRule).join('\n')}
        ${nested ?? ''}
      } else if (${plan.field.partial ? 'value === null' : 'true'}) {
        ${plan.valueRules.filter(seesMissing).map(forRule).join('\n')}
      } ${unsent.length > 0 ? `else { ${unsent.map(forRule).join('\n')} }` : ''}`;
  };
  const source = `function checkObject(object, run, depth) {
    if (object.constructor !== Type || run.unbound?.fieldsOf(object) || run.unbound?.isPlaceholder(object)) {
      return slow(object, run, depth);
    }
    const clock = run.context.clock;
    let value;
    ${fields.map(forField).join('\n')}
    ${rules.map((rule) => `${bind(rule)}.apply(object, object, run, depth);`).join('\n')}
  }`;
  return generate(bindings.values, source);
}
