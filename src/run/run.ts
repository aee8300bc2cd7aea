import { ErrorList } from '../errors/error-list';
import { namesKey, resolveKeys } from '../errors/message-keys';
import type { RecordedError } from '../errors/object-error';
import { isSecret, secretsIn } from '../errors/secrets';
import { PLAIN_CONTEXT, type ValidationContext } from '../model/context';
import { PathCursor } from '../paths/cursor';
import type { FieldPath } from '../paths/field-path';
import type { Root } from '../paths/root';
import type { AsyncQueue } from './async-queue';
import type { Baseline } from './baseline';
import type { ErrorFilter } from './error-filter';
import type { HeldErrors } from './held-errors';
import { type Input, keysAsSent } from './input';
import type { SetterValues } from './setter-values';
import type { UnboundValues } from './unbound';
import type { Visits } from './visits';

/**
 * The state of binding and validating one input. Each job has an object of its own. Those that
 * valid input does not need are made on first use, which keeps a run cheap.
 */
export class Run {
  readonly root: Root;
  readonly cursor: PathCursor;
  context: ValidationContext = PLAIN_CONTEXT;
  input: Input | undefined = undefined;
  target: unknown = undefined;
  /** Set at the error limit or the depth limit. No more work is done. */
  stopped = false;
  /** The number of errors reported, duplicates included, so that a group sequence sees each. */
  failures = 0;
  /** Whether every object so far was bound without an error and passed the fast path's tests. */
  passedFastPath = true;
  /** Whether the caller cannot wait, so that an async rule must throw. */
  synchronous = false;
  /** What was sent but not bound. */
  unbound: UnboundValues | undefined = undefined;
  /** What was bound through setters. */
  setterValues: SetterValues | undefined = undefined;
  /** Set if the target began as a copy of the app's data. */
  baseline: Baseline | undefined = undefined;
  /** Set while errors are to pass through a filter. */
  errorFilter: ErrorFilter | undefined = undefined;
  /** The async rules and validators that are waiting or running. */
  queue: AsyncQueue | undefined = undefined;
  /** The objects being checked, in a graph that may have cycles. */
  visits: Visits | undefined = undefined;
  /** What getters and class rules threw, until it is known if their objects have other errors. */
  heldErrors: HeldErrors | undefined = undefined;
  /** Asked before each async rule or validator starts. Throws if the result is no longer wanted. */
  signal: { throwIfAborted(): void } | undefined = undefined;
  #errors: ErrorList | undefined = undefined;

  constructor(root: Root) {
    this.root = root;
    this.cursor = new PathCursor(root);
  }

  /** The errors so far. To only count them, `errorCount` is cheaper. */
  get errors(): ErrorList {
    return (this.#errors ??= new ErrorList(this.root.errorLimit));
  }

  get errorCount(): number {
    return this.#errors === undefined ? 0 : this.#errors.all.length;
  }

  /** Records an error, and stops the run at the error limit. */
  report(found: RecordedError): void {
    const error = this.errorFilter ? this.#filtered(found, this.errorFilter) : found;
    if (!error) return;
    this.failures++;
    this.passedFastPath = false;
    const { messageOf } = this.root;
    if (messageOf && namesKey(error))
      resolveKeys(error, (message) => messageOf(message, this.context));
    const outcome = this.errors.add(error);
    const { keys, root } = error.detail.path;
    if (outcome === 'full') this.stopped = true;
    if (outcome === 'added' && this.input?.sentIndices && root === this.root) {
      error.detail.sentKeys = keysAsSent(keys, this.input);
    }
  }

  #filtered(error: RecordedError, filter: ErrorFilter): RecordedError | undefined {
    const { path, anchor, rank } = error.detail;
    const isHeld = filter.holds({ path, anchor, rank, code: error.code }, () => this.report(error));
    return isHeld ? undefined : filter.rewrite(error);
  }

  /** The value that an error at a path may show, which is neither write-only nor the app's own data. */
  shown(path: FieldPath, value: unknown): unknown {
    const { baseline } = this;
    if (isSecret(path, value, this.input !== undefined)) return undefined;
    if (!baseline) return value;
    // A setter that has refused the client's value still holds the stored one.
    return baseline.isSent(path) && !this.errors.bindingErrorAt(path) ? value : undefined;
  }

  /** Whether another library's message quotes a value that must not be shown, an element or a secret of it. */
  quotesHidden(message: string, path: FieldPath, value: unknown): boolean {
    if (this.shown(path, value) !== undefined) return false;
    const parts = [value, secretsIn(path, value)]
      .flat()
      .filter((part) => part !== Object(part) && (part ?? '') !== '');
    return parts.some((part) => message.includes(String(part)));
  }

  /** A new run with what this one has bound, and none of its errors. */
  withoutErrors(root: Root): Run {
    const { context, input, target, unbound, setterValues, baseline } = this;
    return Object.assign(new Run(root), {
      context,
      input,
      target,
      unbound,
      setterValues,
      baseline,
    });
  }
}
