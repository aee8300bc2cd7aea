import { plannerFor } from '../check/planners';
import { orderOf } from '../check/group-order';
import { runCheck } from '../check/run-check';
import type { Resolve } from '../check/validator-instances';
import type { ValidationContext } from '../declare/context';
import { objectType } from '../declare/value-type';
import type { Errors } from '../errors/errors';
import type { MaybePromise } from '../reflection/promises';
import { classOfTarget, viewOf } from './invoke';
import type { Validator } from './validator';

/** The validator that checks constraints. Every chain starts with it. */
export class BeanValidator implements Validator<unknown> {
  readonly name: string = 'the bean validator (all constraints)';
  readonly #resolve: Resolve | undefined;

  constructor(resolve: Resolve | undefined) {
    this.#resolve = resolve;
  }

  supports(): boolean {
    return true;
  }

  /** For a validator that delegates to this one. A chain runs its planned check instead. */
  validate(target: unknown, errors: Errors, context?: ValidationContext): MaybePromise {
    const view = viewOf(errors);
    const node = view.locate('');
    const own = classOfTarget(node, target);
    const type = own ? objectType(own) : node.path.type;
    const { groups } = context ?? view.run.context;
    const check = plannerFor(this.#resolve, 'existing').checkFor(type, orderOf(groups));
    return runCheck(check, target, view.run, view.run.cursor.moveTo(node.path));
  }
}
