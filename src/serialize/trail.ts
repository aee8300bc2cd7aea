import { nameOfType, type ValueType } from '../declare/value-type';
import { classOfInstance } from '../reflection/classes';

/** Writes one value as plain JSON data. Throws if the value is not of the writer's type. */
export type Write = (value: unknown, trail: Trail) => unknown;

/** The position of one call of `serialize` in its input. */
export class Trail {
  /** The properties, indices and map keys that lead from the root to the current value. */
  readonly keys: (string | number)[] = [];
  readonly #root: ValueType;
  readonly #open = new Map<unknown, Set<object>>();

  constructor(root: ValueType) {
    this.#root = root;
  }

  /** Writes the value that the current one has under `key`. */
  into(key: string | number, write: Write, value: unknown): unknown {
    this.keys.push(key);
    const written = write(value, this);
    this.keys.pop();
    return written;
  }

  /**
   * Notes that `value` is being written as `type`, and throws if it already is. The caller deletes
   * it from the returned set when it is done. To meet an object again as another type is no cycle,
   * because that type may leave out the field that leads back.
   */
  enter(value: object, type: unknown): Set<object> {
    let open = this.#open.get(type);
    if (!open) this.#open.set(type, (open = new Set()));
    if (open.has(value)) this.fail('leads back to an object that holds it. JSON has no cycles');
    return open.add(value);
  }

  /** Throws for a value of the wrong type. It may be a secret, so only its kind is named. */
  mismatch(expected: string, value: unknown): never {
    return this.fail(`must be ${expected}, but is ${kindOf(value)}`);
  }

  /** Throws an error that names the current path. */
  fail(reason: string): never {
    const steps = this.keys.map((key) =>
      typeof key === 'string' && /^[A-Za-z_$][\w$]*$/.test(key)
        ? `.${key}`
        : `[${JSON.stringify(key)}]`,
    );
    throw new TypeError(`serialize: ${nameOfType(this.#root)}${steps.join('')} ${reason}.`);
  }
}

function kindOf(value: unknown): string {
  if (value === undefined || value === null) return `${value}`;
  if (typeof value === 'number' && !Number.isFinite(value)) return `${value}`;
  return typeof value === 'object'
    ? `an instance of ${classOfInstance(value).name}`
    : `a ${typeof value}`;
}
