/** An object on the way from the root, with the check that is running on it. */
export interface Visit {
  readonly check: unknown;
  readonly object: object;
  readonly parent: Visit | undefined;
  /** How often the walk had turned back at a cycle when this visit began. */
  readonly cuts: number;
  /** How many visits had been cut short by then. */
  readonly cutShort: number;
}

/** Tracks a walk through a graph that may have cycles or shared objects. */
export class Visits {
  /** The innermost object that is being checked. */
  current: Visit | undefined = undefined;
  /** The objects that passed each check, and whether a cycle cut that visit short. */
  #passed: Map<unknown, Map<object, boolean>> | undefined = undefined;
  /** The visits that passed but were cut short, in the order in which they ended. */
  readonly #cutShort: Visit[] = [];
  #cuts = 0;

  /** Starts a visit, unless the check is running on the object or has passed it before. */
  enter(check: unknown, object: object): Visit | undefined {
    const wasCutShort = this.#passed?.get(check)?.get(object);
    if (wasCutShort === false) return undefined;
    if (wasCutShort || this.#isRunning(check, object)) {
      this.#cuts++;
      return undefined;
    }
    const { current: parent } = this;
    this.current = { check, object, parent, cuts: this.#cuts, cutShort: this.#cutShort.length };
    return this.current;
  }

  /** Ends a visit. An object that has passed is not visited by the same check again. */
  leave(visit: Visit, hasPassed: boolean): void {
    this.current = visit.parent;
    if (hasPassed) {
      const isCutShort = this.#cuts > visit.cuts;
      this.#passed ??= new Map();
      const passed = this.#passed.get(visit.check) ?? new Map<object, boolean>();
      this.#passed.set(visit.check, passed.set(visit.object, isCutShort));
      if (isCutShort) this.#cutShort.push(visit);
    } else if (this.#cutShort.length > visit.cutShort) {
      // These may lead back to this object, and so to its errors when they are reached another way.
      for (const { check, object } of this.#cutShort.splice(visit.cutShort))
        this.#passed?.get(check)?.delete(object);
    }
  }

  #isRunning(check: unknown, object: object): boolean {
    for (let visit = this.current; visit; visit = visit.parent) {
      if (visit.object === object && visit.check === check) return true;
    }
    return false;
  }
}
