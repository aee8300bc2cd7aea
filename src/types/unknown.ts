import { classOfInstance } from '../reflection/classes';
import { SHAPES } from './shapes';
import { isOfKind } from './value-kinds';
import type { ValueType } from './value-type';

/** The type of a field that declares none. Its values can be checked, but not bound. */
export const UNKNOWN: ValueType = {
  kind: 'unknown',
  nullable: false,
  def: {
    name: () => undefined,
    shapes: () => SHAPES,
    fits: () => true,
    resembles: () => true,
    classOf: (_, value) =>
      typeof value === 'object' && value !== null && !isOfKind(['list', 'map'], value)
        ? classOfInstance(value)
        : undefined,
  },
};
