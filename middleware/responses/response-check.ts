import { withClosedFields } from '../../src/access/access-view';
import { getOrSet } from '../../src/cache/get-or-set';
import type { CheckPlanner, RuleFilter } from '../../src/check/check-planner';
import { plannerFor } from '../../src/check/planners';
import { runCheck } from '../../src/check/run-check';
import { warnOnce } from '../../src/diagnostics/warnings';
import type { FieldModel } from '../../src/model/field-model';
import { Default } from '../../src/model/groups';
import { changedView, type ModelView } from '../../src/model/model-view';
import { reachableClasses } from '../../src/model/reachable';
import { adapterFor } from '../../src/plan/adapter';
import type { MergedSettings } from '../../src/plan/options';
import { baseContextOf, plainConfig, rootOf, withRequest } from '../../src/plan/plan-config';
import { hasOnlySetter } from '../../src/reflection/properties';
import { allRulesOf } from '../../src/rules/class-rules';
import { orderOf } from '../../src/rules/group-order';
import { Run } from '../../src/run/run';
import { UNCHECKED } from '../../src/schema/stated-rules';
import { readBack } from '../../src/serialize/read-back';
import { writtenView } from '../../src/serialize/written-fields';
import { aliasIn, innermostType } from '../../src/types/queries';
import type { ValueType } from '../../src/types/value-type';

/** Throws if written data breaks a constraint. `subject` starts the message. */
export type ResponseCheck = (data: unknown, request: object, subject: () => string) => void;

// `res.json` cannot wait, and a rule such as "this address is not taken" is about input anyway.
const WITHOUT_ASYNC: RuleFilter = {
  omitted: (rules) => new Set(allRulesOf(rules).filter(({ isAsync }) => isAsync)),
};

function warnOfAsyncRules(type: ValueType, planner: CheckPlanner): void {
  for (const owner of reachableClasses(type, planner.settings.view)) {
    for (const { constraint } of WITHOUT_ASYNC.omitted(planner.rulesOf(owner), UNCHECKED)) {
      const rule = `@${constraint.definition.name} of ${owner.name}`;
      warnOnce(owner, `validateResponses does not run ${rule}, since it is async.`);
    }
  }
}

/** A response has no file, and no value of a setter without a getter. Both count as write-only. */
function withUnwrittenClosed(view: ModelView): ModelView {
  return changedView(view, (model, owner) => {
    const isUnwritten = ({ property, type }: FieldModel): boolean =>
      innermostType(type).kind === 'file' || hasOnlySetter(owner.prototype as object, property);
    return [...model.fields.values()].some(isUnwritten)
      ? withClosedFields(model, isUnwritten)
      : model;
  });
}

const checkedViews = new WeakMap<ModelView, ModelView>();

/**
 * Plans the option `validateResponses`. The rules see the values that the written data stands for,
 * so a row's `'19.95'` is checked as the number that the client gets.
 */
export function planResponseCheck(
  type: ValueType,
  writing: ModelView,
  settings: MergedSettings,
): ResponseCheck {
  if (adapterFor(type, settings.adapter)) {
    throw new TypeError(
      "validateResponses cannot run class-validator's rules. Give this route validateResponses: false.",
    );
  }
  const view = getOrSet(checkedViews, writing, () => withUnwrittenClosed(writing));
  const planner = plannerFor(settings.resolve, view, 'existing').withFilter(WITHOUT_ASYNC);
  warnOfAsyncRules(type, planner);
  const check = planner.checkFor(type, orderOf([Default]));
  const typeRule = aliasIn(type)?.ruleFor(type, planner);
  const root = rootOf({ ...plainConfig(type, settings), view });
  const written = writtenView(view, undefined);
  return (data, request, subject) => {
    const run = new Run(root);
    run.target = readBack(type, data, written);
    run.context = withRequest(baseContextOf(settings), request);
    run.synchronous = true;
    typeRule?.apply(run.target, Object(run.target) as object, run, 0);
    void runCheck(check, run.target, run, 0);
    if (run.errorCount === 0) return;
    // A message may quote the value, so only the codes are given.
    const broken = run.errors.all.map(
      ({ code, detail: { path } }) => `${path.field || 'the value'} breaks ${code}`,
    );
    throw new TypeError(`${subject()}: ${broken.join(', ')}.`);
  };
}
