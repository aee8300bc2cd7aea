import type { Class } from '../reflection/classes';
import { setOwn } from '../reflection/properties';
import { DtoField, type LegacyDecorator } from '../types/dto-field';
import { declarationsFor, memberOf } from './declarations';

type Instance = Record<string, unknown>;
/** Gives a new instance its properties. */
export type Initialize = (this: object) => void;

/** How the instances of a class without decorator syntax get their properties. */
export interface Layout {
  readonly fields: readonly (readonly [property: string, field: DtoField])[];
  /** Does what the constructor's loop does, unrolled. Made once a binder may generate code. */
  generated?: Initialize;
}

/** The layout of each class that was made here. */
export const layouts: WeakMap<Class, Layout> = new WeakMap();
const classesOfFields = new WeakMap<object, Class>();

function fieldOf(given: unknown): DtoField {
  if (given instanceof DtoField) return given;
  // The type is not looked at until set-up, which then reports an `undefined` one.
  const annotation = { decorator: 'Field', type: { given: () => given }, required: true };
  const declare: LegacyDecorator = ({ constructor }, property = '') =>
    void memberOf(declarationsFor(constructor), property, false).annotations.push(annotation);
  return new DtoField([declare]);
}

/** Makes a class and applies the decorators to it, so that it is like any other from then on. */
export function createDtoClass(
  name: string,
  given: object,
  classDecorators: readonly LegacyDecorator[] = [],
): Class {
  const fields = Object.entries(given).map(([key, field]) => [key, fieldOf(field)] as const);
  const layout: Layout = { fields };
  // Every instance has every property, as with class fields, so that all have one shape.
  const type = class {
    constructor() {
      if (layout.generated) layout.generated.call(this);
      else
        for (const [key, field] of fields) setOwn(this as Instance, key, field.createDefault?.());
    }
  };
  Object.defineProperty(type, 'name', { value: name });
  layouts.set(type, layout);
  declarationsFor(type);
  // The compiler applies decorators from the last one up.
  for (const [property, { decorators }] of fields) {
    for (const decorate of decorators.toReversed()) decorate(type.prototype, property);
  }
  for (const decorate of classDecorators.toReversed()) decorate(type);
  return type;
}

/** The class for a bare object of fields. It is the same each time, so `bound` can look for it. */
export function classOfFields(fields: object): Class {
  let type = classesOfFields.get(fields);
  if (!type) classesOfFields.set(fields, (type = createDtoClass('Fields', fields)));
  return type;
}
