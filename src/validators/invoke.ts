import type { ValidationContext } from '../declare/context';
import { sourcesOf } from '../declare/derived-classes';
import { classOfValue, UNKNOWN } from '../declare/value-type';
import type { Errors } from '../errors/errors';
import type { ValueNode } from '../paths/value-node';
import type { Class } from '../reflection/classes';
import {
  isDeclaredAsync,
  isThenable,
  markHandled,
  type MaybePromise,
} from '../reflection/promises';
import { type ErrorsScope, ErrorsView } from '../results/errors-view';
import { AsyncQueue } from '../run/async-queue';
import type { Run } from '../run/run';
import { assertCanWait } from '../run/waiting';
import { type AnyValidator, nameOfValidator } from './validator';

/** The library's own `Errors`, which are the only ones that know their target. */
export function viewOf(errors: Errors): ErrorsView {
  if (errors instanceof ErrorsView) return errors;
  throw new TypeError('This needs the Errors of a DataBinder, or a new BindingResult(target).');
}

/** The class whose validators apply to `target`, which a validator was given at `location`. */
export function classOfTarget({ path, value }: ValueNode, target: unknown): Class | undefined {
  return classOfValue(value === target ? path.type : UNKNOWN, target);
}

/** Whether a validator supports a class that this one was made from. */
export function supportsSource(validator: AnyValidator, type: Class): boolean {
  return sourcesOf(type).some((source) => validator.supports(source));
}

/** Whether a validator supports a class, or one that it was made from by `partialOf` and its kin. */
export function supports(validator: AnyValidator, type: Class): boolean {
  return validator.supports(type) || supportsSource(validator, type);
}

/** One call to a validator. */
export interface Call {
  readonly validator: AnyValidator;
  /** The object to validate, and where it is. */
  readonly object: ValueNode;
  readonly type: Class | undefined;
  /** What the validator's paths start from. By default, the object. */
  readonly base?: ValueNode;
  readonly nestedPath?: string;
  /** The view of the validator that delegates, whose left-out fields stay left out. */
  readonly caller?: ErrorsView;
}

/** Calls a validator with a view of its own. Its promise is tracked, so no caller can lose it. */
export function invoke(call: Call, run: Run, context: ValidationContext): MaybePromise {
  const { validator, object, type, base = object, nestedPath = '' } = call;
  if (run.synchronous && isDeclaredAsync(validator.validate)) {
    assertCanWait(run, nameOfValidator(validator));
  }
  const outer = call.caller?.derived;
  const derived = type && supportsSource(validator, type) ? [...(outer ?? []), object] : outer;
  const scope: ErrorsScope = { base, nestedPath, derived, finished: false };
  const returned = validator.validate(object.value as never, new ErrorsView(run, scope), context);
  if (!isThenable(returned)) {
    scope.finished = true;
    return undefined;
  }
  const { pending } = AsyncQueue.of(run);
  // One that fails stays in the set, so that the chain finds its error.
  const promise: Promise<void> = markHandled(
    Promise.resolve(returned).then(() => {
      scope.finished = true;
      pending.delete(promise);
    }),
  );
  pending.add(promise);
  assertCanWait(run, nameOfValidator(validator));
  return promise;
}
