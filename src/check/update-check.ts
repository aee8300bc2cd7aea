import type { FieldModel } from '../declare/field-model';
import { defaultMessageOf } from '../errors/default-message';
import { createError, type RecordedError } from '../errors/object-error';
import { AsyncQueue } from '../run/async-queue';
import { Run } from '../run/run';
import { Update } from '../run/update';
import type { Check } from './object-check';

const keyOf = ({ code, detail: { path, anchor, rank } }: RecordedError): string =>
  JSON.stringify([path.field, anchor?.field, code, rank]);

/** False for the getters and class-level rules of a changed object, which may read what was sent. */
function isOnUnsentField({ detail }: RecordedError, update: Update): boolean {
  const key = update.firstUnsent(detail.anchor ?? detail.path);
  return key !== undefined && !(key as Partial<FieldModel>).computed;
}

/** Moves an error from an entry of a map to the map, if only the stored object knows its key. */
function withoutStoredKeys(error: RecordedError, update: Update): RecordedError {
  const { detail } = error;
  const path = update.shownPath(detail.path);
  if (path === detail.path) return error;
  const args = [path.label, ...(error.arguments?.slice(1) ?? [])];
  const message = defaultMessageOf(detail.wording, path.label, args, undefined);
  return createError({ ...detail, path }, undefined, args, message);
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
      for (const error of onUnsent)
        if (!old.has(keyOf(error))) run.report(withoutStoredKeys(error, update));
    });
  };
}
