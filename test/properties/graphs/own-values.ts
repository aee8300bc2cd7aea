import type { Choices } from './choices';
import {
  type FieldSpec,
  type Instance,
  isRecursive,
  type Model,
  type Shape,
  TAG,
  takesFiles,
} from './model';
import { DOCUMENT } from './scalars';

/** How often in a hundred a stored object has what only an old row would. */
export interface Age {
  /** A value that breaks its rules, or a key that a normalizer would change. */
  readonly outdated: number;
  /** The same object in two places. */
  readonly shared: number;
}

/**
 * A value that no client has sent, for a default or a stored object. With `choices`, it may lack
 * optional fields, and have plain rows in place of instances. Without `age`, it is valid.
 */
export function ownValue(shape: Shape, choices?: Choices, age?: Age): unknown {
  return new OwnValueMaker(choices, age).value(shape);
}

class OwnValueMaker {
  #recursions = 0;
  /** The last object that was made for each scalar, class or kind of element. */
  readonly #made = new Map<unknown, unknown>();

  constructor(
    private readonly choices?: Choices,
    private readonly age?: Age,
  ) {}

  value(shape: Shape): unknown {
    const { choices } = this;
    switch (shape.kind) {
      case 'scalar': {
        const { scalar } = shape;
        if (scalar === DOCUMENT) return { ...this.#shared(scalar, () => scalar.own() as object) };
        return scalar.outdated !== undefined && this.#is('outdated')
          ? scalar.outdated
          : scalar.own();
      }
      case 'list':
        return [this.value(shape.element)];
      case 'map':
        return this.#shared(shape.element, () => {
          const keys = this.#is('outdated') ? ['k', 'M'] : [choices?.pick(['k', 'm']) ?? 'k'];
          return Object.fromEntries(keys.map((key) => [key, this.value(shape.element)]));
        });
      case 'anyOf':
        return this.value(choices?.pick(shape.options) ?? shape.options.at(-1)!);
      case 'oneOf': {
        const { tag, model } = choices?.pick(shape.members) ?? shape.members[0]!;
        return Object.assign(this.#object(model), { [TAG]: tag });
      }
      case 'object':
        return this.#shared(shape.model, () => this.#object(shape.model));
      case 'recursion':
        this.#recursions++;
        return this.value(shape.target());
    }
  }

  #is(what: keyof Age) {
    return this.age !== undefined && this.choices!.chance(this.age[what]);
  }

  #shared<T>(key: unknown, make: () => T) {
    if (!this.#made.has(key) || !this.#is('shared')) this.#made.set(key, make());
    return this.#made.get(key) as T;
  }

  #object({ type, fields, pairs }: Model) {
    const { choices } = this;
    // Nothing can be read back from a setter, so only a row can store its value.
    const needsRow = fields.some(({ access }) => access === 'setter only');
    const isRow = choices && (needsRow || choices.chance(50));
    const object: Instance = isRow ? {} : new type();
    for (const field of fields) {
      const { property, shape } = field;
      if (pairs.some(({ first, second }) => property === first || property === second))
        object[property] = ownValue(shape);
      else if (this.#isSet(field, !isRow && field.default !== undefined))
        object[property] = this.value(shape);
    }
    return object;
  }

  #isSet({ shape, presence, grows }: FieldSpec, hasDefault: boolean) {
    const { choices } = this;
    if (takesFiles(shape)) return false;
    if (isRecursive(shape)) return this.#recursions < 2 && choices?.chance(50);
    if (presence || hasDefault || grows) return true;
    return !choices?.chance(shape.kind === 'scalar' || this.age ? 25 : 55);
  }
}
