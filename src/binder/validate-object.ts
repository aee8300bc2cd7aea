import { lacksProperty } from '../declare/class-model';
import { warnOnce } from '../declare/mistakes';
import { classOfValue } from '../declare/value-type';
import { BindingResult, typeOfTarget } from '../errors/binding-result';
import { assertFieldsExist, follow } from '../errors/location';
import { Run } from '../errors/run';
import { runCheck } from '../validate/bean-validator';
import { plannerFor } from '../validate/check-planner';
import { isClassless } from '../validate/classless';
import { orderOf } from '../validate/selection';
import { DataBinder } from './data-binder';
import {
  assertOptions,
  mergeSettings,
  VALIDATION_OPTIONS,
  type ValidationOptions,
} from './options';
import { contextOf, subjectOf } from './plan';
import { Setup } from './setup';

function binderFor<T extends object>(
  owner: string,
  target: T,
  options: ValidationOptions,
): DataBinder<T> {
  assertOptions(owner, options, VALIDATION_OPTIONS);
  typeOfTarget(target);
  if (target instanceof Promise)
    throw new TypeError(`${owner} was given a promise. Await it first.`);
  if (!options.validators?.length && isClassless(target)) {
    const what = `${owner} was given a plain object, which has no constraints`;
    warnOnce(
      binderFor,
      `${what}. To check input against a class, use compile(Dto).bindSync(input).`,
    );
  }
  return new DataBinder<T>(target, options);
}

/**
 * Validates an existing object, or each object in a list. No types need to be declared.
 * @example
 * const result = await validate(order, { groups: [OnCreate] });
 */
export async function validate<T extends object>(
  target: T,
  options: ValidationOptions = {},
): Promise<BindingResult<T>> {
  return binderFor('validate', target, options).validate();
}

/** Validates an existing object, and throws if it meets an async rule. */
export function validateSync<T extends object>(
  target: T,
  options: ValidationOptions = {},
): BindingResult<T> {
  return binderFor('validateSync', target, options).validateSync();
}

/**
 * Checks the constraints of one field, such as `name` or `address.city`, and not what lies beneath.
 * @example
 * const result = await validateProperty(user, 'name');
 */
export async function validateProperty<T extends object>(
  target: T,
  path: (keyof T & string) | `${keyof T & string}${'.' | '['}${string}`,
  options: Omit<ValidationOptions, 'validators'> = {},
): Promise<BindingResult<T>> {
  assertOptions(
    'validateProperty',
    options,
    VALIDATION_OPTIONS.filter((name) => name !== 'validators'),
  );
  const setup = new Setup(typeOfTarget(target), mergeSettings([options]), {});
  const run = new Run(subjectOf(setup));
  run.target = target;
  run.context = contextOf(setup);
  const root = { place: run.placeAt(0), value: target };
  const location = follow(root, path);
  assertFieldsExist(root, location);
  const { parent } = location;
  const key = location.place.keys.at(-1);
  const type = parent && classOfValue(parent.place.type, parent.value);
  if (
    !parent ||
    !type ||
    typeof key !== 'object' ||
    lacksProperty(type, key.property, parent.value)
  ) {
    throw new TypeError(`validateProperty: "${path}" is not a field of an object with a class.`);
  }
  const order = orderOf(run.context.groups);
  const check = plannerFor(options.resolve, 'existing').propertyCheck(type, key.property, order);
  await runCheck(check, parent.value, run, run.moveTo(parent.place));
  return new BindingResult(run);
}
