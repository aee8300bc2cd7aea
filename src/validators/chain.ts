import type { Check } from '../check/object-check';
import { rethrowHeldErrors, runCheck } from '../check/run-check';
import type { MaybePromise } from '../reflection/promises';
import { isPlainObject } from '../reflection/properties';
import type { Run } from '../run/run';
import { forEachInOrder } from '../run/waiting';
import { BeanValidator } from './bean-validator';
import { invoke, supports } from './invoke';
import { type FoundObject, objectsAt } from './nested-objects';
import type { AnyValidator } from './validator';

function rootsOf(run: Run): FoundObject[] {
  const object = { path: run.cursor.pathAt(0), value: run.target, setterValues: run.setterValues };
  const { type } = run.root;
  const found = objectsAt(object, run, false);
  // An object literal can be the target itself, for a validator that supports `Object`.
  return type.kind === 'unknown' && isPlainObject(run.target)
    ? [{ object, type: Object }, ...found]
    : found;
}

/** Runs a validator on those of the objects that it supports, one at a time. */
export function validateEach(
  validator: AnyValidator,
  objects: readonly FoundObject[],
  run: Run,
): MaybePromise {
  return forEachInOrder(run, objects, ({ object, type }) => {
    if (!supports(validator, type)) return undefined;
    void invoke({ validator, object, type }, run, run.context);
    return run.queue?.awaitPending();
  });
}

/** Runs the validators in order on the run's target. `check` runs as the bean validator. */
export function runChain(
  validators: readonly AnyValidator[],
  check: Check | undefined,
  run: Run,
): MaybePromise {
  const promise = forEachInOrder(run, validators, (validator) =>
    validator instanceof BeanValidator
      ? runCheck(check, run.target, run, 0, false)
      : validateEach(validator, rootsOf(run), run),
  );
  return promise ? promise.then(() => rethrowHeldErrors(run)) : rethrowHeldErrors(run);
}
