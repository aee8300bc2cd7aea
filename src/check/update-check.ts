import type { FieldModel } from '../declare/field-model';
import type { RecordedError } from '../errors/object-error';
import { AsyncQueue } from '../run/async-queue';
import { Run } from '../run/run';
import { Update } from '../run/update';
import type { Check } from './object-check';

const keyOf = ({ code, detail: { path, anchor, rank } }: RecordedError): string =>
  JSON.stringify([path.field, anchor?.field, code, rank]);

/** A getter or a class-level rule of a changed object may be about what was sent, so it is not one. */
function isOnUnsentField({ detail }: RecordedError, update: Update): boolean {
  const key = update.firstUnsent(detail.anchor ?? detail.path);
  return key !== undefined && !(key as Partial<FieldModel>).computed;
}

/** The errors that the stored object has without the patch. */
async function storedErrors(check: Check, run: Run, update: Update): Promise<Set<string>> {
  const found = new Set<string>();
  const stored = new Run(run.root);
  stored.context = run.context;
  stored.input = run.input;
  stored.target = update.copyStored();
  stored.update = new Update(update.copyStored);
  // No error is recorded, so that neither the error limit nor a group sequence hides a later one.
  stored.update.intercept = (error) => found.add(keyOf(error)).size > 0;
  check(stored.target as object, stored, 0);
  await stored.queue?.runTasks();
  return found;
}

/**
 * Checks a stored object that has been patched, and forgives what it already broke in the fields
 * that were not sent. The unpatched object is checked only if such a field has an error.
 */
export function updateCheck(check: Check, update: Update): Check {
  return (value, run, depth) => {
    const onUnsent: RecordedError[] = [];
    update.intercept = (error) => isOnUnsentField(error, update) && onUnsent.push(error) > 0;
    check(value, run, depth);
    AsyncQueue.of(run).add(async () => {
      update.intercept = undefined;
      if (onUnsent.length === 0) return;
      const old = await storedErrors(check, run, update);
      for (const error of onUnsent) if (!old.has(keyOf(error))) run.report(error);
    });
  };
}
