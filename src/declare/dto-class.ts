import { access, Bindings, generate } from '../codegen/generate';
import { type Class, lineageOf } from '../reflection/classes';
import { setOwn } from '../reflection/properties';
import { declarationsFor } from './declarations';
import { DtoField, type LegacyDecorator } from './dto-field';
import { Field } from './field-decorators';

type Instance = Record<string, unknown>;
type Initialize = (this: object) => void;

/** How the instances of a class without decorator syntax get their properties. */
interface Layout {
  readonly fields: readonly (readonly [property: string, field: DtoField])[];
  /** Does what the constructor's loop does, unrolled. Made once a binder may generate code. */
  generated?: Initialize;
}

const layouts = new WeakMap<Class, Layout>();
const classesOfFields = new WeakMap<object, Class>();

/** `@Field` for a type that is not looked at until set-up, which then reports an `undefined` one. */
export function fieldDecorator(type: unknown, options: object): LegacyDecorator {
  return Field(() => type, options) as LegacyDecorator;
}

function fieldOf(given: unknown): DtoField {
  return given instanceof DtoField
    ? given
    : new DtoField([fieldDecorator(given, { required: true })]);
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

function generateInitializer(type: Class, { fields }: Layout): Initialize {
  const bindings = new Bindings({});
  const statements = fields.map(([property, { createDefault }]) => {
    const value = createDefault ? `${bindings.add(createDefault)}()` : 'undefined';
    return `${access('this', property)} = ${value};`;
  });
  const source = `function () { ${statements.join('\n')} }`;
  return Object.assign(generate<Initialize>(bindings.values, source), {
    prototype: type.prototype as object,
  });
}

/**
 * The fastest way to make an instance of a class. All classes from `dtoOf` share the code of one
 * constructor, which the JavaScript engine cannot specialize, so each gets a generated one.
 */
export function constructorFor(type: Class, codegen: boolean): new () => object {
  const [base = type] = lineageOf(type);
  const layout = codegen ? layouts.get(base) : undefined;
  if (layout) layout.generated ??= generateInitializer(base, layout);
  return (layout && base === type ? layout.generated : type) as new () => object;
}
