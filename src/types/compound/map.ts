import { isPlainObject } from '../../reflection/properties';
import { hasObjectShape } from '../shapes';
import { type FieldType, type Infer, TypeToken } from '../token';
import type { TypeDef } from '../type-def';
import type { TypeOfKind, ValueType } from '../value-type';

const def: TypeDef<TypeOfKind<'map'>> = {
  name: () => 'Map',
  shapes: () => ['object'],
  fits: (kinds) => kinds.includes('map'),
  resembles: hasObjectShape,
  holds: isPlainObject,
  mismatch: () => ({ key: 'Object' }),
  inner: ({ element }) => [element],
  mapInner: (type, change) => ({ ...type, element: change(type.element) }),
  placeholder: () => ({}),
};

/** The type that {@link mapOf} stands for. */
export function mapType(element: ValueType): ValueType {
  return { kind: 'map', element, nullable: false, def };
}

/**
 * An object with any keys, whose values all have one type.
 * @example
 * class Product { @Field(mapOf(BigDecimal)) prices?: Record<string, string>; }
 */
export function mapOf<const F extends FieldType>(type: F): TypeToken<Record<string, Infer<F>>> {
  return new TypeToken((resolve) => mapType(resolve(type)));
}
