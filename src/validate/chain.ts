import { isPlainObject } from '../declare/class';
import type { Run } from '../errors/run';
import { BeanValidator, runCheck, settleGetters } from './bean-validator';
import { awaitPending, invoke, supports } from './invoke';
import { type Found, objectsAt } from './nested-objects';
import type { Check } from './object-check';
import { inTurn, type MaybePromise } from './turns';
import type { AnyValidator } from './validator';

function rootsOf(run: Run): Found[] {
  const object = { place: run.placeAt(0), value: run.target };
  const { type } = run.subject;
  const found = objectsAt(object, run, false);
  // An object literal can be the target itself, for a validator that supports `Object`.
  return type.kind === 'unknown' && isPlainObject(run.target)
    ? [{ object, type: Object }, ...found]
    : found;
}

/** Runs a validator on those of the objects that it supports, one at a time. */
export function validateEach(
  validator: AnyValidator,
  objects: readonly Found[],
  run: Run,
): MaybePromise {
  return inTurn(run, objects, ({ object, type }) => {
    if (!supports(validator, type)) return undefined;
    void invoke({ validator, object, type }, run, run.context);
    return awaitPending(run);
  });
}

/** Runs the validators in order on the run's target. `check` stands in for the bean validator. */
export function runChain(
  validators: readonly AnyValidator[],
  check: Check | undefined,
  run: Run,
): MaybePromise {
  const promise = inTurn(run, validators, (validator) =>
    validator instanceof BeanValidator
      ? runCheck(check, run.target, run, 0, false)
      : validateEach(validator, rootsOf(run), run),
  );
  return promise ? promise.then(() => settleGetters(run)) : settleGetters(run);
}
