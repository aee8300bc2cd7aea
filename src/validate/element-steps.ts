import { isOfKind } from '../declare/value-kinds';
import { entriesOf } from '../declare/value-type';
import type { Run } from '../errors/run';
import { isWanted } from './judge';
import type { Rule, Step } from './rule';

/** Applies `@Each` or `@Keys` rules to what a list or a map holds. */
class ElementStep implements Step {
  readonly #reaches: 'each' | 'keys';
  readonly #rules: readonly Rule[];
  readonly #steps: readonly Step[];

  constructor(reaches: 'each' | 'keys', rules: readonly Rule[], level: number) {
    this.#reaches = reaches;
    this.#rules = rules;
    this.#steps = stepsOf(rules, level + 1);
  }

  apply(container: unknown, object: object, run: Run, depth: number): void {
    if (container === undefined || container === null) return;
    if (Array.isArray(container) && this.#reaches === 'each') {
      for (let index = 0; index < container.length && !run.stopped; index++) {
        this.#visit(index, container[index], object, run, depth);
      }
    } else if (isOfKind(this.#reaches === 'each' ? ['list', 'map'] : ['map'], container)) {
      for (const [key, element] of entriesOf(container)) {
        if (run.stopped) return;
        this.#visit(key, this.#reaches === 'each' ? element : key, object, run, depth);
      }
    } else {
      // A Json field can hold anything, and what has no elements cannot pass their rules.
      for (const rule of this.#rules) {
        if (isWanted(rule.constraint, object, run.context)) rule.fail(container, run, depth);
      }
    }
  }

  #visit(key: number | string, value: unknown, object: object, run: Run, depth: number): void {
    if (run.marks !== undefined && run.isPlaceholder(value)) return;
    run.path[depth] = key;
    for (const step of this.#steps) step.apply(value, object, run, depth + 1);
  }
}

/** The steps for a field's rules, in their order. Neighbours that reach alike share one loop. */
export function stepsOf(rules: readonly Rule[], level = 0): Step[] {
  const reachOf = (rule: Rule | undefined): 'each' | 'keys' | undefined =>
    rule?.constraint.scope[level];
  return rules.flatMap((rule, index): Step[] => {
    const reaches = reachOf(rule);
    if (!reaches) return [rule];
    if (reaches === reachOf(rules[index - 1])) return [];
    const end = rules.findIndex((other, at) => at > index && reachOf(other) !== reaches);
    return [new ElementStep(reaches, rules.slice(index, end === -1 ? undefined : end), level)];
  });
}
