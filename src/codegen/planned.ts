import { canGenerate } from './generate';

/** When a plan is made with generated code: after this many uses with plain loops. */
export const GENERATE = {
  atSetUp: -1,
  /** Generating takes several times as long as planning, and many routes never get a request. */
  atFirstUse: 0,
  /** Generating takes about as long as it saves over this many uses. */
  whenUsedOften: 100,
  never: Infinity,
} as const;

/** Something that is planned with plain loops, which finds every mistake, and later with generated code. */
export class Planned<T> {
  readonly #plan: (codegen: boolean) => T;
  #current: T;
  /** `-1` once there is nothing left to wait for. */
  #usesLeft: number;

  constructor(plan: (codegen: boolean) => T, when: number) {
    this.#plan = plan;
    this.#current = plan(when === GENERATE.atSetUp && canGenerate());
    this.#usesLeft = when === GENERATE.never ? -1 : when;
  }

  /** The plan that was last used. Reading it does not count as a use. */
  get current(): T {
    return this.#current;
  }

  /** The plan for one use. */
  use(): T {
    if (this.#usesLeft >= 0 && this.#usesLeft-- === 0) this.#generate();
    return this.#current;
  }

  #generate(): void {
    try {
      if (canGenerate()) this.#current = this.#plan(true);
    } catch (error) {
      // A host may let code be generated only while the program starts.
      if (!(error instanceof EvalError)) throw error;
    }
  }
}
