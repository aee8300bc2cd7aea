import { CheckPlanner } from './check-planner';
import { instanceCache, type Resolve } from './validator-instances';

/**
 * `existing` objects may hold values of any type, and those that were just `bound` hold their
 * declared types. Both are checked by plain loops, and `generatedExisting` and `generated` do the
 * same with generated code. `afterFastPath` leaves out the rules that the readers have tested.
 */
export type CheckMode = 'existing' | 'generatedExisting' | 'bound' | 'generated' | 'afterFastPath';

const NO_RESOLVE = {};
const planners = new WeakMap<object, Record<CheckMode, CheckPlanner>>();

function createPlanners(resolve: Resolve | undefined): Record<CheckMode, CheckPlanner> {
  const instanceOf = instanceCache(resolve);
  const existing = new CheckPlanner({ instanceOf, trusted: false, codegen: false });
  const bound = { instanceOf, trusted: true, forExisting: existing };
  const generated = new CheckPlanner({ ...bound, codegen: true });
  return {
    existing,
    generatedExisting: new CheckPlanner({ instanceOf, trusted: false, codegen: true }),
    bound: new CheckPlanner({ ...bound, codegen: false }),
    generated,
    afterFastPath: new CheckPlanner({ ...bound, codegen: true, afterFastPathOf: generated }),
  };
}

/** The planner for a `resolve` option. Routes share it, so each check is optimized only once. */
export function plannerFor(resolve: Resolve | undefined, mode: CheckMode): CheckPlanner {
  let byMode = planners.get(resolve ?? NO_RESOLVE);
  if (!byMode) planners.set(resolve ?? NO_RESOLVE, (byMode = createPlanners(resolve)));
  return byMode[mode];
}
