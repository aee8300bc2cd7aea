import { updateCheck } from '../check/update-check';
import { FieldPath } from '../paths/field-path';
import { MERGERS } from '../read/merge-patch';
import type { Bind } from '../read/bind-root';
import { copyStored, keepUndeclared } from '../read/stored-copy';
import type { MaybePromise } from '../reflection/promises';
import type { Input } from '../run/input';
import { Run } from '../run/run';
import { Update } from '../run/update';
import { runChain } from '../validators/chain';
import { bindingOf, checkOf, contextOf, type Plan } from './plan';

/** Applies patches to stored objects, and validates the results, under a plan's configuration. */
export class UpdatePlan {
  readonly #plan: Plan;
  readonly #bind: Bind;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#bind = bindingOf(plan.config, { codegen: false, mergers: MERGERS });
  }

  /** Binds a patch onto a copy of the stored object. */
  bind(input: Input, stored: unknown): Run {
    const { root } = this.#plan;
    const run = new Run(root);
    run.update = new Update(() => copyStored(stored, root.type));
    this.#bind(input, run);
    const { target, update } = run;
    if (target && root.type.kind === 'oneOf' && update.isReplaced(FieldPath.of(root)))
      keepUndeclared(update.copyStored() as object, target, root.type.tag);
    return run;
  }

  /** Runs the validator chain on the patched copy. */
  validate(run: Run, request?: object): MaybePromise {
    const { config } = this.#plan;
    run.context = contextOf(config, undefined, request);
    if (run.stopped || !run.update) return undefined;
    // Stored values are not converted, so they may be of any type.
    const check = checkOf(config, 'existing', run.context.groups);
    return runChain(config.validators, check && updateCheck(check, run.update), run);
  }
}
