import { FieldPath } from '../paths/field-path';
import type { Plan, Strategy } from '../plan/plan';
import type { Input } from '../run/input';
import type { Run } from '../run/run';
import { MERGE_PATCH } from './merge-patch';
import { hasChangingCode } from './side-effects';
import { copyStored, keepUndeclared } from './stored-copy';
import { Update } from './update';
import { updateCheck } from './update-check';

/** Binds a patch onto a copy of a stored object, and leaves that in the run. */
export type ApplyPatch = (input: Input, stored: unknown, run: Run) => Run;

/** How a plan applies patches. Stored values are not converted, so they may be of any type. */
export const UPDATES: Strategy = { mode: 'existing', merger: MERGE_PATCH, wrapCheck: updateCheck };

/** Makes the function that applies patches with a plan whose strategy is {@link UPDATES}. */
export function patcherFor(plan: Plan): ApplyPatch {
  const { type } = plan.root;
  const mayHaveSideEffects = hasChangingCode(type);
  return (input, stored, run) => {
    // Through a cycle, a patch of `deputy.role` can be one of `role`.
    const onCycle = (): void => void (update.mayHaveSideEffects = true);
    const update: Update = new Update(() => copyStored(stored, type, run.root.view, onCycle));
    update.mayHaveSideEffects = mayHaveSideEffects;
    run.baseline = update;
    const { target } = plan.bind(input, run);
    if (target && type.kind === 'oneOf' && update.isSent(FieldPath.of(run.root)))
      keepUndeclared(update.copyStored() as object, target, type.tag, run.root.view);
    return run;
  };
}
