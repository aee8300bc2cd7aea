import { warnOnce } from '../diagnostics/warnings';
import type { Errors } from '../errors/errors';
import { sourcesOf } from '../model/class-origins';
import { PLAIN_CONTEXT, type ValidationContext } from '../model/context';
import type { ValueNode } from '../paths/value-node';
import type { Class } from '../reflection/classes';
import {
  isDeclaredAsync,
  isThenable,
  markHandled,
  type MaybePromise,
} from '../reflection/promises';
import { ErrorsView, resultIn } from '../results/errors-view';
import type { ErrorsScope } from '../results/rejection';
import { ScopedErrors } from '../results/scoped-errors';
import { AsyncQueue } from '../run/async-queue';
import type { Run } from '../run/run';
import { assertCanWait } from '../run/waiting';
import { classOfValue } from '../types/queries';
import { UNKNOWN } from '../types/unknown';
import { type AnyValidator, nameOfValidator } from './validator';

/** Narrows `errors` to the library's implementation, the only one that knows its target. */
export function viewOf(errors: Errors): ErrorsView {
  const view = resultIn(errors);
  if (view instanceof ErrorsView) return view;
  throw new TypeError('This needs the Errors of a DataBinder, or a new BindingResult(target).');
}

/** The context of the validation that `errors` belongs to. A test's stand-in belongs to none. */
export function contextOfErrors(errors: Errors): ValidationContext {
  const view = resultIn(errors);
  return view instanceof ErrorsView ? view.run.context : PLAIN_CONTEXT;
}

/** The class whose validators apply to `target`, which a validator was given at this node. */
export function classOfTarget({ path, value }: ValueNode, target: unknown): Class | undefined {
  return classOfValue(value === target ? path.type : UNKNOWN, target);
}

/** Whether a validator supports a class that this one was made from. */
export function supportsSource(validator: AnyValidator, type: Class): boolean {
  return sourcesOf(type).some((source) => validator.supports(source));
}

/** Whether a validator supports a class, or one that it was made from with `partialOf` or the like. */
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
  /** The `Errors` of the delegating validator. Fields that it ignores are ignored here too. */
  readonly caller?: ErrorsView;
}

/** A function that returns a verdict or a message, and takes no `errors`, would pass everything. */
function warnOfPredicate(validator: AnyValidator, result: unknown): void {
  // One that takes `errors` may return a boolean by chance, as `isBad && errors.reject()` does.
  const type = typeof result;
  if ((type !== 'boolean' && type !== 'string') || validator.validate.length >= 2) return;
  warnOnce(
    validator,
    `The ${type} that ${nameOfValidator(validator)} returns is ignored. ` +
      'Report through its second argument, with errors.reject or errors.rejectValue.',
  );
}

/** Calls a validator with an `Errors` of its own. The run awaits its promise even if the caller does not. */
export function invoke(call: Call, run: Run, context: ValidationContext): MaybePromise {
  const { validator, object, type, base = object, nestedPath = '' } = call;
  if (run.synchronous && isDeclaredAsync(validator.validate)) {
    assertCanWait(run, nameOfValidator(validator));
  }
  const outer = call.caller?.derived;
  const derived = type && supportsSource(validator, type) ? [...(outer ?? []), object] : outer;
  const scope: ErrorsScope = { base, nestedPath, derived, finished: false };
  const returned = validator.validate(object.value as never, new ScopedErrors(run, scope), context);
  if (!isThenable(returned)) {
    scope.finished = true;
    warnOfPredicate(validator, returned);
    return undefined;
  }
  const { pending } = AsyncQueue.of(run);
  // A rejected promise stays in the set, so that the chain rethrows its error.
  const promise: Promise<void> = markHandled(
    Promise.resolve(returned).then((result) => {
      scope.finished = true;
      warnOfPredicate(validator, result);
      pending.delete(promise);
    }),
  );
  pending.add(promise);
  assertCanWait(run, nameOfValidator(validator));
  return promise;
}
