import { allFieldsOf } from '../declare/all-fields';
import { classesOf, isContainer, objectType, type ValueType } from '../declare/value-type';
import { converterFor } from '../read/converters';
import { FieldFilter } from '../read/field-filter';
import type { Class } from '../reflection/classes';
import type { BinderConfig } from './binder-config';

/** A class that is bound beneath the root. */
export interface NestedClass {
  readonly type: Class;
  /** As a field list would name it: `items[*]`. */
  readonly path: string;
  readonly filter: FieldFilter;
  /** Whether `cascading` would reach it. */
  readonly cascades: boolean;
}

/** A type, with what the field lists say there. */
export type Place = Omit<NestedClass, 'type'> & { readonly type: ValueType };

const ELEMENT = { kind: 'element' } as const;
const ANY_ENTRY = { kind: 'entry', name: undefined } as const;

/** The places one step further in. A map has one, for the keys that no list names. */
export function placesIn(outer: Place): Place[] {
  const { type, path, filter } = outer;
  if (type.kind === 'anyOf')
    return type.members.map((one) => ({ ...outer, type: one, filter: filter.forMember(one) }));
  if (isContainer(type)) {
    const step = type.kind === 'list' ? ELEMENT : ANY_ENTRY;
    const inner = filter.into(step, type.element);
    return [{ ...outer, type: type.element, path: `${path}[*]`, filter: inner }];
  }
  return classesOf(type)
    .flatMap(allFieldsOf)
    .filter(({ computed }) => !computed)
    .map((field) => ({
      type: field.type,
      path: path ? `${path}.${field.property}` : field.property,
      filter: filter.into({ kind: 'field', name: field.property }, field.type),
      cascades: outer.cascades && field.cascade,
    }));
}

/** The classes in the fields of a binder's type that take input. A recursive one is entered once. */
export function nestedClassesOf({ type, lists, typeConverters }: BinderConfig): NestedClass[] {
  const found: NestedClass[] = [];
  const entered = new Map<Class, Set<string>>();
  const visit = (place: Place, isNested: boolean): void => {
    const { type, filter } = place;
    if (filter.blocks(type) || filter.converter || converterFor(type, typeConverters)) return;
    if (type.kind !== 'object' && type.kind !== 'oneOf')
      return placesIn(place).forEach((inner) => visit(inner, isNested));
    for (const owner of classesOf(type)) {
      if (isNested) found.push({ ...place, type: owner });
      const keys = entered.get(owner) ?? new Set<string>();
      if (keys.has(filter.key)) continue;
      entered.set(owner, keys.add(filter.key));
      for (const inner of placesIn({ ...place, type: objectType(owner) })) visit(inner, true);
    }
  };
  visit({ type, path: '', filter: FieldFilter.of(lists), cascades: true }, false);
  return found;
}
