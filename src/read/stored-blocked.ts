import { allFieldsOf } from '../declare/all-fields';
import { typeOfValue } from '../declare/shapes';
import { classOfValue, entriesOf, isContainer, type ValueType } from '../declare/value-type';
import type { Wording } from '../messages/resolvable';
import { tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { reportAt } from './binding-errors';
import type { FieldFilter } from './field-filter';
import type { ValueReader } from './reader';

const ELEMENT = { kind: 'element' } as const;
const HOLDS_BLOCKED: Wording = { code: 'notReplaceable' };

/** Whether a stored value is, or holds, a value that the field lists keep clients from changing. */
function holdsBlocked(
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

/** Records that the input replaces a stored value, or refuses it if a blocked value would be lost. */
export function tryReplace(
  { type, filter }: Pick<ValueReader, 'type' | 'filter'>,
  input: unknown,
  stored: unknown,
  run: Run,
  depth: number,
): boolean {
  const path = run.cursor.pathAt(depth);
  const isRefused = filter !== undefined && holdsBlocked(stored, type, filter);
  if (isRefused) reportAt(run, path, HOLDS_BLOCKED, input);
  else run.update?.markReplaced(path);
  return !isRefused;
}
