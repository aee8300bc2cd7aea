import type { Position } from '../positions/position';
import { classesOf, isContainer } from '../types/queries';
import { membersOf } from '../types/shapes';
import type { ValueType } from '../types/value-type';
import { type FieldsByStep, fieldsByStep, type FormField, formFieldsOf } from './form-fields';
import {
  childOf,
  type FormNode,
  isEmptyNode,
  isIndex,
  joinSpellings,
  repeatedValues,
} from './form-tree';

/** Gives the node of the field that a marker stands for. It is made only if the marker is one. */
type Target = () => FormNode;

// Middleware such as method-override and csurf reads the first two, and the body's parser the last.
const MIDDLEWARE_KEYS = ['_method', '_csrf', '_charset_'];
// Any other value looks like data, as in `_tags=red`, so its key is left to count as misspelled.
const MARKER_VALUES: readonly unknown[] = ['on', '1', 'visible', 'off', '0', 'false', ''];

/** Another library's field may have no declared type, and then nothing says what its empty value is. */
const takesMarker = ({ field, position }: FormField): boolean =>
  field.explicitType || position.type.kind !== 'unknown';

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

/** Follows the markers of one form through its type. */
class MarkerWalk {
  /** The members of a union may share a field, and each marker is looked up in it once. */
  readonly #tried = new Map<FormNode, Set<FieldsByStep>>();

  /** Applies the marker that lies these steps beneath a node, and takes out what it has used up. */
  follow(
    holder: FormNode,
    steps: readonly string[],
    position: Position,
    target: Target,
    at = 0,
  ): void {
    const name = steps[at] ?? '';
    const marker = holder.children.get(name);
    if (!marker) return;
    if (at + 1 < steps.length) this.follow(marker, steps, position, target, at + 1);
    else this.#apply(marker, position, target);
    if (isEmptyNode(marker)) holder.children.delete(name);
  }

  /** Fills the fields that the markers at and beneath a node stand for. */
  #apply(marker: FormNode, position: Position, target: Target): void {
    // Each box of a group has a marker, and another parser makes a list of them.
    const repeats = marker.isParsedList ? repeatedValues(marker) : undefined;
    const empty = emptyValueFor(position.type, repeats ?? marker.values);
    if (empty !== undefined) {
      const node = target();
      if (isEmptyNode(node)) node.values.push(empty);
      marker.values.length = 0;
      if (repeats) marker.children.clear();
    }
    if (marker.children.size === 0) return;
    for (const member of position.members) {
      const { type } = member;
      const byStep = fieldsByStep(member);
      if (!isContainer(type) && !this.#isFirstTry(marker, byStep)) continue;
      for (const step of [...marker.children.keys()]) {
        if (type.kind === 'map' || (type.kind === 'list' && isIndex(step)))
          this.#into(marker, { name: step, steps: [step], position: member.element(step) }, target);
        for (const field of byStep.get(step) ?? [])
          if (takesMarker(field)) this.#into(marker, field, target);
      }
    }
  }

  #into(
    marker: FormNode,
    part: Pick<FormField, 'name' | 'steps' | 'position'>,
    target: Target,
  ): void {
    const { name, steps, position } = part;
    this.follow(joinSpellings(marker, name, steps), steps, position, () =>
      steps.reduce(childOf, joinSpellings(target(), name, steps)),
    );
  }

  #isFirstTry(marker: FormNode, fields: FieldsByStep): boolean {
    const tried = this.#tried.get(marker) ?? new Set();
    if (tried.has(fields)) return false;
    this.#tried.set(marker, tried.add(fields));
    return true;
  }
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
export function applyMarkers(root: FormNode, position: Position): void {
  const { type } = position;
  if (type.kind === 'map' || !hasUnderscoreKey(root)) return;
  const fields = classesOf(type).flatMap((owner) => formFieldsOf(position, owner));
  const declared = new Set(fields.map(({ steps }) => steps[0]));
  if (type.kind === 'oneOf') declared.add(type.tag);
  for (const name of MIDDLEWARE_KEYS) if (!declared.has(name)) root.children.delete(name);
  const walk = new MarkerWalk();
  for (const { name, steps, position: inner } of fields.filter(takesMarker)) {
    const [first, ...rest] = steps;
    if (declared.has(`_${first}`)) continue;
    const target: Target = () => root.children.get(`${name}{}`) ?? steps.reduce(childOf, root);
    walk.follow(root, [`_${first}`, ...rest], inner, target);
  }
}
