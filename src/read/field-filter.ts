import type { ValueType } from '../declare/value-type';
import type { Converter } from './converters';
import { advance, type FieldPattern, fits, type PatternStep } from './field-patterns';

/** What a binder says about fields by their paths. */
export interface FieldLists {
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

function keysNamedBy(progress: readonly Progress[]): string[] {
  const names = progress.map(({ pattern, at }) => pattern.segments[at]?.text ?? '*');
  return names.filter((name) => name !== '*');
}

/** How far each pattern has got at one position of a type. Used at set-up only. */
export class FieldFilter {
  readonly converter: Converter | undefined;
  readonly #required: boolean;
  readonly #lists: FieldLists;
  /** Whether a deny-list covers this position, and so all that lies beneath it. */
  readonly #denied: boolean;
  readonly #live: readonly Progress[];
  /** The allow-lists that have not yet allowed this position as a whole. */
  readonly #undecided: readonly FieldPattern[][];

  /** The filter at the root. */
  static of(lists: FieldLists): FieldFilter {
    const { allowed, disallowed, required, converters } = lists;
    const patterns = [...allowed.flat(), ...disallowed, ...required, ...converters.keys()];
    const live = patterns.map((pattern, id) => ({ id, pattern, at: 0 }));
    return new FieldFilter(lists, live, allowed, false);
  }

  private constructor(
    lists: FieldLists,
    progress: readonly Progress[],
    undecided: readonly FieldPattern[][],
    isInDenied: boolean,
  ) {
    const isDone = ({ pattern, at }: Progress): boolean => at === pattern.segments.length;
    const matched = progress.filter(isDone).map(({ pattern }) => pattern);
    const isMatched = (pattern: FieldPattern): boolean => matched.includes(pattern);
    this.#lists = lists;
    this.#live = progress.filter((entry) => !isDone(entry));
    this.#undecided = undecided.filter((list) => !list.some(isMatched));
    this.#denied = isInDenied || lists.disallowed.some(isMatched);
    this.#required = lists.required.some(isMatched);
    this.converter = matched.map((pattern) => lists.converters.get(pattern)).findLast(Boolean);
  }

  /** The filter one step further in, at a value of the given type. */
  into(step: PatternStep, type: ValueType): FieldFilter {
    const progress = this.#live.flatMap((entry) => {
      const at = advance(entry.pattern, entry.at, step);
      return at !== undefined && fits(entry.pattern, type, at) ? [{ ...entry, at }] : [];
    });
    return new FieldFilter(this.#lists, progress, this.#undecided, this.#denied);
  }

  /** Whether a value of the type is kept out here. A list is, if all its elements would be. */
  blocks(type: ValueType): boolean {
    const leadsFurther = (list: FieldPattern[]): boolean =>
      this.#live.some(({ pattern }) => list.includes(pattern));
    if (this.#denied || !this.#undecided.every(leadsFurther)) return true;
    return (
      type.kind === 'list' && this.into({ kind: 'element' }, type.element).blocks(type.element)
    );
  }

  /** Whether a value of the type must be sent here, for itself or for a field beneath it. */
  requires(type: ValueType): boolean {
    return this.#required || (type.kind !== 'list' && this.#requiresBeneath());
  }

  #requiresBeneath(): boolean {
    return this.#live.some(
      ({ pattern, at }) =>
        this.#lists.required.includes(pattern) &&
        pattern.segments.slice(at).every(({ text }) => !text.includes('*')),
    );
  }

  /** The map keys that a pattern names at this position. */
  get namedKeys(): string[] {
    return keysNamedBy(this.#live);
  }

  /** The map keys that a pattern of a required field names at this position. */
  get requiredKeys(): string[] {
    return keysNamedBy(this.#live.filter(({ pattern }) => this.#lists.required.includes(pattern)));
  }

  /** Equal for filters that treat all that lies beneath them alike. */
  get key(): string {
    const lists = this.#undecided.map((list) => this.#lists.allowed.indexOf(list));
    return `${this.#live.map(({ id, at }) => `${id}:${at}`).join()}|${lists.join()}|${this.#denied}`;
  }
}
