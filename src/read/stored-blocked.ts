import { allFieldsOf } from '../declare/all-fields';
import { typeOfValue } from '../declare/shapes';
import { classOfValue, entriesOf, isContainer, type ValueType } from '../declare/value-type';
import { tryGet } from '../reflection/properties';
import type { FieldFilter } from './field-filter';

const ELEMENT = { kind: 'element' } as const;

/** Whether a stored value is, or holds, a value that the field lists keep clients from changing. */
export function holdsBlocked(
  value: unknown,
  type: ValueType,
  filter: FieldFilter,
  ancestors: readonly unknown[] = [],
): boolean {
  if (value === undefined || value === null) return false;
  if (filter.blocks(type)) return true;
  const member = typeOfValue(type, value);
  if (member !== type) return holdsBlocked(value, member, filter.forMember(member), ancestors);
  if (typeof value !== 'object' || filter.blocksNothing || ancestors.includes(value)) return false;
  const path = [...ancestors, value];
  if (isContainer(type)) {
    return [...entriesOf(value)].some(([key, element]) => {
      const step = type.kind === 'list' ? ELEMENT : ({ kind: 'entry', name: `${key}` } as const);
      return holdsBlocked(element, type.element, filter.into(step, type.element), path);
    });
  }
  const owner = classOfValue(type, value);
  return (owner ? allFieldsOf(owner) : []).some((field) => {
    const isTag = type.kind === 'oneOf' && field.wireName === type.tag;
    if (field.computed || isTag) return false;
    const inner = filter.into({ kind: 'field', name: field.property }, field.type);
    return holdsBlocked(tryGet(value, field.property), field.type, inner, path);
  });
}
