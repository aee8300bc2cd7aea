import { plannerFor } from '../check/planners';
import { runCheck } from '../check/run-check';
import type { Errors } from '../errors/errors';
import { modelOf } from '../model/class-model';
import type { ValidationContext } from '../model/context';
import { warnOfForeignRules } from '../model/foreign-rules';
import { reachableClasses } from '../model/reachable';
import type { MaybePromise } from '../reflection/promises';
import type { Resolve } from '../rules/class-rules';
import { orderOf } from '../rules/group-order';
import { objectType } from '../types/object';
import { innermostType } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { classOfTarget, invoke, viewOf } from './invoke';
import type { AnyValidator, Validator } from './validator';

/** The validator that checks constraints. Every chain starts with it. */
export class BeanValidator implements Validator<unknown> {
  readonly name: string = 'the bean validator (all constraints)';
  readonly resolve: Resolve | undefined;

  constructor(resolve: Resolve | undefined) {
    this.resolve = resolve;
  }

  supports(): boolean {
    return true;
  }

  /** For a validator that delegates to this one. A chain runs its planned check instead. */
  validate(target: unknown, errors: Errors, context?: ValidationContext): MaybePromise {
    const view = viewOf(errors);
    const { run } = view;
    const node = view.locate('');
    const own = classOfTarget(node, target);
    const type = own ? objectType(own) : node.path.type;
    const { groups } = context ?? run.context;
    const check = plannerFor(this.resolve, run.root.view, 'existing').checkFor(
      type,
      orderOf(groups),
    );
    const validate = (): MaybePromise => runCheck(check, target, run, run.cursor.moveTo(node.path));
    // Through `invoke`, so that the run waits for async constraints even if the caller does not.
    const validator = { name: this.name, supports: () => true, validate };
    return invoke({ validator, object: node, type: undefined }, run, run.context);
  }
}

/** The bean validator that an app makes for itself, with `Validator.forConstraints`. */
export class AppBeanValidator extends BeanValidator {
  override validate(target: unknown, errors: Errors, context?: ValidationContext): MaybePromise {
    const type = classOfTarget(viewOf(errors).locate(''), target);
    if (type) warnOfForeignRules(type);
    return super.validate(target, errors, context);
  }
}

/** Whether a chain checks the constraints. */
export function hasBeanValidator(chain: readonly AnyValidator[]): boolean {
  return chain.some((validator) => validator instanceof BeanValidator);
}

/** A chain without those of the app's bean validators that would check the constraints again. */
export function withoutRepeatedChecks(chain: readonly AnyValidator[]): AnyValidator[] {
  const isBean = (validator: AnyValidator): boolean => validator instanceof BeanValidator;
  const isApps = (validator: AnyValidator): boolean => validator instanceof AppBeanValidator;
  const builtIn = chain.findIndex((validator) => isBean(validator) && !isApps(validator));
  const kept = builtIn === -1 ? chain.findIndex(isApps) : builtIn;
  return chain.filter((validator, index) => index === kept || !isApps(validator));
}

/** Whether the bean validator could find anything to check in a value of this type. */
export function mayHaveConstraints(type: ValueType): boolean {
  // A value without a declared type may be an instance of any class.
  const isOpen = (held: ValueType): boolean => innermostType(held).kind === 'unknown';
  return (
    isOpen(type) ||
    [...reachableClasses(type)].some((owner) => {
      const { constraints, fields } = modelOf(owner);
      return (
        constraints.length > 0 ||
        [...fields.values()].some(
          (field) => field.constraints.length > 0 || (field.cascade && isOpen(field.type)),
        )
      );
    })
  );
}
