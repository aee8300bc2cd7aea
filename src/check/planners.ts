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
  const untrusted = { instanceOf, trusted: false, rules: new WeakMap() };
  const existing = new CheckPlanner({ ...untrusted, codegen: false });
  const bound = { instanceOf, trusted: true, rules: new WeakMap(), forExisting: existing };
  return {
    existing,
    generatedExisting: new CheckPlanner({ ...untrusted, codegen: true }),
    bound: new CheckPlanner({ ...bound, codegen: false }),
    generated: new CheckPlanner({ ...bound, codegen: true }),
    afterFastPath: new CheckPlanner({ ...bound, codegen: true, isAfterFastPath: true }),
  };
}

/** The planner for a `resolve` option. Routes share it, so each check is optimized only once. */
export function plannerFor(resolve: Resolve | undefined, mode: CheckMode): CheckPlanner {
  let byMode = planners.get(resolve ?? NO_RESOLVE);
  if (!byMode) planners.set(resolve ?? NO_RESOLVE, (byMode = createPlanners(resolve)));
  return byMode[mode];
}
