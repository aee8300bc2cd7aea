import { isExactInDouble } from '../formats/number-text';
import { getOwn } from '../reflection/properties';
import type { NumberSource } from '../types/type-def';

// Sixteen digits, or an exponent. What follows that tells it from the `4e1` in a UUID.
const MAY_BE_INEXACT = /\d[\d.]{15}|\d[eE][+-]?\d+(?:[\s,\]}]|$)/;
const QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.eE+-]*/g;

/** What the texts say about their numbers. */
interface Digits {
  /** Each parsed object or list, with a copy in which the long numbers are strings. */
  readonly copies: Map<unknown, unknown>;
  /** The texts that are one number. Two that round to the same one cannot be told apart. */
  readonly lone: Map<number, string | undefined>;
  readonly rounded: Set<number>;
}

/** Puts quotes around each number that a double may not hold. The text must be valid JSON. */
function quoteLongNumbers(text: string, rounded: Set<number>): string {
  let inString = false;
  return text.replace(QUOTE_OR_NUMBER, (token) => {
    if (token === '"') inString = !inString;
    if (inString || !MAY_BE_INEXACT.test(token)) return token;
    if (!isExactInDouble(token)) rounded.add(Number(token));
    return `"${token}"`;
  });
}

function pairUp(value: unknown, copy: unknown, copies: Digits['copies']): void {
  if (typeof value !== 'object' || value === null || typeof copy !== 'object') return;
  copies.set(value, copy);
  const keys = Array.isArray(value) ? value.keys() : Object.keys(value);
  for (const key of keys) pairUp(getOwn(value, key), getOwn(copy, key), copies);
}

/**
 * The digits of the numbers in parsed JSON. `JSON.parse` rounds in silence, and on Node 20 shows a
 * reviver no source. So the texts are kept, and parsed a second time only if a reader asks.
 */
export class JsonNumbers implements NumberSource {
  readonly #parsed: (readonly [text: string, value: unknown])[] = [];
  #known: Digits | undefined;

  /** Takes a text, with what `JSON.parse` has made of it. Its depth must have been checked. */
  add(text: string, value: unknown): this {
    this.#parsed.push([text, value]);
    return this;
  }

  isRounded(number: number): boolean {
    return this.#digits.rounded.has(number);
  }

  textOf(number: number, holder: unknown, key: string | number): string | undefined {
    const { copies, lone } = this.#digits;
    if (!copies.has(holder)) return lone.get(number);
    const written = getOwn(copies.get(holder), key);
    // A converter may have put another number there.
    return Number(written) === number ? String(written) : undefined;
  }

  get #digits(): Digits {
    if (this.#known) return this.#known;
    const digits: Digits = { copies: new Map(), lone: new Map(), rounded: new Set() };
    const { copies, lone, rounded } = digits;
    for (const [text, value] of this.#parsed) {
      if (!MAY_BE_INEXACT.test(text)) continue;
      const copy: unknown = JSON.parse(quoteLongNumbers(text, rounded));
      if (typeof value !== 'number') pairUp(value, copy, copies);
      else lone.set(value, lone.has(value) && lone.get(value) !== copy ? undefined : String(copy));
    }
    return (this.#known = digits);
  }
}
