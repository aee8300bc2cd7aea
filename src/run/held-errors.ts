import type { FieldPath } from '../paths/field-path';
import { PathMap } from '../paths/path-map';
import type { Run } from './run';

/**
 * What getters and class-level rules threw, until it is known whether their objects have errors
 * that explain it: `this.name.length` throws for a missing name, which `@NotNull` reports.
 */
export class HeldErrors {
  readonly #held: { readonly path: FieldPath; readonly error: unknown }[] = [];
  readonly #paths = new PathMap<true>();
  readonly #countByDepth: number[] = [];
  readonly #run: Run;

  /** The record of a run, made on first use. */
  static of(run: Run): HeldErrors {
    return (run.heldErrors ??= new HeldErrors(run));
  }

  private constructor(run: Run) {
    this.#run = run;
  }

  /** Holds the first error of the object at a path. */
  add(path: FieldPath, error: unknown): void {
    const site = { path, code: undefined };
    if (this.#run.errorFilter?.holds(site, () => this.add(path, error))) return;
    const count = this.#countByDepth[path.depth] ?? 0;
    // An error explains one object at each depth, so one more than the limit is sure to be left.
    if (count > path.root.errorLimit || this.#paths.get(path)) return;
    this.#countByDepth[path.depth] = count + 1;
    this.#paths.set(path, true);
    this.#held.push({ path, error });
  }

  /** Throws the first error that nothing explains. */
  rethrow({ errors }: Run): void {
    const fault = errors.truncated
      ? undefined
      : this.#held.find(({ path }) => !errors.hasWithin(path));
    if (fault) throw fault.error;
  }
}
