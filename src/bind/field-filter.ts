import type { ValueType } from '../declare/value-type';
import type { Converter } from './converters';
import { advance, type FieldPattern, fits, type Step } from './field-patterns';

/** What a binder says about fields by their paths. */
export interface FieldRules {
  /** A field is bound only if every one of these lists allows it. */
  readonly allowed: FieldPattern[][];
  readonly disallowed: FieldPattern[];
  readonly required: FieldPattern[];
  readonly converters: Map<FieldPattern, Converter>;
}

interface Progress {
  readonly id: number;
  readonly pattern: FieldPattern;
  readonly at: number;
}

/** How far each pattern has got at one position of a type. Used at set-up only. */
export class FieldFilter {
  readonly blocked: boolean;
  readonly required: boolean;
  readonly converter: Converter | undefined;
  readonly #rules: FieldRules;
  readonly #live: readonly Progress[];
  /** The allow-lists that have not yet allowed this position as a whole. */
  readonly #undecided: readonly FieldPattern[][];

  /** The filter at the root. */
  static of(rules: FieldRules): FieldFilter {
    const { allowed, disallowed, required, converters } = rules;
    const patterns = [...allowed.flat(), ...disallowed, ...required, ...converters.keys()];
    const live = patterns.map((pattern, id) => ({ id, pattern, at: 0 }));
    return new FieldFilter(rules, live, allowed, true);
  }

  private constructor(
    rules: FieldRules,
    progress: readonly Progress[],
    undecided: readonly FieldPattern[][],
    isRoot = false,
  ) {
    const isDone = ({ pattern, at }: Progress): boolean => at === pattern.segments.length;
    const matched = progress.filter(isDone).map(({ pattern }) => pattern);
    const isMatched = (pattern: FieldPattern): boolean => matched.includes(pattern);
    this.#rules = rules;
    this.#live = progress.filter((entry) => !isDone(entry));
    this.#undecided = undecided.filter((list) => !list.some(isMatched));
    const leadsFurther = (list: FieldPattern[]): boolean =>
      this.#live.some(({ pattern }) => list.includes(pattern));
    this.blocked =
      !isRoot && (rules.disallowed.some(isMatched) || !this.#undecided.every(leadsFurther));
    this.required = rules.required.some(isMatched);
    this.converter = matched.map((pattern) => rules.converters.get(pattern)).findLast(Boolean);
  }

  /** The filter one step further in, at a value of the given type. */
  into(step: Step, type: ValueType): FieldFilter {
    const progress = this.#live.flatMap((entry) => {
      const at = advance(entry.pattern, entry.at, step);
      return at !== undefined && fits(entry.pattern, type, at) ? [{ ...entry, at }] : [];
    });
    return new FieldFilter(this.#rules, progress, this.#undecided);
  }

  /** Whether a required field lies beneath this position. */
  get requiresBeneath(): boolean {
    return this.#live.some(
      ({ pattern, at }) =>
        this.#rules.required.includes(pattern) &&
        pattern.segments
          .slice(at)
          .every(({ text, bracketed }) => !bracketed && !text.includes('*')),
    );
  }

  /** The map keys that a pattern names at this position. */
  get namedKeys(): string[] {
    const names = this.#live.map(({ pattern, at }) => pattern.segments[at]?.text ?? '*');
    return names.filter((name) => name !== '*');
  }

  /** Equal for filters that treat all that lies beneath them alike. */
  get key(): string {
    const lists = this.#undecided.map((list) => this.#rules.allowed.indexOf(list));
    return `${this.#live.map(({ id, at }) => `${id}:${at}`).join()}|${lists.join()}`;
  }
}
