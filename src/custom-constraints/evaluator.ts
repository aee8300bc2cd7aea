import { assertKnownKeys } from '../diagnostics/declaration-errors';
import type { Constraint, ConstraintValidator } from '../model/constraint';
import { exemptionOf } from '../model/constraint-fit';
import type { ConstraintContext, ValidationContext, Violation } from '../model/context';
import { isDeclaredAsync, isThenable } from '../reflection/promises';
import type { RuleSettings } from '../rules/class-rules';
import { applies } from '../rules/rule';
import { passes, preparedTest } from '../rules/value-test';
import { isOfKind } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import { instanceOf } from './validator-instances';

/** `true` for a pass. Otherwise the errors to report, or none for the default one. */
export type Evaluation = true | readonly Violation[];

/** Evaluates one use of a constraint. */
export interface Evaluator {
  readonly checksMissing: boolean;
  readonly async: boolean;
  readonly evaluate: (
    value: unknown,
    object: object,
    context: ValidationContext,
  ) => Evaluation | Promise<Evaluation>;
}

/** A failure without custom violations, for which the constraint's own error is reported. */
const DEFAULT_ERROR: Evaluation = [];

/** The properties are named, because spreading the context takes longer than most rules do. */
function contextFor(
  outer: ValidationContext & { readonly request?: object },
  object: object,
  addViolation: ConstraintContext['addViolation'],
): ConstraintContext {
  const { groups, clock, request } = outer;
  return request
    ? ({ groups, clock, request, object, addViolation } as ConstraintContext)
    : { groups, clock, object, addViolation };
}

function customEvaluator(
  constraint: Constraint,
  type: ValueType,
  settings: RuleSettings,
): Pick<Evaluator, 'async' | 'evaluate'> {
  const { definition, attributes } = constraint;
  const { validatedBy, types } = definition;
  const validator = validatedBy
    ? instanceOf(validatedBy, attributes, settings.resolve)
    : (definition as ConstraintValidator);
  const isExempt = type.kind === 'anyOf' ? exemptionOf(constraint, type) : undefined;
  const evaluationOf = (valid: unknown, violations: Violation[] | undefined): Evaluation => {
    // Other libraries return an error message, which would count as a pass here.
    if (valid && typeof valid === 'string') {
      throw new TypeError(
        `@${definition.name}: isValid must return a boolean. Give a text to addViolation.`,
      );
    }
    return violations ?? (valid ? true : DEFAULT_ERROR);
  };
  return {
    async: definition.async ?? isDeclaredAsync(validator.isValid),
    evaluate(value, object, outer) {
      if (isExempt?.(value)) return true;
      if (types && value !== undefined && value !== null && !isOfKind(types, value))
        return DEFAULT_ERROR;
      let violations: Violation[] | undefined;
      const context = contextFor(outer, object, (violation) => {
        assertKnownKeys('addViolation', violation, ['field', 'message', 'params']);
        (violations ??= []).push(violation);
      });
      const valid = validator.isValid(value, attributes, context);
      if (valid === true) return violations ?? true;
      return isThenable(valid)
        ? Promise.resolve(valid).then((late) => evaluationOf(late, violations))
        : evaluationOf(valid, violations);
    },
  };
}

/** Passes if all parts pass, and stops at the first that does not. */
function allOf(parts: readonly (readonly [Constraint, Evaluator])[]): Evaluator {
  const evaluateFrom = (
    start: number,
    ...args: Parameters<Evaluator['evaluate']>
  ): Evaluation | Promise<Evaluation> => {
    for (const [index, [constraint, evaluator]] of parts.entries()) {
      if (index < start || !applies(constraint, evaluator, ...args)) continue;
      const evaluation = evaluator.evaluate(...args);
      if (isThenable(evaluation)) {
        return evaluation.then((late) =>
          late === true ? evaluateFrom(index + 1, ...args) : DEFAULT_ERROR,
        );
      }
      if (evaluation !== true) return DEFAULT_ERROR;
    }
    return true;
  };
  return {
    checksMissing: parts.some(([, evaluator]) => evaluator.checksMissing),
    async: parts.some(([, evaluator]) => evaluator.async),
    evaluate: (...args) => evaluateFrom(0, ...args),
  };
}

/** The evaluators of a constraint: one, or two for a composition with both sync and async parts. */
export function evaluatorsOf(
  constraint: Constraint,
  type: ValueType,
  settings: RuleSettings,
): Evaluator[] {
  if (constraint.parts) {
    const parts = constraint.parts.flatMap((part) =>
      evaluatorsOf(part, type, settings).map((evaluator) => [part, evaluator] as const),
    );
    return [false, true]
      .map((async) => parts.filter(([, evaluator]) => evaluator.async === async))
      .filter((some) => some.length > 0)
      .map(allOf);
  }
  const checksMissing = constraint.definition.checksMissing ?? false;
  const valueTest = preparedTest(constraint, type, settings.trusted);
  if (!valueTest) return [{ checksMissing, ...customEvaluator(constraint, type, settings) }];
  const evaluate: Evaluator['evaluate'] = (value, _object, context) =>
    passes(valueTest, value, context.clock) ? true : DEFAULT_ERROR;
  return [{ checksMissing, async: false, evaluate }];
}
