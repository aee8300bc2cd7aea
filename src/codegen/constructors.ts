import { type Initialize, type Layout, layouts } from '../model/dto-class';
import { type Class, lineageOf } from '../reflection/classes';
import { access, Bindings, generate } from '../reflection/generate';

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
export function constructorFor(type: Class): new () => object {
  const [base = type] = lineageOf(type);
  const layout = layouts.get(base);
  if (layout) layout.generated ??= generateInitializer(base, layout);
  return (layout && base === type ? layout.generated : type) as new () => object;
}
