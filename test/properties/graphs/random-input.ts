import type { Choices } from './choices';
import { type Instance, isRecursive, type Model, type Shape, TAG, takesFiles } from './model';
import { CACHE_MISS, REFUSED, STRING } from './scalars';

const JUNK = [
  'null',
  '""',
  '" "',
  '[]',
  '{}',
  '[null]',
  '[[]]',
  '0',
  '1.5',
  '1e400',
  '"text"',
  '"{"',
  '"[1"',
  '{"toString":1}',
  '{"length":1}',
  '{"kind":{"toString":1}}',
  '{"0":"text"}',
  '{"__proto__":{"polluted":1}}',
  '{"constructor":{"prototype":{"polluted":1}}}',
];

export interface InputOptions {
  readonly maxFaults?: number;
  /** How often in a hundred an optional field is left out. */
  readonly omissions?: number;
  /** How often the input may enter a class that it is already in. */
  readonly recursions?: number;
  readonly hasFiles?: boolean;
}

/** Makes JSON for a shape. It is valid, but for at most so many faults. */
export class InputMaker {
  /** The kinds of the faults that were made. */
  readonly faults: string[] = [];

  readonly #options: Required<InputOptions>;
  #recursions = 0;

  constructor(
    private readonly choices: Choices,
    options: InputOptions = {},
  ) {
    this.#options = { maxFaults: 0, omissions: 20, recursions: 2, hasFiles: false, ...options };
  }

  value(shape: Shape, isRoot = true): unknown {
    const { choices } = this;
    if (!isRoot && this.#fault('null', 3)) return null;
    if (!isRoot && this.#fault('junk', 4)) return JSON.parse(choices.pick(JUNK));
    switch (shape.kind) {
      case 'scalar':
        return choices.pick(this.#fault('bad value', 15) ? shape.scalar.bad : shape.scalar.good);
      case 'list':
        return this.#keys().map(() => this.value(shape.element, false));
      case 'map':
        return Object.fromEntries(
          this.#keys().map((key) => [key, this.value(shape.element, false)]),
        );
      case 'object':
        return this.#object(shape.model);
      case 'recursion':
        this.#recursions++;
        return this.value(shape.target());
      case 'anyOf':
        return this.value(choices.pick(shape.options));
      case 'oneOf': {
        const { tag, model } = choices.pick(shape.members);
        const sent = this.#fault('wrong tag', 8)
          ? choices.pick([undefined, 'c', ...shape.members.map((one) => one.tag)])
          : tag;
        return { ...(sent !== undefined && { [TAG]: sent }), ...this.#object(model) };
      }
    }
  }

  #fault(kind: string, inHundred: number) {
    const isMade = this.faults.length < this.#options.maxFaults && this.choices.chance(inHundred);
    if (isMade) this.faults.push(kind);
    return isMade;
  }

  #keys(): readonly string[] {
    if (this.#fault('too many', 8)) return ['k', 'm', '__proto__'];
    return this.choices.pick([['k'], ['k'], ['m'], ['K'], ['k', 'm'], ['7'], ['k', 'a.b'], []]);
  }

  #object({ fields, pairs, leftOut }: Model) {
    const { choices } = this;
    const { maxFaults, omissions, recursions, hasFiles } = this.#options;
    const values = new Map<string, unknown>();
    const broken = pairs.filter(({ kind }) => this.#fault(kind, 30));
    for (const { property, shape, presence, access } of fields) {
      if (presence ? this.#fault('missing', 8) : choices.chance(omissions)) continue;
      if (isRecursive(shape) && this.#recursions >= recursions) continue;
      if (takesFiles(shape) && !hasFiles) continue;
      const isString = shape.kind === 'scalar' && shape.scalar === STRING;
      if (isString && access === 'strict accessor' && this.#fault('refused', 50))
        values.set(property, REFUSED);
      else if (isString && this.#fault('cache miss', 12)) values.set(property, CACHE_MISS);
      else values.set(property, this.value(shape, false));
    }
    for (const pair of pairs) {
      const { kind, first, second } = pair;
      const isBroken = broken.includes(pair);
      if (kind === 'getter') {
        if (isBroken) values.set(first, 9).set(second, 8);
      } else if (isBroken) {
        values.set(first, 'first').set(second, choices.pick([undefined, 'second']));
      } else {
        const value = values.get(first) ?? values.get(second);
        values.set(first, value).set(second, value);
      }
    }
    const object: Instance = {};
    for (const { property, wireName, shape } of fields) {
      if (values.get(property) !== undefined) object[wireName] = values.get(property);
      if (wireName !== property && !takesFiles(shape) && this.#fault('property name', 2))
        object[property] = this.value(shape, false);
    }
    // A client may send what `pickOf` or `omitOf` left out.
    for (const { wireName, shape } of maxFaults > 0 ? leftOut : [])
      if (!takesFiles(shape))
        object[wireName] = new InputMaker(choices, { recursions: 0 }).value(shape);
    return object;
  }
}
