import { isClassless } from '../check/classless';
import { plannerFor } from '../check/planners';
import { runCheck } from '../check/run-check';
import { warnOnce } from '../diagnostics/warnings';
import { lacksProperty, modelOf } from '../model/class-model';
import { assertFieldsExist, follow } from '../paths/value-node';
import {
  assertOptions,
  DEFAULT_SETTINGS,
  mergeSettings,
  NO_OPTIONS,
  VALIDATION_OPTIONS,
  type ValidationOptions,
} from '../plan/options';
import { contextOf, plainConfig, rootOf } from '../plan/plan-config';
import type { MaybePromise } from '../reflection/promises';
import { BindingResult, typeOfTarget } from '../results/binding-result';
import { orderOf } from '../rules/group-order';
import { Run } from '../run/run';
import { classesOf, classOfValue } from '../types/queries';
import { BinderConfig } from './binder-config';
import { sharedPlan, startShared } from './shared-plan';

function runChainOn(
  owner: string,
  target: object,
  options: ValidationOptions,
  synchronous: boolean,
): readonly [Run, MaybePromise] {
  assertOptions(owner, options, VALIDATION_OPTIONS);
  const type = typeOfTarget(target);
  if (target instanceof Promise)
    throw new TypeError(`${owner} was given a promise. Await it first.`);
  if (type.kind === 'unknown' && !options.validators?.length && isClassless(target)) {
    const what = `${owner} was given a plain object, which has no constraints`;
    warnOnce(
      runChainOn,
      `${what}. To check input against a class, use compile(Dto).bindSync(input).`,
    );
  }
  const settings = options === NO_OPTIONS ? DEFAULT_SETTINGS : mergeSettings([options]);
  const config = options.validators && new BinderConfig(type, settings, {});
  config?.addValidators(options.validators ?? []);
  const plan = sharedPlan(type, config?.settings ?? settings, 'checked');
  const run = startShared(plan, settings);
  run.target = target;
  run.context = contextOf(settings);
  run.synchronous = synchronous;
  const promise = plan.validate(run, config?.validators);
  run.synchronous = false;
  return [run, promise];
}

/**
 * Validates an existing object, or each object in a list. No types need to be declared.
 *
 * It follows only decorated fields, and copes with cycles. An invalid object is reported under each
 * path that leads to it. If it fails only an async rule, it is reported under the first path alone.
 * @example
 * const result = await validate(order, { groups: [OnCreate] });
 */
export async function validate<T extends object>(
  target: T,
  options: ValidationOptions = NO_OPTIONS,
): Promise<BindingResult<T>> {
  const [run, promise] = runChainOn('validate', target, options, false);
  if (promise) await promise;
  return new BindingResult(run);
}

/** Validates an existing object, and throws if it meets an async rule. */
export function validateSync<T extends object>(
  target: T,
  options: ValidationOptions = NO_OPTIONS,
): BindingResult<T> {
  return new BindingResult(runChainOn('validateSync', target, options, true)[0]);
}

/**
 * Checks the constraints of one field, such as `name` or `address.city`, and not what lies beneath.
 * @example
 * const result = await validateProperty(user, 'name');
 */
export async function validateProperty<T extends object>(
  target: T,
  pathText: (keyof T & string) | `${keyof T & string}${'.' | '['}${string}`,
  options: Omit<ValidationOptions, 'validators'> = {},
): Promise<BindingResult<T>> {
  assertOptions(
    'validateProperty',
    options,
    VALIDATION_OPTIONS.filter((name) => name !== 'validators'),
  );
  const settings = mergeSettings([options]);
  const run = new Run(rootOf(plainConfig(typeOfTarget(target), settings)));
  run.target = target;
  run.context = contextOf(settings);
  const root = { path: run.cursor.pathAt(0), value: target };
  const node = follow(root, pathText);
  assertFieldsExist(root, node);
  const { parent } = node;
  const key = node.path.keys.at(-1);
  const type = parent && classOfValue(parent.path.type, parent.value);
  // A union may hold nothing, or a member without this field.
  if (parent && !type && classesOf(parent.path.type).length > 0 && typeof key === 'object')
    return new BindingResult(run);
  if (
    !parent ||
    !type ||
    typeof key !== 'object' ||
    lacksProperty(type, key.property, parent.value)
  ) {
    throw new TypeError(
      `validateProperty: "${pathText}" is not a field of an object with a class.`,
    );
  }
  const order = orderOf(run.context.groups);
  const check = plannerFor(options.resolve, modelOf, 'existing').propertyCheck(
    type,
    key.property,
    order,
  );
  await runCheck(check, parent.value, run, run.cursor.moveTo(parent.path));
  return new BindingResult(run);
}
