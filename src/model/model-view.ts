import { getOrSet } from '../cache/get-or-set';
import type { Class } from '../reflection/classes';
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
