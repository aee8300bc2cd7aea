import { getOrSet } from '../cache/get-or-set';
import { mapFields } from '../model/class-model';
import { changedView, type ModelView } from '../model/model-view';
import { classesOf, mapInnermost } from '../types/queries';
import type { ValueType } from '../types/value-type';

/** The type with the tag of each `oneOf` called as its members' property is. */
export function withPropertyTags(type: ValueType, view: ModelView): ValueType {
  return mapInnermost(type, (inner) => {
    if (inner.kind === 'parsed') return { ...inner, from: withPropertyTags(inner.from, view) };
    if (inner.kind !== 'oneOf') return inner;
    // A member without a field for the tag takes it under any name.
    const names = classesOf(inner)
      .flatMap((member) => [...view(member, inner.tag).fields.values()])
      .flatMap(({ wireName, property }) => (wireName === inner.tag ? [property] : []));
    const [tag = inner.tag, other] = new Set(names);
    if (other === undefined) return { ...inner, tag };
    throw new TypeError(
      `The members of a oneOf hold the tag "${inner.tag}" in both ${tag} and ${other}. Give them one name.`,
    );
  });
}

const views = new WeakMap<ModelView, ModelView>();

/** The view in which every field is sent under its property's name. */
export function withPropertyNames(view: ModelView): ModelView {
  return getOrSet(views, view, () =>
    changedView(view, (model) =>
      mapFields(model, (field) => ({
        ...field,
        wireName: field.property,
        type: withPropertyTags(field.type, view),
      })),
    ),
  );
}
