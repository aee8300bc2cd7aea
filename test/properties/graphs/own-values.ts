import type { Choices } from './choices';
import { type Instance, type Shape, TAG } from './model';

/**
 * A valid value that no client has sent, for a default or a stored object. With `choices`, it may
 * lack optional fields, and have plain rows in place of instances.
 */
export function ownValue(shape: Shape, choices?: Choices): unknown {
  switch (shape.kind) {
    case 'scalar':
      return shape.scalar.own();
    case 'list':
      return [ownValue(shape.element, choices)];
    case 'map':
      return { [choices?.pick(['k', 'm']) ?? 'k']: ownValue(shape.element, choices) };
    case 'anyOf':
      return ownValue(choices?.pick(shape.options) ?? shape.options.at(-1)!, choices);
    case 'oneOf': {
      const { tag, model } = choices?.pick(shape.members) ?? shape.members[0]!;
      return Object.assign(ownValue({ kind: 'object', model }, choices) as object, { [TAG]: tag });
    }
    case 'object': {
      const { type, fields, pairs } = shape.model;
      // Nothing can be read back from a setter, so only a row can store its value.
      const needsRow = fields.some(({ access }) => access === 'setter only');
      const isRow = choices && (needsRow || choices.chance(50));
      const object: Instance = isRow ? {} : new type();
      for (const field of fields) {
        const isPaired = pairs.some(({ first, second }) =>
          [first, second].includes(field.property),
        );
        if (
          !field.presence &&
          (isRow || !field.default) &&
          !isPaired &&
          choices?.chance(field.shape.kind === 'scalar' ? 25 : 55)
        )
          continue;
        object[field.property] = ownValue(field.shape, choices);
      }
      return object;
    }
  }
}
