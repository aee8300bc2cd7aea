import { type Generation, generation } from '../cache/planned';
import type { CheckPlanner } from '../check/check-planner';
import type { Check } from '../check/object-check';
import type { Settings } from '../plan/options';
import type { ValidationContext } from '../model/context';
import type { CodeGenerator } from '../plan/plan';
import type { PlanConfig } from '../plan/plan-config';
import { orderOf } from '../rules/group-order';
import { BeanValidator } from '../validators/bean-validator';
import { AFTER_FAST_PATH, type FastPath, planFastPath } from './fast-path';
import { CHECK_GENERATOR } from './generated-checks';
import { readerGenerator } from './generated-readers';

/** The tests that readers make, and the check of what is then left. */
function fastPathOf(
  { type, validators, typeConverters, filter, extension }: PlanConfig,
  planner: CheckPlanner,
  { groups, clock }: ValidationContext,
): { tests: FastPath; rest: Check | undefined } | undefined {
  // The fast path checks values while readers bind them. It would miss the objects that a converter
  // or an extension makes, and any change by a validator that runs before the bean validator.
  const lastCheck = validators.findLastIndex((validator) => validator instanceof BeanValidator);
  if (typeConverters?.length || filter?.hasConverters || extension || lastCheck !== 0)
    return undefined;
  const order = orderOf(groups);
  const tests = planFastPath(type, order, planner, clock);
  return tests && { tests, rest: planner.withFilter(AFTER_FAST_PATH).checkFor(type, order) };
}

const GENERATOR: CodeGenerator = {
  checks: CHECK_GENERATOR,
  readers(config, planner, context) {
    const fastPath = context && fastPathOf(config, planner.withGenerator(CHECK_GENERATOR), context);
    return {
      generator: readerGenerator(fastPath?.tests),
      afterFastPath: fastPath && { check: fastPath.rest },
    };
  },
};

/** Has a plan generate its code after so many uses, unless the option `codegen` is `false`. */
export function codeGeneration(
  { codegen }: Settings,
  after: number,
): Generation<CodeGenerator> | undefined {
  return codegen === false ? undefined : generation(GENERATOR, after);
}
