import * as db from 'express-databinder';
import type { Model, Shape } from './model';

function partialFields(model: Model, deep: boolean): Model {
  const fields = model.fields.map((field) => ({
    ...field,
    shape: deep ? partialShape(field.shape) : field.shape,
    presence: undefined,
    default: undefined,
    partial: true,
  }));
  return { ...model, fields };
}

function partialShape(shape: Shape): Shape {
  if (shape.kind === 'object') return { ...shape, model: partialFields(shape.model, true) };
  if (shape.kind === 'recursion') return { ...shape, target: () => partialShape(shape.target()) };
  if (shape.kind === 'map') return { ...shape, element: partialShape(shape.element) };
  if (shape.kind === 'anyOf') return { ...shape, options: shape.options.map(partialShape) };
  if (shape.kind !== 'oneOf') return shape;
  const members = shape.members.map((one) => ({ ...one, model: partialFields(one.model, true) }));
  return { ...shape, members };
}

export function partialModel(source: Model, deep: boolean): Model {
  return {
    ...partialFields(source, deep),
    type: db.partialOf(source.type, { deep }) as Model['type'],
    origins: [deep ? 'deep partialOf' : 'partialOf', ...source.origins],
  };
}

/** `source` without one field, by picking the others or by omitting it. */
export function subsetModel(source: Model, without: string, how: 'pickOf' | 'omitOf'): Model {
  const fields = source.fields.filter(({ property }) => property !== without);
  const named = how === 'omitOf' ? [without] : fields.map(({ property }) => property);
  return {
    type: (how === 'omitOf'
      ? db.omitOf(source.type, named)
      : db.pickOf(source.type, named)) as Model['type'],
    origins: [how, ...source.origins],
    fields,
    pairs: source.pairs,
    classRules: source.classRules,
    leftOut: [...source.leftOut, ...source.fields.filter((field) => !fields.includes(field))],
  };
}

export function intersectionModel(first: Model, second: Model): Model {
  return {
    type: db.intersectionOf(first.type, second.type),
    origins: ['intersectionOf', ...first.origins, ...second.origins],
    fields: [...new Set([...first.fields, ...second.fields])],
    pairs: [...first.pairs, ...second.pairs],
    classRules: [...first.classRules, ...second.classRules],
    leftOut: [...first.leftOut, ...second.leftOut],
  };
}
