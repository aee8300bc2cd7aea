import { type Class, isSubclass } from '../reflection/classes';
import { tryGet } from '../reflection/properties';
import { type ClassModel, modelOf } from './class-model';

/** For a class that was put into a field's type in place of the declared one: that one. */
export const declaredClasses: WeakMap<Class, Class> = new WeakMap();

/** The class that a field's declaration names, where `deep: true` has put a partial one in its place. */
export function classAsDeclared(type: Class): Class {
  return declaredClasses.get(type) ?? type;
}

/** The classes that a derived class was made from, each followed by those that it was made from. */
export function sourcesOf(type: Class): Class[] {
  const { source, secondSource } = modelOf(type);
  if (!source) return [];
  return [source, secondSource].flatMap((one) => (one ? [one, ...sourcesOf(one)] : []));
}

/** Whether `type` is `base`, or was made from it by `partialOf` or the like. */
export function isOrDerivesFrom(type: Class, base: Class): boolean {
  return type === base || (isSubclass(type, base) && sourcesOf(type).includes(base));
}

/** Whether a field of the source class is missing from this object by design. */
export function isLeftOut(model: ClassModel, object: object, property: string): boolean {
  if (model.leftOut.has(property)) return true;
  const field = model.fields.get(property);
  return field?.partial === true && !field.computed && tryGet(object, property) === undefined;
}
