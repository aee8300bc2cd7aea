import { access, Bindings, generate } from '../codegen/generate';
import type { Class } from '../declare/class';
import type { ClassModel } from '../declare/class-model';
import { readsLeftOut } from '../declare/derived-classes';
import type { FieldModel } from '../declare/field-model';
import { isContainer } from '../declare/value-type';
import { type Failure, PLACEHOLDER, type Run } from '../errors/run';
import { Rule, type Step } from './rule';

/** Checks a value that is there, at the first `depth` steps of the run's path. */
export type Check = (value: object, run: Run, depth: number) => void;

/** What is checked of one field. */
export interface FieldPlan {
  readonly field: FieldModel;
  readonly isAccessor: boolean;
  readonly steps: readonly Step[];
  readonly nested: Check | undefined;
}

/** What is checked of one class, for one selection of groups. */
export interface ObjectPlan {
  readonly model: ClassModel;
  readonly fields: readonly FieldPlan[];
  readonly rules: readonly Rule[];
}

type Instance = Record<string, unknown>;
const SKIPPED = Symbol('skipped');

function readAccessor(
  model: ClassModel,
  field: FieldModel,
  object: object,
  run: Run,
  depth: number,
): unknown {
  const read = (watched: object): unknown => Reflect.get(object, field.property, watched);
  if (field.computed && readsLeftOut(model, object, read)) return SKIPPED;
  try {
    const value = (object as Instance)[field.property];
    // A field called `valueOf` that was never set is missing, whatever it inherits.
    return field.property in Object.prototype && typeof value === 'function' ? undefined : value;
  } catch (error) {
    (run.thrown ??= []).push({ place: run.placeAt(depth), error });
    return SKIPPED;
  }
}

const seesMissing = (step: Step): boolean => step instanceof Rule && step.checksMissing;

/** `partialOf` waives the rules of its source for an unsent field, but not those added later. */
const seesUnsent = (step: Step): boolean =>
  step instanceof Rule && step.checksMissing && !step.constraint.fromSource;

const seesRemains = (step: Step): boolean => !(step instanceof Rule) || step.checksRemains;

function checkField(
  model: ClassModel,
  { field, isAccessor, steps, nested }: FieldPlan,
  mark: Failure | null | undefined,
  object: object,
  run: Run,
  depth: number,
): void {
  const value = mark
    ? (mark.remains ?? SKIPPED)
    : isAccessor
      ? readAccessor(model, field, object, run, depth)
      : (object as Instance)[field.property];
  if (value === SKIPPED) return;
  run.path[depth] = field;
  for (const step of value === undefined && field.partial ? steps.filter(seesUnsent) : steps) {
    // A null that was sent fails NotNull, although the field has kept its default.
    if (mark === null && seesMissing(step)) step.apply(null, object, run, depth + 1);
    if (!mark || seesRemains(step)) step.apply(value, object, run, depth + 1);
  }
  if (nested && !mark && typeof value === 'object' && value !== null) nested(value, run, depth + 1);
}

/** Checks an object by a plain loop. */
export function plainCheck({ model, fields, rules }: ObjectPlan): Check {
  return (object, run, depth) => {
    const marks = run.marks?.get(object);
    if (marks === PLACEHOLDER) return;
    for (const plan of fields) {
      if (run.stopped) return;
      checkField(model, plan, marks?.get(plan.field.property), object, run, depth);
    }
    for (const rule of rules) rule.apply(object, object, run, depth);
  };
}

/** Does what `plainCheck` does, unrolled, and leaves other classes and marked objects to `slow`. */
export function generatedCheck(
  type: Class,
  { model, fields, rules }: ObjectPlan,
  slow: Check,
): Check {
  const bindings = new Bindings({ Type: type, model, slow, checkField });
  const bind = (value: unknown): string => bindings.add(value);
  const forField = (plan: FieldPlan): string => {
    if (plan.isAccessor) return `checkField(model, ${bind(plan)}, undefined, object, run, depth);`;
    const enter = `run.path[depth] = ${bind(plan.field)};`;
    const forStep = (step: Step): string => {
      const apply = `${enter} ${bind(step)}.apply(value, object, run, depth + 1);`;
      if (!(step instanceof Rule && step.test)) return apply;
      const test = `if (${bind(step.test)}(value, clock) !== true) { ${enter} ${bind(step)}.fail(value, run, depth + 1); }`;
      // A container may hold placeholders, which `apply` keeps from the test.
      return isContainer(plan.field.type)
        ? `if (run.marks !== undefined) { ${apply} } else ${test}`
        : test;
    };
    const nested = plan.nested && `${enter} ${bind(plan.nested)}(value, run, depth + 1);`;
    const unsent = plan.field.partial ? plan.steps.filter(seesUnsent) : [];
    return `value = ${access('object', plan.field.property)};
      if (value !== undefined && value !== null) {
        ${plan.steps.map(forStep).join('\n')}
        ${nested ?? ''}
      } else if (${plan.field.partial ? 'value === null' : 'true'}) {
        ${plan.steps.filter(seesMissing).map(forStep).join('\n')}
      } ${unsent.length > 0 ? `else { ${unsent.map(forStep).join('\n')} }` : ''}`;
  };
  const source = `function checkObject(object, run, depth) {
    if (object.constructor !== Type || (run.marks !== undefined && run.marks.has(object))) {
      return slow(object, run, depth);
    }
    const clock = run.context.clock;
    let value;
    ${fields.map(forField).join('\n')}
    ${rules.map((rule) => `${bind(rule)}.apply(object, object, run, depth);`).join('\n')}
  }`;
  return generate(bindings.values, source);
}
