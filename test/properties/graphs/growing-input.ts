import type { Choices } from './choices';
import { type FieldSpec, type Instance, modelFor, resolved, type Shape } from './model';
import type { Odds } from './odds';
import { GraphMaker } from './random-graph';
import { InputMaker } from './random-input';

export interface Size {
  /** How often the root class is nested in itself. */
  readonly depth: number;
  /** The number of items in the innermost object. */
  readonly width: number;
  /** The length of the map keys on the way to those items. */
  readonly keyLength: number;
}

/** A random class that holds itself in one field, and any number of objects in another. */
export function growingGraph(choices: Choices, odds: Odds): Shape {
  const maker = new GraphMaker(choices, odds);
  const field = (shape: Shape, grows: 'depth' | 'width'): FieldSpec => ({
    ...maker.field(shape, choices.chance(60)),
    rules: [],
    presence: undefined,
    default: undefined,
    grows,
  });
  return maker.record(0, choices.pick(['object', 'oneOf']), (self) => {
    const items: Shape = {
      kind: choices.pick(['list', 'list', 'map']),
      element: maker.shape(0, choices.pick(['object', 'object', 'oneOf'])),
    };
    const holder: Shape = choices.chance(75) ? { kind: 'map', element: items } : items;
    return [field(maker.around(self), 'depth'), field(holder, 'width')];
  });
}

/** Makes JSON of any size for a `growingGraph`. All sizes repeat the same few random objects. */
export function growingInput(root: Shape, choices: Choices) {
  const drawn = new Map<string, Instance>();
  const maxFaults = choices.chance(20) ? 1 : 0;

  /** Valid, but that a `null` may stand for a default: that is no error, but must be remembered. */
  function objectFor(role: string, shape: Shape, faults = 0) {
    if (!drawn.has(role)) {
      const options = { maxFaults: faults, omissions: 5, recursions: 0 };
      const object = new InputMaker(choices, options).value(shape) as Instance;
      for (const field of modelFor(shape, object)?.fields ?? []) {
        if (field.grows) delete object[field.wireName];
        else if (field.default && !field.presence && choices.chance(50))
          object[field.wireName] = null;
      }
      drawn.set(role, object);
    }
    return { ...drawn.get(role) };
  }

  function items(shape: Shape, { width, keyLength }: Size): unknown {
    if (!('element' in shape)) return objectFor('item', shape);
    const inner = () => items(shape.element, { depth: 0, width, keyLength });
    if ('element' in shape.element) return { ['k'.repeat(keyLength)]: inner() };
    const all = Array.from({ length: width }, inner);
    return shape.kind === 'list' ? all : Object.fromEntries(all.map((one, at) => [`k${at}`, one]));
  }

  function nested(declared: Shape, size: Size): unknown {
    const shape = resolved(declared);
    if (shape.kind === 'anyOf') return nested(shape.options.at(-1)!, size);
    if (shape.kind === 'list') return [nested(shape.element, size)];
    if (shape.kind === 'map') return { k: nested(shape.element, size) };
    const isInnermost = size.depth === 0;
    // Only one object has a fault, since each error has a path that is as long as the input is deep.
    const object = isInnermost
      ? objectFor('innermost', shape, maxFaults)
      : objectFor('level', shape);
    const fields = modelFor(shape, object)?.fields ?? [];
    const field = fields.find(({ grows }) => grows === (isInnermost ? 'width' : 'depth'));
    if (field) {
      object[field.wireName] = isInnermost
        ? items(field.shape, size)
        : nested(field.shape, { ...size, depth: size.depth - 1 });
    }
    return object;
  }

  return (size: Size) => nested(root, size);
}
