import { classOfInstance } from '../reflection/classes';

/**
 * Writes one value, whose path is the first `depth` keys of the cursor. Throws a `TypeError` if the
 * value is not of the writer's type.
 */
export type Write<T = unknown> = (value: unknown, cursor: WriteCursor, depth: number) => T;

/** How the values of one type are written. */
export interface Writer {
  /** Gives plain JSON data. */
  readonly data: Write;
  /** Gives the JSON text of that data. */
  readonly text: Write<string>;
  /** For generated code: the values that are JSON data already, and so need no call. */
  readonly keeps?: Kept | undefined;
}

/** Source that tests whether `value` is written as it is, and the JSON type that it then has. */
export interface Kept {
  readonly test: string;
  readonly isString: boolean;
}

/** A writer whose text is `JSON.stringify` of its data. */
export function writerOf(data: Write): Writer {
  return { data, text: (value, cursor, depth) => JSON.stringify(data(value, cursor, depth)) };
}

/** A writer that asks for the real one at each use, which may not exist yet. */
export function forwarding(find: () => Writer): Writer {
  return {
    data: (value, cursor, depth) => find().data(value, cursor, depth),
    text: (value, cursor, depth) => find().text(value, cursor, depth),
  };
}

// Data without a cycle is seldom this deep, so it is spared the search for one.
const CYCLE_CHECK_DEPTH = 32;

/** The state of writing one value: where it has got to, and the objects on the way there. */
export class WriteCursor {
  /** Properties, indices and map keys. A writer sets one before it calls the writer of that part. */
  readonly keys: (string | number)[] = [];
  readonly #subject: () => string;
  readonly #objects: unknown[] = [];
  readonly #types: unknown[] = [];

  /** `subject` starts the message of an error, and ends with the name of the root type. */
  constructor(subject: () => string) {
    this.#subject = subject;
  }

  /**
   * Notes that `object` is being written as `type`, and throws if that goes in a circle. To meet an
   * object again as another type is no cycle, since that type may lack the field that leads back.
   */
  enter(object: object, type: unknown, depth: number): void {
    this.#objects[depth] = object;
    this.#types[depth] = type;
    if (depth > 0 && depth % CYCLE_CHECK_DEPTH === 0) this.#assertNoCycle(depth);
  }

  #assertNoCycle(depth: number): void {
    const seen = new Map<unknown, unknown[]>();
    for (let level = 0; level <= depth; level++) {
      const [object, type] = [this.#objects[level], this.#types[level]];
      const types = seen.get(object) ?? [];
      if (types.includes(type))
        this.fail(level, 'leads back to an object that holds it. JSON has no cycles');
      seen.set(object, [...types, type]);
    }
  }

  /** Throws for a value of the wrong type. It may be a secret, so only its kind is named. */
  mismatch(depth: number, expected: string, value: unknown): never {
    return this.fail(depth, `must be ${expected}, but is ${kindOf(value)}`);
  }

  /** Throws an error that names the path at `depth`. */
  fail(depth: number, reason: string): never {
    const steps = this.keys
      .slice(0, depth)
      .map((key) =>
        typeof key === 'string' && /^[A-Za-z_$][\w$]*$/.test(key)
          ? `.${key}`
          : `[${JSON.stringify(key)}]`,
      );
    throw new TypeError(`${this.#subject()}${steps.join('')} ${reason}.`);
  }
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return `${value}`;
  if (typeof value === 'number' && !Number.isFinite(value)) return `${value}`;
  return typeof value === 'object'
    ? `an instance of ${classOfInstance(value).name}`
    : `a ${typeof value}`;
}

// What `JSON.stringify` may escape: a quote, a backslash, a control character or a surrogate.
const NEEDS_ESCAPE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

const SHORT = 16;
const isPlain = (code: number): boolean =>
  code >= 32 && code !== 34 && code !== 92 && code < 0xd800;

/** A string as it stands between the quotes of JSON text. */
export function escaped(text: string): string {
  // Starting a regular expression takes longer than looking at a few characters.
  if (text.length <= SHORT) {
    let index = 0;
    while (index < text.length && isPlain(text.charCodeAt(index))) index++;
    if (index === text.length) return text;
  }
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
