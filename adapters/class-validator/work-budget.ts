import { entriesOf, reportRefusal, type Run } from '../../src/extension-api';
import type { AdaptedProperty } from './adapted-class';

/** The budget under the default `bodyBytes`. A lower limit does not make it smaller. */
const LEAST_BUDGET = 1024 * 1024;

/** What the two libraries spend on each part of an input, in units of roughly half a microsecond. */
export const COST = {
  element: 0.5,
  list: 1,
  key: 3,
  object: 6,
  /** class-transformer compares each key of an object with each other, as `@ArrayUnique` does. */
  pairs: (count: number): number => (count * count) / 200,
  instance: 16,
  check: 10,
  property: 3,
  rule: 2,
  nestedElement: 8,
} as const;

const budgets = new WeakMap<Run, WorkBudget>();

/**
 * Bounds the work that one input causes in class-transformer and class-validator. Neither can be
 * stopped once it runs, and 1 MiB of `{},` or of distinct keys would keep them busy for seconds.
 */
export class WorkBudget {
  /** The objects of the input that are known to be within the depth limit. */
  readonly withinDepth: Set<object> = new Set();
  readonly #run: Run;
  #left: number;

  /** The budget of a run, which grows with `limits.bodyBytes`. */
  static of(run: Run, maxBytes: number): WorkBudget {
    let budget = budgets.get(run);
    if (!budget) budgets.set(run, (budget = new WorkBudget(run, Math.max(maxBytes, LEAST_BUDGET))));
    return budget;
  }

  private constructor(run: Run, size: number) {
    this.#run = run;
    this.#left = size;
  }

  get isSpent(): boolean {
    return this.#left < 0;
  }

  /** Whether the work may be done. If not, the whole input is refused. */
  spend(cost: number): boolean {
    this.#left -= cost;
    if (this.isSpent) reportRefusal(this.#run, { code: 'bodyTooLarge' });
    return !this.isSpent;
  }

  /** Pays for class-validator's check of one object. */
  spendOnRules(
    properties: Iterable<AdaptedProperty>,
    valueOf: (property: AdaptedProperty) => unknown,
  ): boolean {
    let cost: number = COST.check;
    for (const property of properties) cost += costOfRules(property, valueOf(property));
    return this.spend(cost);
  }
}

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.length;
  return value instanceof Set || value instanceof Map ? value.size : 0;
}

/** The elements that `@ValidateNested` visits, which include those of lists within lists. */
function countElements(value: unknown): number {
  let count = 0;
  const lists = new Set(sizeOf(value) > 0 ? [value as object] : []);
  for (const list of lists) {
    count += sizeOf(list);
    for (const [, element] of entriesOf(list))
      if (sizeOf(element) > 0) lists.add(element as object);
  }
  return count;
}

function costOfRules({ rules, isNested, isOptional }: AdaptedProperty, value: unknown): number {
  if (isOptional && (value === undefined || value === null)) return COST.property;
  const size = sizeOf(value);
  let cost = COST.property + (isNested && size > 0 ? countElements(value) * COST.nestedElement : 0);
  for (const { each, name } of rules) {
    cost += COST.rule + (each ? size * COST.element : 0);
    if (name === 'arrayUnique') cost += COST.pairs(size);
  }
  return cost;
}
