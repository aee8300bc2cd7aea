import { bindingOf, checkOf, contextOf, type Plan } from '../api/plan';
import { FieldPath } from '../paths/field-path';
import type { Bind } from '../read/bind-root';
import type { MaybePromise } from '../reflection/promises';
import type { Input } from '../run/input';
import { Run } from '../run/run';
import { runChain } from '../validators/chain';
import { MERGERS } from './merge-patch';
import { hasChangingCode } from './side-effects';
import { copyStored, keepUndeclared } from './stored-copy';
import { Update } from './update';
import { updateCheck } from './update-check';

/** Applies patches to stored objects, and validates the results, under a plan's configuration. */
export class UpdatePlan {
  readonly #plan: Plan;
  readonly #bind: Bind;
  readonly #hasChangingCode: boolean;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#bind = bindingOf(plan.config, { codegen: false, into: MERGERS });
    this.#hasChangingCode = hasChangingCode(plan.root.type);
  }

  /** Binds a patch onto a copy of the stored object. */
  bind(input: Input, stored: unknown): Run {
    const { root } = this.#plan;
    const run = new Run(root);
    // Through a cycle, a patch of `deputy.role` can be one of `role`.
    const onCycle = (): void => void (update.mayHaveSideEffects = true);
    const update: Update = new Update(() => copyStored(stored, root.type, onCycle));
    update.mayHaveSideEffects = this.#hasChangingCode;
    run.baseline = update;
    this.#bind(input, run);
    const { target } = run;
    if (target && root.type.kind === 'oneOf' && update.isSent(FieldPath.of(root)))
      keepUndeclared(update.copyStored() as object, target, root.type.tag);
    return run;
  }

  /** Runs the validator chain on the patched copy. */
  validate(run: Run, request?: object): MaybePromise {
    const { config } = this.#plan;
    run.context = contextOf(config, undefined, request);
    if (run.stopped || !run.baseline) return undefined;
    // Stored values are not converted, so they may be of any type.
    const check = checkOf(config, 'existing', run.context.groups);
    return runChain(config.validators, check && updateCheck(check), run);
  }
}
