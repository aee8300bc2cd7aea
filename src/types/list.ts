import type { TypeDef } from './type-def';
import type { TypeOfKind, ValueType } from './value-type';

const def: TypeDef<TypeOfKind<'list'>> = {
  name: () => 'Array',
  shapes: () => ['array'],
  fits: (kinds) => kinds.includes('list'),
  resembles: (value) => Array.isArray(value) || value instanceof Set,
  holds: Array.isArray,
  inner: ({ element }) => [element],
  mapInner: (type, change) => ({ ...type, element: change(type.element) }),
  placeholder: () => [],
};

/** The type that `[element]` stands for. */
export function listType(element: ValueType): ValueType {
  return { kind: 'list', element, nullable: false, def };
}
