/** An object on the way from the root, with the check that is running on it. */
export interface Visit {
  readonly check: unknown;
  readonly object: object;
  readonly parent: Visit | undefined;
}

/** Tracks a walk through a graph that may have cycles or shared objects. */
export class Visits {
  /** The innermost object that is being checked. */
  current: Visit | undefined = undefined;
  #passed: Map<unknown, Set<object>> | undefined = undefined;

  /** Whether the check is already running on the object, or has passed it before. */
  covers(check: unknown, object: object): boolean {
    if (this.#passed?.get(check)?.has(object)) return true;
    for (let visit = this.current; visit; visit = visit.parent) {
      if (visit.object === object && visit.check === check) return true;
    }
    return false;
  }

  /** Notes that the object need not be visited by this check again. */
  addPassed(check: unknown, object: object): void {
    const passed = (this.#passed ??= new Map<unknown, Set<object>>());
    passed.set(check, (passed.get(check) ?? new Set<object>()).add(object));
  }
}
