import { type Class, classOfInstance } from '../reflection/classes';
import { hasObjectShape } from './shapes';
import type { TypeDef } from './type-def';
import type { TypeOfKind, ValueType } from './value-type';

const def: TypeDef<TypeOfKind<'object'>> = {
  name: (type) => type.class.name,
  shapes: () => ['object'],
  fits: (kinds) => kinds.includes('object'),
  resembles: hasObjectShape,
  holds: (value) => typeof value === 'object',
  equals: (a, b) => a.class === b.class,
  mismatch: () => ({ key: 'Object' }),
  classes: (type) => [type.class],
  mapClasses: (type, change) => ({ ...type, class: change(type.class) }),
  classOf: (type, value) => (value instanceof type.class ? classOfInstance(value) : type.class),
  placeholder: (type) => Object.create(type.class.prototype as object) as object,
};

/** The type of a class's instances. */
export function objectType(type: Class): ValueType {
  return { kind: 'object', class: type, nullable: false, def };
}
