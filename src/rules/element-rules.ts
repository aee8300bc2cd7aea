import { typeInScope, typeWithin } from '../model/constraint-fit';
import type { Run } from '../run/run';
import { entriesOf } from '../types/queries';
import { typeOfValue } from '../types/shapes';
import { isOfKind } from '../types/value-kinds';
import type { ValueType } from '../types/value-type';
import { conditionHolds, type Rule, type ValueRule } from './rule';

/** Applies `@Each` or `@Keys` rules to what a list or a map holds. */
export class ElementRules implements ValueRule {
  /** The rules for each element or key. */
  readonly valueRules: readonly ValueRule[];
  readonly #scope: 'each' | 'keys';
  readonly #type: ValueType;
  readonly #rules: readonly Rule[];

  constructor(scope: 'each' | 'keys', rules: readonly Rule[], type: ValueType, level: number) {
    this.#type = type;
    this.#scope = scope;
    this.#rules = rules;
    this.valueRules = valueRulesOf(rules, typeInScope(type, [scope]), level + 1);
  }

  apply(container: unknown, object: object, run: Run, depth: number): void {
    if (container === undefined || container === null) return;
    // The other members of an `anyOf` have no elements to check.
    if (this.#type.kind === 'anyOf' && !typeWithin(typeOfValue(this.#type, container), this.#scope))
      return;
    if (Array.isArray(container) && this.#scope === 'each') {
      for (let index = 0; index < container.length && !run.stopped; index++) {
        this.#visit(index, container[index], object, run, depth);
      }
    } else if (isOfKind(this.#scope === 'each' ? ['list', 'map'] : ['map'], container)) {
      for (const [key, element] of entriesOf(container)) {
        if (run.stopped) return;
        this.#visit(key, this.#scope === 'each' ? element : key, object, run, depth);
      }
    } else {
      // A Json field can hold anything. A value that is no list or map fails the element rules.
      for (const rule of this.#rules) {
        if (conditionHolds(rule.constraint, object, run.context)) rule.fail(container, run, depth);
      }
    }
  }

  #visit(key: number | string, value: unknown, object: object, run: Run, depth: number): void {
    if (run.unbound?.isPlaceholder(value)) return;
    run.cursor.keys[depth] = key;
    for (const rule of this.valueRules) rule.apply(value, object, run, depth + 1);
  }
}

/** A field's rules in order. Adjacent `@Each` rules share one loop, as do adjacent `@Keys` rules. */
export function valueRulesOf(rules: readonly Rule[], type: ValueType, level = 0): ValueRule[] {
  const scopeOf = (rule: Rule | undefined): 'each' | 'keys' | undefined =>
    rule?.constraint.scope[level];
  return rules.flatMap((rule, index): ValueRule[] => {
    const scope = scopeOf(rule);
    if (!scope) return [rule];
    if (scope === scopeOf(rules[index - 1])) return [];
    const end = rules.findIndex((other, at) => at > index && scopeOf(other) !== scope);
    return [new ElementRules(scope, rules.slice(index, end === -1 ? undefined : end), type, level)];
  });
}
