import { getOrSet } from '../cache/get-or-set';
import type { Class } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
import type { TypeOfKind } from '../types/value-type';
import type { ClassModel } from './class-model';

/**
 * Gives the model of a class as one binder or one response sees it. `modelOf` is the view that
 * changes nothing. `tag` is given where the class is a member of a `oneOf`.
 */
export type ModelView = (owner: Class, tag?: string) => ClassModel;

/** A view that changes each model of another, once. */
export function changedView(
  base: ModelView,
  change: (model: ClassModel, owner: Class, tag: string | undefined) => ClassModel,
): ModelView {
  const models = new WeakMap<Class, Map<string | undefined, ClassModel>>();
  return (owner, tag) =>
    getOrSet(
      getOrSet(models, owner, () => new Map()),
      tag,
      () => change(base(owner, tag), owner, tag),
    );
}

/**
 * The class of a `oneOf` that a row's tag names. A row has property names, so the tag `payment_type`
 * may be its `paymentType`.
 */
export function memberOfRow(
  { tag, members }: TypeOfKind<'oneOf'>,
  row: object,
  view: ModelView,
): readonly [value: string, member: Class] | undefined {
  return [...members].find(([value, member]) => {
    const sent = tryGet(row, tagPropertyOf(member, tag, view));
    return Object(sent) !== sent && String(sent) === value;
  });
}

/** The property in which a member of a `oneOf` holds the tag. */
export function tagPropertyOf(member: Class, tag: string, view: ModelView): string {
  for (const field of view(member, tag).fields.values())
    if (field.wireName === tag) return field.property;
  return tag;
}
