import type { Class } from '../reflection/classes';
import { classesOf, tagOf } from '../types/queries';
import type { ValueType } from '../types/value-type';
import { allFieldsOf, modelOf } from './class-model';
import type { FieldModel } from './field-model';
import type { ModelView } from './model-view';

/** Every class that validation can reach from a type, following declared types. */
export function reachableClasses(type: ValueType, view: ModelView = modelOf): Set<Class> {
  const classes = new Set(classesOf(type));
  for (const member of classes) {
    for (const field of allFieldsOf(member, view(member))) {
      if (field.cascade) for (const nested of classesOf(field.type)) classes.add(nested);
    }
  }
  return classes;
}

/** Whether a type, or that of a field, an element or a member at any depth, passes a test. */
export function holdsType(
  root: ValueType,
  test: (type: ValueType, field?: FieldModel) => boolean,
  fieldsOf = (owner: Class, _tag?: string): Iterable<FieldModel> => modelOf(owner).fields.values(),
): boolean {
  const entered = new Set<Class>();
  const enter = (owner: Class, tag: string | undefined): boolean => {
    if (entered.has(owner)) return false;
    entered.add(owner);
    for (const field of fieldsOf(owner, tag)) if (visit(field.type, field)) return true;
    return false;
  };
  const visit = (type: ValueType, field?: FieldModel): boolean =>
    test(type, field) ||
    (type.kind === 'parsed' && visit(type.from)) ||
    (type.def.inner?.(type).some((inner) => visit(inner)) ??
      type.def.classes?.(type).some((owner) => enter(owner, tagOf(type))) ??
      false);
  return visit(root);
}

/** Whether a field at any depth passes a test. The way to it may lead through an extension's fields. */
export function holdsField(
  root: ValueType,
  test: (field: FieldModel) => unknown,
  view: ModelView = modelOf,
): boolean {
  return holdsType(
    root,
    (_, field) => Boolean(field && test(field)),
    (owner, tag) => allFieldsOf(owner, view(owner, tag)),
  );
}

/** Whether a file can be sent anywhere in a value of the type. */
export function holdsFiles(type: ValueType): boolean {
  return holdsType(type, ({ kind }) => kind === 'file');
}
