import { CheckPlanner } from './check-planner';
import { instanceCache, type Resolve } from './validator-instances';

/** `existing` objects may hold values of any type. Those that were just `bound` hold their declared types. */
export type CheckMode = 'existing' | 'bound';

const NO_RESOLVE = {};
const planners = new WeakMap<object, Record<CheckMode, CheckPlanner>>();

function createPlanners(resolve: Resolve | undefined): Record<CheckMode, CheckPlanner> {
  const shared = { instanceOf: instanceCache(resolve), codegen: false };
  const existing = new CheckPlanner({ ...shared, trusted: false, rules: new WeakMap() });
  const bound = new CheckPlanner({
    ...shared,
    trusted: true,
    rules: new WeakMap(),
    forExisting: existing,
  });
  return { existing, bound };
}

/** The planner for a `resolve` option. Routes share it, so each check is optimized only once. */
export function plannerFor(
  resolve: Resolve | undefined,
  mode: CheckMode,
  codegen = false,
): CheckPlanner {
  let byMode = planners.get(resolve ?? NO_RESOLVE);
  if (!byMode) planners.set(resolve ?? NO_RESOLVE, (byMode = createPlanners(resolve)));
  return codegen ? byMode[mode].generating : byMode[mode];
}
