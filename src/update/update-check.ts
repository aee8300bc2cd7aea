import type { Check } from '../check/object-check';
import { defaultMessageOf } from '../errors/default-message';
import { createError, type RecordedError } from '../errors/object-error';
import type { FieldModel } from '../model/field-model';
import type { FieldPath } from '../paths/field-path';
import type { PathKey } from '../paths/path-keys';
import { AsyncQueue } from '../run/async-queue';
import type { ErrorFilter, ErrorSite } from '../run/error-filter';
import { Run } from '../run/run';
import { PathTree } from './path-tree';
import { Update } from './update';

interface HeldAtPath {
  /** The step of a group sequence in which the first error at or beneath this path was held. */
  step: number;
  /** The errors exactly here, each as {@link nameOf} gives it. */
  errors: Set<string>;
}

const nameOf = ({ anchor, code, rank }: ErrorSite): string =>
  `${anchor?.keys.length} ${rank} ${code}`;

/** Holds back the errors of the fields that a patch has left as they were. */
class UnchangedFieldErrors implements ErrorFilter {
  readonly #update: Update;
  readonly #byPath = new PathTree<HeldAtPath>();
  readonly #held: (readonly [ErrorSite, () => void])[] = [];
  /** The true paths of the errors that were moved, where the run's own list does not show them. */
  readonly #moved = new PathTree<{ hasError: boolean }>();
  #step = 0;
  #isReleasing = false;

  constructor(update: Update) {
    this.#update = update;
  }

  get isEmpty(): boolean {
    return this.#held.length === 0;
  }

  holds(site: ErrorSite, report: () => void): boolean {
    const key = this.#update.firstUnchanged((site.anchor ?? site.path).keys);
    // The getters and class-level rules of a changed object may read what was sent.
    if (this.#isReleasing || key === undefined || (key as Partial<FieldModel>).computed)
      return false;
    let node = this.#byPath;
    for (const one of site.path.keys) (node = node.add(one)).data.step ??= this.#step;
    (node.data.errors ??= new Set()).add(nameOf(site));
    this.#held.push([site, report]);
    return true;
  }

  /** Moves an error from an entry of a map to the map, if only the stored object knows its key. */
  rewrite(error: RecordedError): RecordedError {
    const { detail } = error;
    const path = this.#update.shownPath(detail.path);
    if (path === detail.path) return error;
    detail.path.keys.reduce((node, key) => node.add(key), this.#moved).data.hasError = true;
    const args = [path.label, ...(error.arguments?.slice(1) ?? [])];
    const message = defaultMessageOf(detail.wording, path.label, args, undefined);
    return createError({ ...detail, path }, undefined, args, message);
  }

  guards({ keys }: FieldPath, isClassLevel: boolean): boolean {
    const held = this.#heldAt(keys, keys.length);
    const moved = keys.length > 0 ? this.#moved.find(keys)?.data : undefined;
    return (isClassLevel ? (held?.errors ?? moved?.hasError) : (held ?? moved)) !== undefined;
  }

  /** A sequence goes on after a held error, but its later groups leave that field alone. */
  skips(keys: readonly PathKey[], depth: number): boolean {
    return (this.#heldAt(keys, depth)?.step ?? this.#step) < this.#step;
  }

  nextStep(): void {
    this.#step++;
  }

  /** Reports the held errors that `forgiven` does not hold too. */
  release(forgiven: UnchangedFieldErrors, run: Run): void {
    this.#isReleasing = true;
    for (const [site, report] of this.#held) {
      if (run.stopped) return;
      if (!forgiven.#byPath.find(site.path.keys)?.data.errors?.has(nameOf(site))) report();
    }
  }

  /** A changed value has to pass all its rules, so an error in an unchanged part guards none. */
  #heldAt(keys: readonly PathKey[], depth: number): Partial<HeldAtPath> | undefined {
    const node = this.#byPath.find(keys, depth);
    return node && this.#update.isUnchanged(keys, depth) ? node.data : undefined;
  }
}

/** For the stored object, of which only the fields that the patch has not changed matter. */
class StoredErrors extends UnchangedFieldErrors {
  readonly #update: Update;

  constructor(update: Update) {
    super(update);
    this.#update = update;
  }

  /** No error is recorded, so that neither the error limit nor a group sequence hides a later one. */
  override holds(site: ErrorSite, report: () => void): boolean {
    super.holds(site, report);
    return true;
  }

  override skips(keys: readonly PathKey[], depth: number): boolean {
    return !this.#update.isUnchanged(keys, depth) || super.skips(keys, depth);
  }
}

/** The errors that the stored object has without the patch. */
async function storedErrors(check: Check, run: Run): Promise<StoredErrors> {
  const update = Update.of(run);
  const errors = new StoredErrors(update);
  const stored = new Run(run.root);
  stored.context = run.context;
  stored.input = run.input;
  stored.target = update.copyStored();
  stored.baseline = new Update(update.copyStored);
  stored.errorFilter = errors;
  check(stored.target as object, stored, 0);
  await stored.queue?.runTasks();
  return errors;
}

/**
 * Checks a stored object that has been patched, and forgives what it already broke in the fields
 * that have not changed. The unpatched object is checked only if such a field has an error.
 */
export function updateCheck(check: Check): Check {
  return (value, run, depth) => {
    const held = new UnchangedFieldErrors(Update.of(run));
    run.errorFilter = held;
    check(value, run, depth);
    AsyncQueue.of(run).add(async () => {
      if (!held.isEmpty) held.release(await storedErrors(check, run), run);
      run.errorFilter = undefined;
    });
  };
}
