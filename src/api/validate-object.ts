import { plannerFor } from '../check/planners';
import { isClassless } from '../check/classless';
import { orderOf } from '../check/group-order';
import { runCheck } from '../check/run-check';
import { lacksProperty } from '../declare/class-model';
import { classesOf, classOfValue } from '../declare/value-type';
import { warnOnce } from '../diagnostics/warnings';
import { assertFieldsExist, follow } from '../paths/value-node';
import { BindingResult, typeOfTarget } from '../results/binding-result';
import { Run } from '../run/run';
import { BinderConfig } from './binder-config';
import { DataBinder } from './data-binder';
import { ExistingTarget } from './existing-target';
import {
  assertOptions,
  mergeSettings,
  NO_OPTIONS,
  VALIDATION_OPTIONS,
  type ValidationOptions,
} from './options';
import { contextOf, rootOf } from './plan';

function binderFor<T extends object>(
  owner: string,
  target: T,
  options: ValidationOptions,
): DataBinder<T> {
  assertOptions(owner, options, VALIDATION_OPTIONS);
  const type = typeOfTarget(target);
  if (target instanceof Promise)
    throw new TypeError(`${owner} was given a promise. Await it first.`);
  if (type.kind === 'unknown' && !options.validators?.length && isClassless(target)) {
    const what = `${owner} was given a plain object, which has no constraints`;
    warnOnce(
      binderFor,
      `${what}. To check input against a class, use compile(Dto).bindSync(input).`,
    );
  }
  return new DataBinder<T>(new ExistingTarget(target, type) as T, options);
}

/**
 * Validates an existing object, or each object in a list. No types need to be declared.
 * @example
 * const result = await validate(order, { groups: [OnCreate] });
 */
export async function validate<T extends object>(
  target: T,
  options: ValidationOptions = NO_OPTIONS,
): Promise<BindingResult<T>> {
  return binderFor('validate', target, options).validate();
}

/** Validates an existing object, and throws if it meets an async rule. */
export function validateSync<T extends object>(
  target: T,
  options: ValidationOptions = NO_OPTIONS,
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
  pathText: (keyof T & string) | `${keyof T & string}${'.' | '['}${string}`,
  options: Omit<ValidationOptions, 'validators'> = {},
): Promise<BindingResult<T>> {
  assertOptions(
    'validateProperty',
    options,
    VALIDATION_OPTIONS.filter((name) => name !== 'validators'),
  );
  const config = new BinderConfig(typeOfTarget(target), mergeSettings([options]), {});
  const run = new Run(rootOf(config));
  run.target = target;
  run.context = contextOf(config);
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
  const check = plannerFor(options.resolve, 'existing').propertyCheck(type, key.property, order);
  await runCheck(check, parent.value, run, run.cursor.moveTo(parent.path));
  return new BindingResult(run);
}
