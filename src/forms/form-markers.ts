import { membersOf } from '../declare/shapes';
import { classesOf, isContainer, type ValueType } from '../declare/value-type';
import { type FormKey, keysOf } from './form-position';
import {
  childOf,
  type FormNode,
  isEmptyNode,
  isIndex,
  joinSpellings,
  repeatedValues,
} from './form-tree';

// Middleware such as method-override and csurf reads these.
const MIDDLEWARE_KEYS = ['_method', '_csrf'];
// Any other value looks like data, as in `_tags=red`, so its key is left to count as misspelled.
const MARKER_VALUES: readonly unknown[] = ['on', '1', 'visible', 'off', '0', 'false', ''];

/** Another library's field may have no declared type, and then nothing says what its empty value is. */
const takesMarker = ({ field }: FormKey): boolean =>
  field.explicitType || field.type.kind !== 'unknown';

/** What a marker with these values stands for, or `undefined` if it is no marker. */
function emptyValueFor(type: ValueType, values: readonly unknown[]): unknown {
  if (values.length === 0 || !values.every((one) => MARKER_VALUES.includes(one))) return undefined;
  const is = (kind: ValueType['kind']): boolean => membersOf(type).some((one) => one.kind === kind);
  if (is('boolean')) return false;
  if (is('list')) return [];
  if (is('map')) return {};
  // `_page=1` is more likely a misspelling than a checkbox.
  return values.every((one) => one === 'on') ? null : undefined;
}

/** Fills the fields that the markers at and beneath a node stand for, and uses those markers up. */
function applyMarker(marker: FormNode, type: ValueType, target: () => FormNode): void {
  // Each box of a group has a marker, and another parser makes a list of them.
  const repeats = marker.isParsedList ? repeatedValues(marker) : undefined;
  const empty = emptyValueFor(type, repeats ?? marker.values);
  if (empty !== undefined) {
    if (isEmptyNode(target())) target().values.push(empty);
    marker.values.length = 0;
    if (repeats) marker.children.clear();
  }
  const follow = (name: string, steps: readonly string[], inner: ValueType): void =>
    followMarker(joinSpellings(marker, name, steps), steps, inner, () =>
      steps.reduce(childOf, joinSpellings(target(), name, steps)),
    );
  for (const member of membersOf(type)) {
    if (isContainer(member)) {
      for (const name of [...marker.children.keys()]) {
        if (member.kind === 'map' || isIndex(name)) follow(name, [name], member.element);
      }
    } else {
      for (const { field, steps } of classesOf(member).flatMap(keysOf).filter(takesMarker))
        follow(field.wireName, steps, field.type);
    }
  }
}

function followMarker(
  holder: FormNode,
  [name = '', ...rest]: readonly string[],
  type: ValueType,
  target: () => FormNode,
): void {
  const marker = holder.children.get(name);
  if (!marker) return;
  if (rest.length > 0) followMarker(marker, rest, type, target);
  else applyMarker(marker, type, target);
  if (isEmptyNode(marker)) holder.children.delete(name);
}

function hasUnderscoreKey({ children }: FormNode): boolean {
  for (const name of children.keys()) if (name.startsWith('_')) return true;
  return false;
}

/**
 * A browser sends nothing for an unticked box, so Spring's tags and Thymeleaf add a hidden `_news`
 * beside `news`. This takes such markers out of a form, and gives their unsent fields an empty
 * value. It is then bound like any other, so field lists apply to it.
 */
export function applyMarkers(root: FormNode, type: ValueType): void {
  if (type.kind === 'map' || !hasUnderscoreKey(root)) return;
  const keys = classesOf(type).flatMap(keysOf);
  const declared = new Set(keys.map(({ steps }) => steps[0]));
  if (type.kind === 'oneOf') declared.add(type.tag);
  for (const name of MIDDLEWARE_KEYS) if (!declared.has(name)) root.children.delete(name);
  for (const { field, steps } of keys.filter(takesMarker)) {
    const [first, ...rest] = steps;
    if (declared.has(`_${first}`)) continue;
    const target = (): FormNode =>
      root.children.get(`${field.wireName}{}`) ?? steps.reduce(childOf, root);
    followMarker(root, [`_${first}`, ...rest], field.type, target);
  }
}
