import type { FieldModel } from '../model/field-model';
import { isObject, tryGet } from '../reflection/properties';
import type { Run } from '../run/run';
import { isSameField, type Place, type Survey, surveyOf } from './normalized-parts';

/** In a list that has become shorter, the last element stands in, so that no error is lost. */
function valueAt(root: unknown, place: Place | undefined, known: Map<Place, unknown>): unknown {
  if (!place) return root;
  const { holder: outer, key } = place;
  if (outer && !known.has(outer)) known.set(outer, valueAt(root, outer, known));
  const holder = outer ? known.get(outer) : root;
  if (Array.isArray(holder) && typeof key === 'number')
    return holder[Math.min(key, holder.length - 1)] as unknown;
  return isObject(holder) ? tryGet(holder, `${key}`) : undefined;
}

/**
 * What a run knows about a bound object, such as that a field was sent as `null`, is kept by the
 * object's identity, and a normalizer may return copies. So each new object in `result` takes over
 * from the one that was in its place.
 */
export function followCopies(
  before: Survey,
  after: Survey,
  result: unknown,
  normalized: FieldModel,
  run: Run,
): void {
  const { unbound, setterValues } = run;
  if (!unbound?.affectsChecks && !setterValues) return;
  const known = new Map<Place, unknown>();
  let originals: Set<object> | undefined;
  let results: Set<object> | undefined;
  for (const { object, place, fields, isLast } of before.tracked) {
    const copy = valueAt(result, place, known);
    if (copy === object || !isObject(copy)) continue;
    // An object that has only moved, as in a sorted list, is no copy.
    if ((originals ??= new Set(before.objects)).has(copy)) continue;
    if ((results ??= new Set(after.objects)).has(object)) continue;
    unbound?.fieldsOf(object)?.forEach((reason, name) => unbound.addField(copy, name, reason));
    for (const at of fields) {
      const { field } = at;
      const given = setterValues?.get(object, field.property);
      if (given !== undefined) setterValues?.set(copy, field.property, given);
      if (!isLast || !isSameField(field, normalized)) continue;
      // The copy goes deeper than the walk did. The original still has what was copied.
      const [old, inner] = [tryGet(object, field.property), tryGet(copy, field.property)];
      if (old !== inner)
        followCopies(surveyOf(old, at, 0, run), surveyOf(inner, at, 0, run), inner, field, run);
    }
  }
}
