import { PathSet } from '../paths/path-map';

/** Why a field or an element did not get the value that was sent for it. */
export class Unbound {
  /** The input means `null`. */
  static readonly NULL: Unbound = new Unbound(false);
  /** The input failed to bind, and its error has been reported. */
  static readonly FAILED: Unbound = new Unbound(true);

  /** A list or a map in which some elements failed to bind. Their errors have been reported. */
  static incomplete(container: object): Unbound {
    return new Unbound(true, container);
  }

  private constructor(
    readonly failed: boolean,
    /** The elements that did bind, which are still validated. */
    readonly container?: object,
  ) {}
}

/** What binding tells validation about input that did not reach the target. */
export class UnboundValues {
  /** The paths that were sent, but blocked by a field list. */
  readonly suppressed: PathSet = new PathSet();
  readonly #fields = new Map<object, Map<string, Unbound>>();
  readonly #placeholders = new Set<unknown>();

  /** The record of a run, made on first use. */
  static of(run: { unbound: UnboundValues | undefined }): UnboundValues {
    return (run.unbound ??= new UnboundValues());
  }

  /** Whether some field or element is unbound. Blocked ones do not count: they keep defaults. */
  get affectsChecks(): boolean {
    return this.#fields.size > 0 || this.#placeholders.size > 0;
  }

  /** The unbound fields of an object, by property name. */
  fieldsOf(object: object): Map<string, Unbound> | undefined {
    return this.#fields.get(object);
  }

  addField(object: object, property: string, reason: Unbound): void {
    const fields = this.#fields.get(object) ?? new Map<string, Unbound>();
    this.#fields.set(object, fields.set(property, reason));
  }

  addPlaceholder(placeholder: object): void {
    this.#placeholders.add(placeholder);
  }

  /** Whether the value only keeps the position of an element that failed to bind. */
  isPlaceholder(value: unknown): boolean {
    return this.#placeholders.has(value);
  }
}
