import { canGenerate } from '../reflection/generate';

/** When a plan is made with generated code: after this many uses with plain loops. */
export const GENERATE = {
  atSetUp: -1,
  /** Generating takes several times as long as planning, and many routes never get a request. */
  atFirstUse: 0,
  /** Generating takes about as long as it saves over this many uses. */
  whenUsedOften: 100,
} as const;

/** A generator of code, and when to use it. */
export interface Generation<G> {
  readonly after: number;
  /** Gives `undefined` where the runtime forbids generated code. */
  generator(): G | undefined;
  /** Set once an attempt has been refused, so that the plan's other steps make none. */
  wasRefused?: boolean;
}

/** Uses a generator after so many uses of the plain loops. */
export function generation<G>(generator: G, after: number): Generation<G> {
  return { after, generator: () => (canGenerate() ? generator : undefined) };
}

/** Something that is planned with plain loops, which finds every mistake, and later with generated code. */
export class Planned<T, G = unknown> {
  readonly #plan: (generator?: G) => T;
  readonly #generation: Generation<G> | undefined;
  #current: T | undefined;
  /** `-1` once there is nothing left to wait for. */
  #usesLeft: number;

  constructor(plan: (generator?: G) => T, generation: Generation<G> | undefined) {
    this.#plan = plan;
    this.#generation = generation;
    const first = plan(generation?.after === GENERATE.atSetUp ? generation.generator() : undefined);
    // A plan that would be replaced before its first use is not kept, which shortens start-up.
    this.#current = generation?.after === GENERATE.atFirstUse ? undefined : first;
    this.#usesLeft = generation?.after ?? -1;
  }

  /** The plan for one use. */
  use(): T {
    if (this.#usesLeft >= 0 && this.#usesLeft-- === 0) this.#replan();
    return this.#current as T;
  }

  #replan(): void {
    const generation = this.#generation as Generation<G>;
    try {
      const generator = generation.wasRefused ? undefined : generation.generator();
      if (generator) return void (this.#current = this.#plan(generator));
    } catch (error) {
      // A host may let code be generated only while the program starts.
      if (!(error instanceof EvalError)) {
        this.#usesLeft = 0;
        throw error;
      }
      generation.wasRefused = true;
    }
    this.#current ??= this.#plan();
  }
}
