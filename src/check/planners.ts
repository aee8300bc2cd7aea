import { getOrSet } from '../cache/get-or-set';
import type { ModelView } from '../model/model-view';
import type { Resolve } from '../rules/class-rules';
import { CheckPlanner } from './check-planner';

/** `existing` objects may hold values of any type. Those that were just `bound` hold their declared types. */
export type CheckMode = 'existing' | 'bound';

type Planners = Record<CheckMode, CheckPlanner>;

const NO_RESOLVE = {};
const byResolve = new WeakMap<object, (view: ModelView) => Planners>();

function plannersWith(resolve: Resolve | undefined): (view: ModelView) => Planners {
  const untrusted = { resolve, trusted: false, rules: new WeakMap() };
  const trusted = { resolve, trusted: true, rules: new WeakMap() };
  const byView = new WeakMap<ModelView, Planners>();
  return (view) =>
    getOrSet(byView, view, () => {
      const existing = new CheckPlanner({ ...untrusted, view });
      return { existing, bound: new CheckPlanner({ ...trusted, view, forExisting: existing }) };
    });
}

/** The planner for a `resolve` option and a view. Routes share it, so each check is optimized only once. */
export function plannerFor(
  resolve: Resolve | undefined,
  view: ModelView,
  mode: CheckMode,
): CheckPlanner {
  return getOrSet(byResolve, resolve ?? NO_RESOLVE, () => plannersWith(resolve))(view)[mode];
}
