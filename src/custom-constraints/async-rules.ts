import { defaultMessageOf } from '../errors/default-message';
import { createError } from '../errors/object-error';
import type { Wording } from '../messages/resolvable';
import type { FieldPath } from '../paths/field-path';
import type { MaybePromise } from '../reflection/promises';
import { AsyncQueue } from '../run/async-queue';
import type { Run } from '../run/run';

const TOO_MANY_CALLS: Wording = { code: 'bodyTooLarge' };

/** A rule that can be started once its turn has come. */
interface AsyncRule {
  start(value: unknown, object: object, run: Run, path: FieldPath): MaybePromise;
}

/** An async rule that waits for its turn on one value. A long list has one for each element. */
class WaitingRule {
  constructor(
    readonly rule: AsyncRule,
    readonly value: unknown,
    readonly object: object,
    readonly run: Run,
    readonly path: FieldPath,
  ) {}

  start(): MaybePromise {
    return this.rule.start(this.value, this.object, this.run, this.path);
  }
}

/** Whether the value is in a list that is too long. If so, notes that it was left unchecked. */
export function skipsElement(run: Run, path: FieldPath): boolean {
  const error = run.errors.tooLongAround(path);
  if (!error) return false;
  error.detail.hasUncheckedElements = true;
  // The value has not passed, so a sequence must not go on to its next group.
  run.failures++;
  return true;
}

/** Has a rule wait for the synchronous ones. Refuses a request that needs too many such calls. */
export function enqueueRule(
  rule: AsyncRule,
  value: unknown,
  object: object,
  run: Run,
  depth: number,
): void {
  const path = run.cursor.pathAt(depth);
  if (run.errorCount > 0 && skipsElement(run, path)) return;
  const queue = AsyncQueue.of(run);
  if (++queue.ruleCalls <= (run.root.asyncLimit ?? Infinity))
    return queue.add(new WaitingRule(rule, value, object, run, path));
  const root = run.cursor.pathAt(0);
  const args = [root.label];
  const message = defaultMessageOf(TOO_MANY_CALLS, root.label, args, undefined);
  const detail = { path: root, origin: 'binding', wording: TOO_MANY_CALLS } as const;
  run.report(createError(detail, undefined, args, message));
  run.stopped = true;
}
