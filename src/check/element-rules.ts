import { isOfKind } from '../declare/value-kinds';
import { entriesOf } from '../declare/value-type';
import type { Run } from '../run/run';
import { isWanted } from './evaluator';
import type { Rule, ValueRule } from './rule';

/** Applies `@Each` or `@Keys` rules to what a list or a map holds. */
class ElementRules implements ValueRule {
  readonly #reaches: 'each' | 'keys';
  readonly #rules: readonly Rule[];
  readonly #valueRules: readonly ValueRule[];

  constructor(reaches: 'each' | 'keys', rules: readonly Rule[], level: number) {
    this.#reaches = reaches;
    this.#rules = rules;
    this.#valueRules = valueRulesOf(rules, level + 1);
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
    if (run.unbound?.isPlaceholder(value)) return;
    run.cursor.keys[depth] = key;
    for (const rule of this.#valueRules) rule.apply(value, object, run, depth + 1);
  }
}

/** The steps for a field's rules, in their order. Neighbours that reach alike share one loop. */
export function valueRulesOf(rules: readonly Rule[], level = 0): ValueRule[] {
  const reachOf = (rule: Rule | undefined): 'each' | 'keys' | undefined =>
    rule?.constraint.scope[level];
  return rules.flatMap((rule, index): ValueRule[] => {
    const reaches = reachOf(rule);
    if (!reaches) return [rule];
    if (reaches === reachOf(rules[index - 1])) return [];
    const end = rules.findIndex((other, at) => at > index && reachOf(other) !== reaches);
    return [new ElementRules(reaches, rules.slice(index, end === -1 ? undefined : end), level)];
  });
}
